#include "curves/orbit_walk.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_ends.h"

enum { MOST_STEPS = 2000, STEPS_PER_FOLD = 100 };

static const double LONGEST_PARAMETER_STEP = 0.12, SHORTEST_STEP = 1e-8;

/* Where a symmetry is slightly broken, two branches pass close by each other. A step that changes
   the counts without a crossing may have jumped between them, and is refused down to this length.
 */
static const double SHORTEST_JUMP = 2e-3;

/* The angle between successive tangents that steps aim at, for costly cycles and for all else, and
   the largest that is accepted. */
static const double HASTY_TURN = 0.28, USUAL_TURN = 0.2, SHARPEST_TURN = 0.45;

/* In units of the equilibrium, or of the size at which the model turns nonlinear. */
static const double LARGEST_AMPLITUDE = 1e9;

typedef struct {
    const OrbitRoute *route;
    OrbitFamily *family;
    Arena *home;
    Arena *arenas[2]; /* of the station and of the one before it */
    OrbitStation station;
    OrbitSolution earlier;
    double earlier_step, step;
    double length; /* so far */
    int folds;
    double heading, farthest; /* of the parameter's coordinate, since the last fold */
    OrbitLandmark first;      /* the first ordinary solution, once there is one */
    double first_heading;
    bool returned;
} Walker;

/* The end of the range beyond which the coordinate lies, or NaN. */
static double passed_edge(const OrbitFamily *family, double coordinate) {
    const double low = chart_coordinate(family->chart, family->range.low);
    const double high = chart_coordinate(family->chart, family->range.high);
    return coordinate <= low ? low : coordinate >= high ? high : NAN;
}

/* A parabola through the last two tangents. */
static Orbit *predict(Arena *arena, const Walker *walker, double step) {
    const OrbitSolution *here = &walker->station.solution;
    const double bend = walker->earlier.tangent ? step * step / (2 * walker->earlier_step) : 0;
    Orbit *guess = orbit_resample(arena, here->orbit, here->proposal);
    orbit_add(arena, guess, step + bend, here->tangent);
    if (walker->earlier.tangent)
        orbit_add(arena, guess, -bend, walker->earlier.tangent);
    return guess;
}

/* Unless a symmetry sets it at right angles, a branch may leave its origin at any angle. An
   offshoot's origin is also only roughly known. */
static bool leaves_obliquely(const Walker *walker) {
    const OrbitOrigin *origin = walker->route->origin;
    return !walker->station.solution.sample &&
           (origin->kind == ORIGIN_OFFSHOOT || origin->sides == 2);
}

/* The model may make no sense beyond the range, so a step that would leave it stops at the edge. */
static bool solve_ahead(Arena *arena, Walker *walker, OrbitSolution *next) {
    OrbitFamily *family = walker->family;
    const OrbitSolution *here = &walker->station.solution;
    Orbit *guess = predict(arena, walker, walker->step);
    double edge = here->sample ? passed_edge(family, *guess->coordinate) : NAN;
    if (!isnan(edge)) {
        const double start = *here->orbit->coordinate;
        walker->step *= greater((edge - start) / (*guess->coordinate - start), 1e-3);
        guess = predict(arena, walker, walker->step);
        *guess->coordinate = edge;
    }
    if (!orbit_solve(arena, family, guess, here->tangent, !isnan(edge), next))
        return false;
    orbit_add(arena, guess, -1, next->orbit);
    family->obstacle = "the branch bends too sharply";
    const double slack = leaves_obliquely(walker)
                             ? LONGEST_PARAMETER_STEP + 3 * walker->route->origin->doubt
                             : SHARPEST_TURN * walker->step;
    if (sqrt(orbit_inner(arena, guess, guess, here->unit)) > slack + 100 * family->tolerance)
        return false;
    edge = passed_edge(family, *next->orbit->coordinate);
    if (isnan(edge) || edge == *next->orbit->coordinate || edge == *here->orbit->coordinate)
        return true;
    const OrbitSolution beyond = *next;
    return events_locate_parameter(arena, family, here, &beyond, edge, next);
}

static double angle_between(Arena *arena, const OrbitSolution *a, const OrbitSolution *b) {
    const double cosine = orbit_inner(arena, a->tangent, b->tangent, a->unit) /
                          sqrt(orbit_inner(arena, b->tangent, b->tangent, a->unit));
    return acos(lesser(1, cosine));
}

/* Whether the step to `next` meets the first solution again, which then takes its place. A branch
   from an equilibrium would end there before it could. */
