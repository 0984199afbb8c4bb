#include "pde/cohorts.h"

#include "pde/hazards.h"

#include <math.h>
#include <string.h>

enum { CROWD = 16 };

/* A band smaller than this share of its population is held to an absolute error. */
static const double SMALL_SHARE = 1e-6;

typedef struct {
    const Band *band;
    AgeProfile profile; /* at the start of the step */
    double merged;      /* the mass of the oldest, where they all die at one rate */
    int crowd;          /* the number of panels at which some are next joined */
    /* Of each cohort, the entrants' last; or of one for all, where age makes no difference. */
    Hazards hazards;
    bool surveyed; /* `staying` and `leaving` belong to this trial */
    /* By stage: the mass of the old panels that is still in the band, and the density at its end;
       without the common survival, if there is one. */
    double staying[STAGES], leaving[STAGES];
    AgePanel entrants; /* as if they had been there at the start */
    double total, survival_error;
    double error, old_error; /* in mass: of all the panels, and of the old ones */
} Class;

struct Cohorts {
    const Problem *problem;
    const Collocation *method;
    Class *classes;
    const double *const *inputs; /* of the advance under way */
    double tolerance, oldest_wanted;
    double start, width; /* all other times count from this start, which keeps their digits */
};

Cohorts *cohorts_new(Arena *arena, const Past *past, double tolerance, double oldest_wanted) {
    const Problem *problem = past->problem;
    Cohorts *cohorts = NEW(arena, Cohorts, 1);
    *cohorts = (Cohorts){.problem = problem,
                         .method = past->method,
                         .classes = NEW(arena, Class, problem->band_count),

                         .tolerance = tolerance,
                         .oldest_wanted = oldest_wanted};
    for (int k = 0; k < problem->band_count; k++) {
        const Band *band = &problem->bands[k];
        cohorts->classes[k] = (Class){.band = band,
                                      .crowd = CROWD,
                                      .profile = past_sample_ages(arena, past, band, 0),
                                      .hazards = hazards_new(arena, past->method, band)};
    }
    return cohorts;
}

static int cohort_count(const Class *class) {
    return class->band->depends_on_age ? (class->profile.count + 1) * STAGES : 1;
}

/* Where the blocks of a panel's cohort are. The entrants are panel number profile.count. */
static int block_of(const Class *class, int panel, int node) {
    return class->band->depends_on_age ? (panel * STAGES + node) * STAGES : 0;
}

static const AgePanel *panel_of(const Class *class, int panel) {
    return panel < class->profile.count ? &class->profile.panels[panel] : &class->entrants;
}

static double stage_time(const Cohorts *cohorts, int stage) {
    return cohorts->method->nodes[stage] * cohorts->width;
}

void cohorts_begin(Cohorts *cohorts, const TimeStep *step) {
    cohorts->start = step->start;
    cohorts->width = step->width;
    for (int k = 0; k < cohorts->problem->band_count; k++) {
        Class *class = &cohorts->classes[k];
        class->surveyed = false;
        class->entrants.from = -class->band->from;
        class->entrants.to = step->width - class->band->from;
        hazards_reserve(&class->hazards, cohort_count(class));
        for (int j = 0; j < cohort_count(class) && class->band->depends_on_age; j++) {
            const double birth =
                age_panel_birth(cohorts->method, panel_of(class, j / STAGES), j % STAGES);
            for (int i = 0; i < STAGES; i++)
                class->hazards.ages[j * STAGES + i] = stage_time(cohorts, i) - birth;
        }
    }
}

/* Returns the relative error in survival, weighed by each cohort's density against the highest. */
static double find_survivals(const Cohorts *cohorts, Class *class) {
    const int count = cohort_count(class);
    hazards_find(&class->hazards, cohorts->inputs, cohorts->width, count);
    double error = 0, highest = 0;
    for (int j = 0; j < count && class->band->depends_on_age; j++) {
        const double density = fabs(panel_of(class, j / STAGES)->density[j % STAGES]);
        error = greater(density * class->hazards.errors[j], error);
        highest = greater(density, highest);
    }
    return highest > 0 ? error / highest : 0;
}

