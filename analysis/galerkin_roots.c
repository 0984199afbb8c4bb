#include "analysis/galerkin_roots.h"

#include "analysis/galerkin_digits.h"
#include "analysis/leaders.h"
#include "core/dense.h"

enum { MARGIN_TRIALS = 4, SPARE_ROOTS = 2, MOST_ROOTS_SIFTED = 100 };

/* As a share of the averages' rate: beyond this, the small system has the sign of Re lambda. */
static const double AXIS_MARGIN = 1e-4;

typedef struct {
    Arena *arena;
    const Query *query;
    const CouplingSample *sample;
    GalerkinPlan plan;
    Projection small;
} Site;

static bool plan_site(Site *site, double gamma, int fewest, int most) {
    const GalerkinNeed need = {site->sample, 1, gamma, fewest, most, false};
    return galerkin_plan(site->arena, site->query, need, &site->plan) &&
           galerkin_project(site->arena, site->query->system, &site->plan, site->sample->parameter,
                            &site->small);
}

static Pencil family_pencil(Arena *arena, const Site *site, const Projection *whole, int first,
                            Projection *part) {
    *part = projection_of_family(arena, whole, (ModeFamily){first, site->plan.stride});
    return projection_pencil(arena, site->query->system, part, site->sample->numbers,
                             site->sample->errors);
}

static int mode_of_root(const System *system, const Projection *part, const Pencil *pencil,
                        Root root) {
    Determinant f;
    pencil_evaluate(pencil, root.value + 1e3 * root.error + 1e-10 * modulus(root.value), &f);
    return projection_dominant_mode(system, part, pencil);
}

typedef struct {
    Refinement refinement; /* re, im */
    const Site *site;
    int first, mode;
    Root root;
    double reach; /* half way to any other root that is known */
} RootApproach;

static bool run_level(Refinement *refinement, Arena *scratch, int level, Estimate *results) {
    RootApproach *x = (RootApproach *)refinement;
    const System *system = x->site->query->system;
    Projection whole, part;
    Root root;
    if (!projection_of_level(scratch, system, level, x->site->sample->parameter, &whole))
        return false;
    const Pencil pencil = family_pencil(scratch, x->site, &whole, x->first, &part);
    if (!pencil_refine_root(&pencil, x->root.value, x->reach, &root))
        return false;
    x->root.value = root.value;
    x->mode = mode_of_root(system, &part, &pencil, root);
    results[0] = (Estimate){creal(root.value), root.error};
    results[1] = (Estimate){fabs(cimag(root.value)), cimag(root.value) == 0 ? 0 : root.error};
    return true;
}

/* Refines a root of the family, whose other known roots are `others`. */
static bool refine_root(const Site *site, int first, Root root, RootList others, double scale,
                        int *mode, Estimate *parts) {
    RootApproach x = {{run_level, 2}, site, first,
                      *mode,          root, 0.1 * (modulus(root.value) + scale)};
    if (cimag(root.value) != 0)
        x.reach = lesser(x.reach, fabs(cimag(root.value)));
    for (int k = 0; k < others.count; k++)
        if (others.roots[k].value != root.value)
            x.reach = lesser(x.reach, 0.5 * modulus(others.roots[k].value - root.value));
    const bool found = galerkin_refine(site->query, &site->plan, &x.refinement, parts);
    *mode = x.mode;
    return found;
}

/* A rate that does not grow with the functions' Laplacian eigenvalues. */
static double rate_of(const Pencil *pencil) {
    Pencil still = *pencil;
    still.weight = 0;
    return bounds_frequency(&still, 0) + bounds_growth(&still);
}

static bool count_family(const Site *site, int first, Stability *stability) {
    Projection part;
    const Pencil pencil = family_pencil(site->arena, site, &site->small, first, &part);
    const double rate = rate_of(&pencil);
    double margin =
        lesser(AXIS_MARGIN * rate, 0.01 / pencil_longest_delay(pencil.shape, pencil.entries));
    int right = -1, left = -1;
    for (int trial = 0; trial < MARGIN_TRIALS && left < 0; trial++) {
        margin *= 1.37;
        right = count_right_of(&pencil, margin);
        left = right < 0 ? right : count_right_of(&pencil, -margin);
    }
    RootList near = {0};
    if (left < 0 || (left > right &&
                     !spectrum_in_strip(site->arena, &pencil, (Interval){-margin, margin}, &near)))
        return false;
    stability->unstable += right;
    for (int k = 0; k < near.count; k++) {
        const Root root = near.roots[k];
        Estimate parts[2];
        int mode = first;
        if (!refine_root(site, first, root, near, rate, &mode, parts))
            return false;
        if (fabs(parts[0].value) <= parts[0].error) {
            stability->critical = true;
            context_note(site->query->system->context,
                         "a root of mode %d has a real part within %.1g of 0, and counts as "
                         "critical",
                         mode, 2 * parts[0].error);
        } else if (parts[0].value > 0) {
            stability->unstable += root.multiplicity * (cimag(root.value) > 0 ? 2 : 1);
        }
    }
    return true;
}

