#include "curves/orbit_follow.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_walk.h"

enum { FEWEST_FIRST_COSINES = 6, FINER_FIRST_MESH = 3 };

static const double LONGEST_STEP = 0.2;

/* A non-uniform cycle costs a hundred times as much as the others, and so gets less. In polynomials
 * it costs more still. */
static OrbitOptions with_defaults(OrbitOptions options, const OrbitOrigin *origin,
                                  BasisKind basis) {
    const bool costly = origin->traits.symmetry.base > 0 && !options.steady;
    if (options.tolerance == 0)
        options.tolerance = costly ? 1e-4 : 1e-8;
    if (options.most_folds == 0)
        options.most_folds = !costly ? 40 : basis == BASIS_COSINES ? 24 : 3;
    if (options.longest_period == 0)
        options.longest_period = (costly ? 20 : 100) * exp(*origin->orbit->log_period);
    return options;
}

/* The origin's mesh with each interval cut into `parts`, and the cosines that matter. */
static OrbitShape first_shape(Arena *arena, const OrbitFamily *family, const OrbitOrigin *origin,
                              int parts) {
    OrbitShape shape = origin->orbit->shape;
    double *breaks = NEW(arena, double, parts *shape.intervals + 1);
    for (int i = 0; i < parts * shape.intervals; i++)
        breaks[i] = shape.breaks[i / parts] +
                    (shape.breaks[i / parts + 1] - shape.breaks[i / parts]) * (i % parts) / parts;
    shape.intervals *= parts;
    breaks[shape.intervals] = 1;
    shape.breaks = breaks;
    shape.rule = &family->rule;
    const int own = orbit_cosines_above(origin->orbit, family->tolerance);
    const int ahead =
        origin->direction ? orbit_cosines_above(origin->direction, 10 * family->tolerance) : 0;
    shape.cosines =
        family->base > 0 ? (int)greater(FEWEST_FIRST_COSINES, greater(own, ahead) + 3) : 1;
    return shape;
}

/* The bifurcation as a solution, with the neutral disturbance for its tangent. */
static OrbitSolution birth(Arena *arena, const OrbitFamily *family, const OrbitOrigin *origin,
                           int side) {
    const bool degree_falls =
        origin->kind == ORIGIN_OFFSHOOT && family->rule.degree < origin->orbit->shape.rule->degree;
    const OrbitShape shape = first_shape(arena, family, origin, degree_falls ? 2 : 1);
    OrbitSolution solution = {orbit_resample(arena, origin->orbit, shape),
                              orbit_resample(arena, origin->direction, shape), 1, NULL, shape};
    solution.unit = greater(1, orbit_amplitude(solution.orbit));
    const double length =
        sqrt(orbit_inner(arena, solution.tangent, solution.tangent, solution.unit));
    vector_scale(orbit_length(solution.tangent), (side ? -1 : 1) / length,
                 solution.tangent->values);
    return solution;
}

/* The tangent points towards rising parameter. */
static bool converge_run(Arena *arena, OrbitFamily *family, const OrbitOrigin *origin,
                         OrbitSolution *solution) {
    for (int parts = 1; parts <= FINER_FIRST_MESH; parts *= FINER_FIRST_MESH) {
        const OrbitShape shape = first_shape(arena, family, origin, parts);
        Orbit *rising = orbit_new(arena, shape);
        *rising->coordinate = 1;
        if (orbit_solve(arena, family, orbit_resample(arena, origin->orbit, shape), rising, true,
                        solution))
            return true;
        if (family->at_limit || family->steady)
            break;
    }
    return false;
}

static void add_ending(const OrbitRoute *route, OrbitEnding ending) {
    OrbitCurve *curve = route->report.curve;
    if (!curve)
        return;
    curve->endings[curve->ending_count++] = ending;
    const bool repeats_start = (ending.kind == ENDING_LOOP || ending.kind == ENDING_IMAGE) &&
                               route->origin->parameter == curve->options.at;
    if (repeats_start && curve->specimen_count > 1)
        curve->point_count = --curve->specimen_count;
}