static AgePanel panel_at_stage(const Class *class, int index, int stage) {
    AgePanel panel = *panel_of(class, index);
    for (int q = 0; q < STAGES; q++)
        panel.density[q] *= class->hazards.survivals[block_of(class, index, q) + stage];
    return panel;
}

/* The time of birth of those who leave at `time`, and their panel. At a seam that is the older one:
   a step ends where the outflow jumps, and needs the limit from before. */
static int find_leavers(const Cohorts *cohorts, const Class *class, double time, double *birth) {
    *birth = time - class->band->to;
    return age_profile_find(&class->profile, *birth - 1e-13 * (cohorts->start + class->band->to));
}

static void survey_stage(const Cohorts *cohorts, Class *class, int stage) {
    const Collocation *method = cohorts->method;
    const bool common = !class->band->depends_on_age;
    double mass = class->merged;
    int whole = 0;
    if (isfinite(class->band->to)) {
        double birth;
        const int edge = find_leavers(cohorts, class, stage_time(cohorts, stage), &birth);
        const AgePanel panel = common ? *panel_of(class, edge) : panel_at_stage(class, edge, stage);
        const AgePanel rest = age_panel_part(method, &panel, birth, panel.to);
        class->leaving[stage] = age_panel_density(method, &panel, birth);
        mass = age_panel_mass(method, &rest);
        whole = edge + 1;
    }
    for (int p = whole; p < class->profile.count; p++) {
        const AgePanel panel = common ? *panel_of(class, p) : panel_at_stage(class, p, stage);
        mass += age_panel_mass(method, &panel);
    }
    class->staying[stage] = mass;
}

static void survey(const Cohorts *cohorts, Class *class) {
    class->old_error = 0;
    const bool alike = !class->band->depends_on_age && isinf(class->band->to);
    for (int i = 0; i < STAGES; i++) {
        if (alike && i > 0)
            class->staying[i] = class->staying[0];
        else
            survey_stage(cohorts, class, i);
    }
    for (int p = 0; p < class->profile.count && class->band->depends_on_age; p++) {
        const AgePanel panel = panel_at_stage(class, p, LAST_STAGE);
        class->old_error = greater(age_panel_error(cohorts->method, &panel), class->old_error);
    }
    class->surveyed = true;
}

/* `flow` comes as the density entering the band at each stage, and goes as that leaving it. */
static void advance_class(const Cohorts *cohorts, Class *class, double flow[STAGES],
                          double totals[STAGES]) {
    const Collocation *method = cohorts->method;
    const Band *band = class->band;
    const int newest = class->profile.count;
    if (!class->surveyed || band->depends_on_state) {
        memcpy(class->entrants.density, flow, sizeof class->entrants.density);
        class->survival_error = find_survivals(cohorts, class);
        if (!class->surveyed || band->depends_on_age)
            survey(cohorts, class);
    }
    for (int q = 0; q < STAGES; q++)
        class->entrants.density[q] =
            flow[q] / class->hazards.survivals[block_of(class, newest, q) + q];
    for (int i = 0; i < STAGES; i++) {
        const double common = band->depends_on_age ? 1 : class->hazards.survivals[i];
        double entered = 0;
        for (int q = 0; q < STAGES; q++)
            entered += method->integral.at[q][i] * class->entrants.density[q] *
                       class->hazards.survivals[block_of(class, newest, q) + i];
        totals[i] = common * class->staying[i] + cohorts->width * entered;
        flow[i] = common * class->leaving[i];
    }
    const AgePanel entered = panel_at_stage(class, newest, LAST_STAGE);
    class->total = totals[LAST_STAGE];
    class->error = class->survival_error * fabs(class->total) + class->old_error +
                   age_panel_error(method, &entered);
}

void cohorts_advance(Cohorts *cohorts, const double *const *inputs, double *const *births,
                     double *totals) {
    double flow[STAGES] = {0};
    cohorts->inputs = inputs;
    for (int k = 0; k < cohorts->problem->band_count; k++) {
        Class *class = &cohorts->classes[k];
        const Band *band = class->band;
        double *own = totals + band->unknown * STAGES, *whole = totals + band->variable * STAGES;
        if (band->from == 0)
            memcpy(flow, births[band->variable], sizeof flow);
        advance_class(cohorts, class, flow, own);
        for (int i = 0; i < STAGES; i++)
            whole[i] = own[i] + (band->from == 0 ? 0 : whole[i]);
    }
}