bool galerkin_miscounts(const Query *query, const GalerkinPlan *plan,
                        const CouplingSample *sample) {
    Site site = {arena_open(query->system->arena), query, sample, *plan, {0}};
    bool wrong = false;
    const bool found =
        galerkin_project(site.arena, query->system, plan, sample->parameter, &site.small);
    for (int first = 1; found && !wrong && first <= plan->family_count; first++) {
        Projection part;
        const Pencil pencil = family_pencil(site.arena, &site, &site.small, first, &part);
        Stability refined = {0, false};
        wrong = count_family(&site, first, &refined) && !refined.critical &&
                count_unstable(&pencil).unstable != refined.unstable;
    }
    arena_close(site.arena);
    return wrong;
}

static void ignore_states(const System *system, VariableSet ignored, const CouplingSample *sample) {
    const int n = system->shape.size, local = pencil_length(system->shape);
    for (int k = 0; k < system->coupling->length; k++) {
        const int at = k < local ? k : k - local, row = at / n % n, column = at % n;
        if ((k >= local || k < pencil_delay_at(system->shape, 1)) &&
            (ignored & (variable_bit(row) | variable_bit(column)))) {
            sample->numbers[k] = k < n * n && row == column ? -1 : 0;
            sample->errors[k] = 0;
        }
    }
    for (int k = 0; k < system->shape.spurious_count; k++)
        if (ignored & variable_bit(system->dynamics->spurious_owners[k]))
            sample->numbers[pencil_spurious_at(system->shape) + k] = -1;
}

Stability galerkin_stability(const Query *query, Face *face, const double *point,
                             VariableSet ignored, Stability uniform) {
    CouplingSample sample;
    Site site = {.arena = arena_open(query->system->arena), .query = query, .sample = &sample};
    coupling_sample(site.arena, face, point, &sample);
    ignore_states(query->system, ignored, &sample);
    bool counted = uniform.unstable >= 0 && plan_site(&site, 0, 0, LIMIT_MODES);
    for (int first = 1; counted && first <= site.plan.family_count; first++)
        if (!(counted = count_family(&site, first, &uniform)))
            context_undecided(query->system->context,
                              "the roots of the coupled modes could not be counted");
    arena_close(site.arena);
    return counted ? uniform : (Stability){-1, false};
}

/* The leaders are marked with the first mode of their family. */
static bool find_leaders(const Site *site, int only_mode, Leaders *leaders) {
    const int stride = site->plan.stride;
    for (int first = 1; first <= site->plan.family_count; first++) {
        Projection part;
        if (only_mode > 0 && first != (stride ? (only_mode - 1) % stride + 1 : only_mode))
            continue;
        const Pencil pencil = family_pencil(site->arena, site, &site->small, first, &part);
        if (!leaders_include(site->arena, &pencil, first, leaders))
            return false;
    }
    return true;
}

static void add_root(const Site *site, const Leaders *leaders, ModeRoot leader,
                     ExactRootList *list) {
    const System *system = site->query->system;
    Arena *scratch = arena_open(site->arena);
    const Root root = leader.root;
    Projection part;
    const Pencil pencil = family_pencil(scratch, site, &site->small, leader.mode, &part);
    RootList others = {0};
    for (int k = 0; k < leaders->count; k++)
        if (leaders->roots[k].mode == leader.mode)
            *APPEND(scratch, others.roots, others.count) = leaders->roots[k].root;
    Estimate parts[2];
    ExactRoot exact = {mode_of_root(system, &part, &pencil, root), root.multiplicity,
                       cell_double(creal(root.value), UNSETTLED_DIGITS),
                       cell_double(cimag(root.value), UNSETTLED_DIGITS)};
    if (refine_root(site, leader.mode, root, others, rate_of(&pencil), &exact.mode, parts)) {
        exact.re = estimate_cell(site->query, parts[0]);
        exact.im = estimate_cell(site->query, parts[1]);
    } else {
        galerkin_unsettled(site->query, text_format(scratch, "a root of mode %d", exact.mode));
    }
    *APPEND(system->arena, list->roots, list->count) = exact;
    arena_close(scratch);
}

