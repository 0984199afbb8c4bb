#include "pde/age_profile.h"

#include <math.h>
#include <string.h>

enum { DEEPEST_BISECTION = 44, MOST_SAMPLED_PANELS = 20000 };

/* Sampling starts from panels that widen geometrically, up to an age that stands for infinity. */
static const double FIRST_WIDTH = 1.0 / 16, WIDENING = 1.25, ENDLESS_AGE = 1e15;
static const double ACCURACY = 1e-14, NEGLIGIBLE = 1e-17;

double age_panel_birth(const Collocation *method, const AgePanel *panel, int node) {
    return panel->from + method->nodes[node] * (panel->to - panel->from);
}

double age_panel_mass(const Collocation *method, const AgePanel *panel) {
    return (panel->to - panel->from) * stage_dot(method->weights, panel->density);
}

double age_panel_density(const Collocation *method, const AgePanel *panel, double birth) {
    const double width = panel->to - panel->from; /* may have been rounded to 0 */
    double weights[STAGES];
    collocation_basis(method, width > 0 ? (birth - panel->from) / width : 1, weights);
    return stage_dot(weights, panel->density);
}

/* The first coefficient left out is about a tenth of the last one kept. */
double age_panel_error(const Collocation *method, const AgePanel *panel) {
    return 0.1 * (panel->to - panel->from) * collocation_roughness(method, panel->density);
}

AgePanel age_panel_part(const Collocation *method, const AgePanel *panel, double from, double to) {
    AgePanel part = {.from = from, .to = to};
    for (int q = 0; q < STAGES; q++)
        part.density[q] = age_panel_density(method, panel, age_panel_birth(method, &part, q));
    return part;
}

double age_profile_mass(const AgeProfile *profile) {
    double mass = 0;
    for (int p = 0; p < profile->count; p++)
        mass += age_panel_mass(profile->method, &profile->panels[p]);
    return mass;
}

static AgePanel sample_panel(const Collocation *method, const Evaluator *formula, double t,
                             double from, double to) {
    AgePanel panel = {.from = from, .to = to};
    for (int q = 0; q < STAGES; q++)
        evaluator_run(formula, (double[]){t, 0, -age_panel_birth(method, &panel, q)},
                      &panel.density[q]);
    return panel;
}

static void add_resolved(AgeProfile *profile, const Evaluator *formula, double t,
                         const AgePanel *panel, double allowed, int depth) {
    const Collocation *method = profile->method;
    const double middle = (panel->from + panel->to) / 2;
    /* No node lies at the old end, where a corner could hide. */
    double at_end;
    evaluator_run(formula, (double[]){t, 0, -panel->from}, &at_end);
    const double miss = fabs(at_end - age_panel_density(method, panel, panel->from));
    const double error =
        greater(0.01 * miss * (panel->to - panel->from), age_panel_error(method, panel));
    if (!(error > allowed) || depth == DEEPEST_BISECTION || profile->count > MOST_SAMPLED_PANELS) {
        if (panel->to > panel->from)
            *APPEND(profile->arena, profile->panels, profile->count) = *panel;
        return;
    }
    const AgePanel older = sample_panel(method, formula, t, panel->from, middle);
    const AgePanel younger = sample_panel(method, formula, t, middle, panel->to);
    add_resolved(profile, formula, t, &older, allowed, depth + 1);
    add_resolved(profile, formula, t, &younger, allowed, depth + 1);
}

AgeProfile age_profile_sample(Arena *arena, const Collocation *method, const Evaluator *formula,
                              double t, double from, double to) {
    AgePanel *coarse = NULL; /* the youngest first */
    int count = 0;
    double size = 0, last = INFINITY, age = from;
    while (age < fmin(to, ENDLESS_AGE)) {
        const double next = fmin(to, age + fmax(FIRST_WIDTH, (WIDENING - 1) * age));
        const AgePanel panel = sample_panel(method, formula, t, -next, -age);
        const double mass = fabs(age_panel_mass(method, &panel));
        if (isinf(to) && !isfinite(mass) && last < NEGLIGIBLE * size)
            break; /* such as 0 * infinity, far out */
        *APPEND(arena, coarse, count) = panel;
        size += last = mass;
        age = next;
    }
    const bool unbounded = isinf(to) && last > 100 * ACCURACY * size;
    while (isinf(to) && count > 1 &&
           fabs(age_panel_mass(method, &coarse[count - 2])) +
                   fabs(age_panel_mass(method, &coarse[count - 1])) <=
               NEGLIGIBLE * size &&
           isfinite(size))
        count--;
    AgeProfile profile = {arena, method, NULL, 0};
    while (count-- > 0)
        add_resolved(&profile, formula, t, &coarse[count], ACCURACY * size, 0);
    if (unbounded && profile.count > 0)
        profile.panels[0].density[0] = INFINITY;
    return profile;
}

int age_profile_find(const AgeProfile *profile, double birth) {
    int low = 0, high = profile->count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (profile->panels[middle].to >= birth)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

void age_profile_refine(AgeProfile *profile, double allowed) {
    for (int p = profile->count - 1; p >= 0; p--) {
        const AgePanel whole = profile->panels[p];
        const double middle = (whole.from + whole.to) / 2;
        if (!(age_panel_error(profile->method, &whole) > allowed) || middle <= whole.from ||
            middle >= whole.to)
            continue;
        (void)APPEND(profile->arena, profile->panels, profile->count);
        AgePanel *panel = profile->panels + p;
        memmove(panel + 1, panel, (size_t)(profile->count - 1 - p) * sizeof *panel);
        panel[0] = age_panel_part(profile->method, &whole, whole.from, middle);
        panel[1] = age_panel_part(profile->method, &whole, middle, whole.to);
    }
}

/* The least-squares polynomial over two neighbours. Returns the mass that it misplaces. */
static double join(const Collocation *method, const AgePanel pair[2], AgePanel *joined) {
    *joined = (AgePanel){.from = pair[0].from, .to = pair[1].to};
    const double width = joined->to - joined->from;
    double bases[2 * STAGES][STAGES], shares[2 * STAGES], error = 0;
    for (int j = 0; j < 2 * STAGES; j++) {
        const AgePanel *part = &pair[j / STAGES];
        const double birth = age_panel_birth(method, part, j % STAGES);
        collocation_basis(method, (birth - joined->from) / width, bases[j]);
        shares[j] = (part->to - part->from) / width * method->weights[j % STAGES];
        for (int q = 0; q < STAGES; q++)
            joined->density[q] +=
                shares[j] * part->density[j % STAGES] * bases[j][q] / method->weights[q];
    }
    for (int j = 0; j < 2 * STAGES; j++)
        error += shares[j] *
                 fabs(stage_dot(bases[j], joined->density) - pair[j / STAGES].density[j % STAGES]);
    return greater(width * error, age_panel_error(method, joined));
}

void age_profile_coarsen(AgeProfile *profile, double allowed) {
    int kept = 0;
    for (int p = 0; p < profile->count; p++) {
        AgePanel joined;
        if (p + 1 < profile->count && join(profile->method, profile->panels + p, &joined) < allowed)
            profile->panels[++p] = joined;
        profile->panels[kept++] = profile->panels[p];
    }
    profile->count = kept;
}

void age_profile_drop_oldest(AgeProfile *profile, int count) {
    profile->count -= count;
    if (count > 0)
        memmove(profile->panels, profile->panels + count,
                (size_t)profile->count * sizeof *profile->panels);
}