static double allowed_error(const Cohorts *cohorts, const Class *class) {
    double population = 0;
    for (int k = 0; k < cohorts->problem->band_count; k++)
        if (cohorts->classes[k].band->variable == class->band->variable)
            population += fabs(cohorts->classes[k].total);
    return cohorts->tolerance * (fabs(class->total) + SMALL_SHARE * population) + 1e-290;
}

double cohorts_error(const Cohorts *cohorts, int *unknown) {
    double worst = 0;
    for (int k = 0; k < cohorts->problem->band_count; k++) {
        const Class *class = &cohorts->classes[k];
        const double error = class->error / allowed_error(cohorts, class);
        if (error > worst) {
            worst = error;
            *unknown = class->band->unknown;
        }
    }
    return worst;
}

double cohorts_density(const Cohorts *cohorts, int variable, double time, double age) {
    const Class *class = cohorts->classes;
    while (class->band->variable != variable || age >= class->band->to)
        class ++;
    const double birth = time - cohorts->start - age;
    const int index = birth > class->entrants.from ? class->profile.count
                                                   : age_profile_find(&class->profile, birth);
    AgePanel panel = *panel_of(class, index);
    if (index == 0 && birth < panel.from && isinf(class->band->to))
        return 0;
    double weights[STAGES];
    collocation_rise_basis(cohorts->method, (time - cohorts->start) / cohorts->width, weights);
    for (int q = 0; q < STAGES; q++)
        panel.density[q] *=
            exp(-stage_dot(weights, class->hazards.integrals + block_of(class, index, q)));
    return age_panel_density(cohorts->method, &panel, birth);
}

/* Drops those who have left the band, or who are too few or too old to follow one by one. */
static void retire(const Cohorts *cohorts, Class *class) {
    AgeProfile *profile = &class->profile;
    int gone = 0;
    if (isfinite(class->band->to)) {
        const double birth = -class->band->to;
        while (gone + 1 < profile->count && profile->panels[gone].to <= birth)
            gone++;
        AgePanel *edge = &profile->panels[gone];
        if (edge->from < birth && birth < edge->to)
            *edge = age_panel_part(cohorts->method, edge, birth, edge->to);
    }
    for (; isinf(class->band->to) && gone + 1 < profile->count; gone++) {
        const AgePanel *oldest = &profile->panels[gone];
        const double mass = age_panel_mass(cohorts->method, oldest);
        if (!class->band->depends_on_age && -oldest->to > cohorts->oldest_wanted)
            class->merged += mass;
        else if (fabs(mass) > 1e-6 * cohorts->tolerance * fabs(class->total))
            break;
    }
    age_profile_drop_oldest(profile, gone);
}

void cohorts_commit(Cohorts *cohorts, double *unknowns) {
    for (int k = 0; k < cohorts->problem->band_count; k++) {
        Class *class = &cohorts->classes[k];
        AgeProfile *profile = &class->profile;
        const Band *band = class->band;
        const AgePanel entered = panel_at_stage(class, profile->count, LAST_STAGE);
        for (int p = 0; p < profile->count; p++)
            profile->panels[p] = panel_at_stage(class, p, LAST_STAGE);
        class->merged *= band->depends_on_age ? 0 : class->hazards.survivals[LAST_STAGE];
        *APPEND(profile->arena, profile->panels, profile->count) = entered;
        for (int p = 0; p < profile->count; p++) {
            profile->panels[p].from -= cohorts->width;
            profile->panels[p].to -= cohorts->width;
        }
        retire(cohorts, class);
        if (profile->count > class->crowd) {
            age_profile_coarsen(profile, 0.003 * allowed_error(cohorts, class));
            class->crowd = CROWD + profile->count * 5 / 4;
        }
        if (band->depends_on_age)
            age_profile_refine(profile, 0.1 * allowed_error(cohorts, class));
        unknowns[band->unknown] = class->merged + age_profile_mass(profile);
        unknowns[band->variable] =
            unknowns[band->unknown] + (band->from == 0 ? 0 : unknowns[band->variable]);
    }
}