static bool returns(Arena *arena, Walker *walker, OrbitSolution *next) {
    OrbitFamily *family = walker->family;
    const OrbitSolution *here = &walker->station.solution;
    if (walker->route->origin->kind == ORIGIN_EQUILIBRIUM || !here->sample)
        return false;
    if (walker->first.count == 0) {
        walker->first = orbit_landmark(walker->home, family, here->orbit);
        walker->first_heading = *here->tangent->coordinate;
    }
    const OrbitLandmark first = walker->first;
    const double before = *here->orbit->coordinate - first.coordinate,
                 after = *next->orbit->coordinate - first.coordinate;
    OrbitSolution found;
    if (!(before * after < 0) || walker->length < 2 * walker->route->first_step ||
        fabs(*next->orbit->log_period - first.log_period) >
            0.01 + 2 * fabs(*next->orbit->log_period - *here->orbit->log_period) ||
        !events_locate_parameter(arena, family, here, next, first.coordinate, &found) ||
        landmark_distance(orbit_landmark(arena, family, found.orbit), first) >
            greater(1e-6, 3 * family->tolerance))
        return false;
    *next = found;
    return true;
}

/* Tries one step. Returns the factor for the next length, which is below 0 for a failed one. */
static double attempt_step(Arena *arena, Walker *walker, OrbitStation *next,
                           OrbitEventList *events) {
    OrbitFamily *family = walker->family;
    const OrbitSolution *here = &walker->station.solution;
    *next = (OrbitStation){0};
    if (!solve_ahead(arena, walker, &next->solution))
        return -0.4;
    const double turn =
        leaves_obliquely(walker) ? USUAL_TURN : angle_between(arena, here, &next->solution);
    family->obstacle = "the branch bends too sharply";
    if (!(turn < SHARPEST_TURN) ||
        (here->sample && ends_loses_part(arena, family, here->orbit, next->solution.orbit)))
        return -0.4;
    walker->returned = returns(arena, walker, &next->solution);
    if (report_needs_spectra(&walker->route->report)) {
        next->spectrum = orbit_spectrum(arena, family, next->solution.sample);
        *events = events_locate(arena, family, &walker->station, next);
    }
    if (events->incomplete && walker->step > SHORTEST_JUMP)
        return -0.4;
    return lesser(1.8, (family->base > 0 && !family->steady ? HASTY_TURN : USUAL_TURN) / turn);
}

static bool advance(Walker *walker) {
    walker->step = lesser(walker->step, walker->route->longest_step);
    for (int too_large = 0; walker->step > SHORTEST_STEP;) {
        Arena *arena = arena_open(walker->home);
        OrbitStation next;
        OrbitEventList events = {0};
        const double factor = attempt_step(arena, walker, &next, &events);
        if (factor < 0) {
            arena_close(arena);
            walker->step *= walker->family->at_limit && too_large++ > 1 ? 0 : -factor;
            continue;
        }
        report_step(arena, &walker->route->report, &walker->station, &next, events);
        arena_close(walker->arenas[1]);
        walker->arenas[1] = walker->arenas[0];
        walker->arenas[0] = arena;
        walker->earlier = walker->station.solution;
        walker->earlier_step = leaves_obliquely(walker) ? INFINITY : walker->step;
        walker->length += walker->step;
        walker->station = next;
        walker->step = lesser(factor * walker->step,
                              LONGEST_PARAMETER_STEP / fabs(*next.solution.tangent->coordinate));
        return true;
    }
    return false;
}

static OrbitEnding ending_at(const Walker *walker, EndingKind kind, const Orbit *orbit) {
    return (OrbitEnding){.kind = kind,
                         .parameter = family_parameter(walker->family, orbit),
                         .period = exp(*orbit->log_period),
                         .obstacle = walker->family->obstacle};
}

static OrbitEnding end_in_limit(Arena *arena, const Walker *walker, Fading fading,
                                OrbitSolution limit, const OrbitOrigin *origin) {
    const OrbitFamily *family = walker->family;
    const Orbit *last = walker->station.solution.orbit;
    Arena *lasting = family->query->system->arena;
    const bool rests =
        fading.kind == PART_FIRST_HARMONIC && orbit_oscillation(last) < 2 * fading.size;
    const double error = origin                       ? 0
                         : fading.kind == PART_UNEVEN ? fading.distance
                                                      : 30 * pow(fading.distance, 2);
    if (origin)
        limit.orbit = origin_orbit(arena, family->kinetics->charts, origin, last->shape);
    report_step(arena, &walker->route->report, &walker->station, &(OrbitStation){.solution = limit},
                (OrbitEventList){0});
    report_limit(&walker->route->report, limit.orbit, greater(family->tolerance, error),
                 origin  ? origin->event
                 : rests ? "hopf"
                         : "branch-point");
    OrbitEnding ending = ending_at(walker,
                                   origin  ? ENDING_ORIGIN
                                   : rests ? ENDING_REST
                                           : ENDING_COVER,
                                   limit.orbit);
    Orbit *approach = orbit_resample(lasting, last, last->shape);
    orbit_add(arena, approach, -1, limit.orbit);
    ending.origin = origin;
    ending.approach = approach;
    ending.part = fading.kind;
    ending.mode = orbit_dominant_mode(arena, family->basis, family->base, limit.orbit);
    ending.landmark = orbit_landmark(lasting, family, limit.orbit);
    ending.error = error;
    return ending;
}