/* One pass over the branch. Returns its length. */
static double follow_once(Arena *arena, const OrbitRoute *route, const OrbitSolution *start) {
    const OrbitReport *report = &route->report;
    OrbitStation station = {.solution = *start};
    double length = 0;
    if (route->origin->kind != ORIGIN_RUN) {
        report_limit(report, start->orbit, greater(report->family->tolerance, route->origin->doubt),
                     route->origin->event);
        add_ending(route, orbit_walk(route, &station, &length));
        return length;
    }
    if (report_needs_spectra(report))
        station.spectrum = orbit_spectrum(arena, report->family, start->sample);
    report_start(arena, report, &station, route->origin->event);
    if (!family_has_parameter(report->family->query->system))
        return 0;
    OrbitStation backward = station;
    backward.solution.tangent = orbit_new(arena, start->tangent->shape);
    orbit_add(arena, backward.solution.tangent, -1, start->tangent);
    const OrbitEnding first = orbit_walk(route, &backward, &length);
    add_ending(route, first);
    report_reverse(report);
    if (first.kind != ENDING_LOOP)
        add_ending(route, orbit_walk(route, &station, &length));
    return length;
}

/* For a given number of points, a pass that reports nothing measures the branch first. */
static void follow_from(Arena *arena, OrbitRoute route, const OrbitSolution *start,
                        OrbitCurve *curve) {
    const int fewest = curve->options.fewest_points;
    double length = fewest > 0 ? follow_once(arena, &route, start) : INFINITY;
    route.report.curve = curve;
    for (;; route.longest_step *= 0.9) {
        route.longest_step =
            lesser(route.longest_step, greater(length, route.first_step) / (fewest + 1));
        length = follow_once(arena, &route, start);
        if (curve->point_count >= fewest || length < route.first_step ||
            curve->endings[0].kind == ENDING_LOST || curve->endings[1].kind == ENDING_LOST)
            return;
        *curve = (OrbitCurve){.options = curve->options, .messages = curve->messages};
    }
}

/* The same query, whose messages go to the curve. */
static const Query *query_for_curve(const Query *query, OrbitCurve *curve) {
    Arena *arena = query->system->arena;
    Query *own = COPY(arena, Query, query, 1);
    own->system = COPY(arena, System, query->system, 1);
    own->system->context = &curve->messages;
    curve->messages.arena = arena;
    return own;
}

OrbitCurve *orbit_follow(const Query *query, OrbitKernels *kernels, const OrbitTask *task) {
    const OrbitOrigin *origin = task->origin;
    OrbitCurve *curve = NEW(query->system->arena, OrbitCurve, 1);
    curve->options = with_defaults(task->options, origin, kernels_basis(kernels));
    const double tolerance = curve->options.tolerance;
    OrbitFamily *family = family_new(query->system->arena, query_for_curve(query, curve), kernels,
                                     origin->traits, tolerance);
    const OrbitRoute route = {
        .report = {family, &curve->options, NULL},
        .origin = origin,
        .equilibria = task->equilibria,
        .needless = &task->needless,
        .first_step = lesser(origin->step, greater(0.01, lesser(0.1, 10 * sqrt(tolerance)))),
        .longest_step = LONGEST_STEP};
    Arena *scratch = arena_open(query->system->arena);
    OrbitSolution start;
    if (origin->kind != ORIGIN_RUN)
        start = birth(scratch, family, origin, task->side);
    if (origin->kind != ORIGIN_RUN || converge_run(scratch, family, origin, &start))
        follow_from(scratch, route, &start, curve);
    else
        context_undecided(&curve->messages,
                          "what the run settled on could not be computed by collocation: %s",
                          family->obstacle);
    arena_close(scratch);
    return curve;
}