/* The first `count` leaders whose dominant cosine is this. Its floor is that of the last. */
static Leaders sift(const Site *site, const Leaders *leaders, int mode, int count) {
    Leaders kept = {NEW(site->arena, ModeRoot, leaders->count), 0, count, 0};
    for (int k = 0; k < leaders->count && kept.count < count; k++) {
        const ModeRoot leader = leaders->roots[k];
        Arena *scratch = arena_open(site->arena);
        Projection part;
        const Pencil pencil = family_pencil(scratch, site, &site->small, leader.mode, &part);
        if (mode_of_root(site->query->system, &part, &pencil, leader.root) == mode) {
            kept.roots[kept.count++] = leader;
            kept.floor = creal(leader.root.value);
        }
        arena_close(scratch);
    }
    return kept;
}

/* Takes in more modes, at most as many again, if some beyond the plan may reach right of gamma. */
static bool widen(Site *site, double gamma, bool *grew) {
    const int last = site->plan.last;
    const bool planned = gamma > -INFINITY ? plan_site(site, gamma, last, 2 * last)
                                           : plan_site(site, 0, 2 * last, 2 * last);
    *grew = site->plan.last > last;
    return planned;
}

/* Roots of other modes lie between those of one, and have to be found with them. */
static bool add_one_mode(Site *site, int mode, int count, ExactRootList *list) {
    Context *context = site->query->system->context;
    Leaders leaders = {0}, kept = {0};
    int wanted = count + SPARE_ROOTS;
    if (!plan_site(site, 0, mode + 2, LIMIT_MODES))
        return false;
    for (bool again = true; again;) {
        leaders = (Leaders){.wanted = wanted, .floor = -INFINITY};
        if (!find_leaders(site, mode, &leaders))
            return false;
        kept = sift(site, &leaders, mode, count);
        again =
            kept.count < count && leaders.count >= wanted && wanted < MOST_ROOTS_SIFTED + 3 * count;
        if (again)
            wanted *= 2;
        else if (site->plan.stride > 0 && !widen(site, kept.floor, &again))
            return false;
    }
    if (kept.count < count && leaders.count >= wanted)
        context_undecided(context,
                          "roots of mode %d left of Re lambda = %.4g are not listed: too many "
                          "roots of the modes coupled to it lie in between",
                          mode, leaders.floor);
    else if (kept.count == 0)
        context_note(context,
                     "the kernels mix the modes, and no root has %d as its dominant cosine", mode);
    for (int k = 0; k < kept.count; k++)
        add_root(site, &leaders, kept.roots[k], list);
    return true;
}

static bool add_all_modes(Site *site, int count, ExactRootList *list) {
    double floor = list->count < count ? -INFINITY : INFINITY;
    for (const ExactRoot *root = list->roots; root && root < list->roots + list->count; root++)
        floor = lesser(floor, root->re.value - AXIS_MARGIN * hypot(root->re.value, root->im.value));
    Leaders leaders;
    if (!plan_site(site, greater(floor, 0), 2, LIMIT_MODES))
        return false;
    for (bool again = true; again;) {
        leaders = (Leaders){.wanted = count + SPARE_ROOTS, .floor = floor};
        if (!find_leaders(site, 0, &leaders) || !widen(site, leaders.floor, &again))
            return false;
    }
    for (int k = 0; k < leaders.count; k++)
        add_root(site, &leaders, leaders.roots[k], list);
    return true;
}

void galerkin_rightmost(const Query *query, const Equilibrium *equilibrium, int only_mode,
                        int count, ExactRootList *list) {
    const System *system = query->system;
    CouplingSample sample;
    Site site = {.arena = arena_open(system->arena), .query = query, .sample = &sample};
    if (!coupling_sample(site.arena, equilibrium->face, equilibrium->point, &sample) ||
        !(only_mode > 0 ? add_one_mode(&site, only_mode, count, list)
                        : add_all_modes(&site, count, list)))
        context_undecided(system->context,
                          "the rightmost roots of the coupled modes at %s could not be isolated",
                          system_describe(system, equilibrium->point));
    arena_close(site.arena);
}