/* Steps stay short of the place where a part vanishes, beyond which the branch would only repeat
   itself. */
static OrbitEnding approach_limit(Arena *arena, Walker *walker) {
    const OrbitRoute *route = walker->route;
    const OrbitSolution *here = &walker->station.solution;
    const Fading fading = ends_fading(arena, walker->family, here);
    walker->step = lesser(walker->step, 0.7 * fading.distance);
    if (!(fading.distance < 2 * lesser(route->first_step, route->longest_step)))
        return (OrbitEnding){.kind = ENDING_NONE};
    const OrbitSolution limit = ends_limit(arena, here, fading);
    const OrbitOrigin *origin =
        ends_match_origin(arena, walker->family, route->equilibria, here, limit.orbit);
    if (!origin &&
        fading.distance > greater(0.2 * route->first_step, sqrt(walker->family->tolerance)))
        return (OrbitEnding){.kind = ENDING_NONE};
    return end_in_limit(arena, walker, fading, limit, origin);
}

static OrbitEnding stop(const Walker *walker, EndingKind kind, const char *event) {
    report_ending(&walker->route->report, event);
    return ending_at(walker, kind, walker->station.solution.orbit);
}

/* A retreat within the errors, as on a vertical branch, is no fold. */
static int count_folds(Walker *walker) {
    const OrbitSolution *here = &walker->station.solution;
    const double progress = walker->heading * (*here->orbit->coordinate - walker->farthest);
    const bool turned = progress < -3 * walker->family->tolerance;
    if (turned || walker->heading == 0)
        walker->heading = copysign(1, *here->tangent->coordinate);
    if (turned || progress >= 0)
        walker->farthest = *here->orbit->coordinate;
    return walker->folds += turned;
}

static OrbitEnding walk(Walker *walker) {
    OrbitFamily *family = walker->family;
    const OrbitSolution *here = &walker->station.solution;
    const int allowed = MOST_STEPS + 2 * walker->route->report.options->fewest_points;
    for (int steps = 0; steps < allowed + STEPS_PER_FOLD * walker->folds; steps++) {
        if (*walker->route->needless || !advance(walker))
            return stop(walker, ENDING_LOST, "lost");
        if (walker->returned)
            return stop(walker,
                        walker->first_heading * *here->tangent->coordinate > 0 ? ENDING_LOOP
                                                                               : ENDING_IMAGE,
                        "loop");
        if (!isnan(passed_edge(family, *here->orbit->coordinate)))
            return stop(walker, ENDING_RANGE, "range-end");
        if (!family->steady &&
            ends_is_homoclinic(walker->arenas[0], family, &walker->earlier, here))
            return stop(walker, ENDING_HOMOCLINIC, "homoclinic");
        if (!family->steady && here->sample->period > walker->route->report.options->longest_period)
            return stop(walker, ENDING_LONG_PERIOD, "max-period");
        if (orbit_amplitude(here->orbit) > LARGEST_AMPLITUDE)
            return stop(walker, ENDING_UNBOUNDED, "unbounded");
        if (count_folds(walker) >= walker->route->report.options->most_folds)
            return stop(walker, ENDING_MANY_FOLDS, "max-folds");
        const OrbitEnding ending = approach_limit(walker->arenas[0], walker);
        if (ending.kind != ENDING_NONE)
            return ending;
    }
    family->obstacle = "thousands of steps reach no end";
    return stop(walker, ENDING_LOST, "lost");
}

OrbitEnding orbit_walk(const OrbitRoute *route, const OrbitStation *start, double *length) {
    OrbitFamily *family = route->report.family;
    Walker walker = {.route = route,
                     .family = family,
                     .home = arena_open(family->query->system->arena),
                     .station = *start,
                     .step = route->first_step};
    for (int k = 0; k < LENGTH(walker.arenas); k++)
        walker.arenas[k] = arena_open(walker.home);
    const double coordinate = *start->solution.orbit->coordinate;
    const bool leaves =
        start->solution.sample &&
        !isnan(passed_edge(
            family, coordinate + copysign(SHORTEST_STEP, *start->solution.tangent->coordinate)));
    const OrbitEnding ending =
        leaves ? ending_at(&walker, ENDING_RANGE, start->solution.orbit) : walk(&walker);
    *length += walker.length;
    arena_close(walker.home);
    return ending;
}
