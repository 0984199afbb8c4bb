#include "pde/age_sampling.h"

enum { DEEPEST_BISECTION = 44, MOST_PANELS = 20000, MOST_PANELS_IN_ALL = 1000000 };

/* Sampling starts from panels that widen geometrically, up to an age that stands for infinity. */
static const double FIRST_WIDTH = 1.0 / 16, WIDENING = 1.25, ENDLESS_AGE = 1e15;
static const double ACCURACY = 1e-14, NEGLIGIBLE = 1e-17;

typedef struct {
    const Collocation *method;
    AgeFormula source;
    Interval ages;
    double *sizes; /* by place: the integral of the magnitude */
    AgeSamples samples;
} Sampling;

static double density_at(const Sampling *work, int place, double birth) {
    double density;
    evaluator_run(work->source.formula,
                  (double[]){work->source.time, work->source.places[place], -birth}, &density);
    return density;
}

static AgePanel sample_panel(const Sampling *work, int place, double from, double to) {
    AgePanel panel = {.from = from, .to = to};
    for (int q = 0; q < STAGES; q++)
        panel.density[q] = density_at(work, place, age_panel_birth(work->method, &panel, q));
    return panel;
}

static double next_age(const Sampling *work, double age) {
    return fmin(work->ages.high, age + fmax(FIRST_WIDTH, (WIDENING - 1) * age));
}

/* Finds a place's size. Returns how many of the first panels matter, or -1 if there is no end. */
static int survey(const Sampling *work, int place) {
    const bool endless = isinf(work->ages.high);
    double size = 0, last = INFINITY, age = work->ages.low;
    int count = 0, needed = 1;
    while (age < fmin(work->ages.high, ENDLESS_AGE)) {
        const AgePanel panel = sample_panel(work, place, -next_age(work, age), -age);
        const double mass = fabs(age_panel_mass(work->method, &panel));
        if (endless && !isfinite(mass) && last < NEGLIGIBLE * size)
            break; /* such as 0 * infinity, far out */
        size += mass;
        count++;
        if (!endless || !(last + mass <= NEGLIGIBLE * size))
            needed = count;
        last = mass;
        age = next_age(work, age);
    }
    work->sizes[place] = size;
    return !isfinite(size) || (endless && last > 100 * ACCURACY * size) ? -1 : needed;
}

static bool is_resolved(const Sampling *work, int place, const AgePanel *panel) {
    /* No node lies at the old end, where a corner could hide. */
    const double miss = fabs(density_at(work, place, panel->from) -
                             age_panel_density(work->method, panel, panel->from));
    const double error =
        greater(0.01 * miss * (panel->to - panel->from), age_panel_error(work->method, panel));
    return !(error > ACCURACY * work->sizes[place] + 1e-300);
}

/* Appends panels for these times of birth to every profile. */
static void add_resolved(Sampling *work, double from, double to, int depth) {
    AgeProfile *profiles = work->samples.profiles;
    const int places = work->source.place_count, count = profiles->count;
    const bool full = count > MOST_PANELS || count > MOST_PANELS_IN_ALL / places;
    bool halve = false;
    for (int c = 0; c < places && !halve && to > from; c++) {
        const AgePanel panel = sample_panel(work, c, from, to);
        const bool rough = depth < DEEPEST_BISECTION && !is_resolved(work, c, &panel);
        work->samples.cut_short = work->samples.cut_short || (rough && full);
        halve = rough && !full;
        age_profile_append(&profiles[c], panel);
    }
    if (!halve)
        return;
    for (int c = 0; c < places; c++)
        profiles[c].count = count;
    add_resolved(work, from, (from + to) / 2, depth + 1);
    add_resolved(work, (from + to) / 2, to, depth + 1);
}

/* The oldest panels come first. */
static void add_from_age(Sampling *work, double age, int panels) {
    if (panels > 1)
        add_from_age(work, next_age(work, age), panels - 1);
    add_resolved(work, -next_age(work, age), -age, 0);
}

AgeSamples age_sampling_run(Arena *arena, const Collocation *method, AgeFormula source,
                            Interval ages) {
    Sampling work = {method,
                     source,
                     ages,
                     NEW(arena, double, source.place_count),
                     {age_profiles_new(arena, method, source.place_count), false}};
    int panels = 1;
    bool integrable = true;
    for (int c = 0; c < source.place_count; c++) {
        const int needed = survey(&work, c);
        panels = needed > panels ? needed : panels;
        integrable = integrable && needed > 0;
    }
    add_from_age(&work, ages.low, panels);
    for (int c = 0; c < source.place_count && !integrable; c++)
        work.samples.profiles[c].panels[0].density[0] = INFINITY;
    return work.samples;
}
