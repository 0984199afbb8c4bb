#include "curves/orbit_follow.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_ends.h"
#include "curves/orbit_report.h"

enum { MOST_STEPS = 2000, STEPS_PER_FOLD = 100 };

/* Lengths along a branch, on which the range measures CHART_RANGE_LENGTH. */
static const double LONGEST_STEP = 0.2, LONGEST_PARAMETER_STEP = 0.12, SHORTEST_STEP = 1e-8;

/* The angle between successive tangents that steps aim at, and the largest that is accepted. */
static const double USUAL_TURN = 0.2, SHARPEST_TURN = 0.45;

/* In units of the equilibrium, or of the size at which the model turns nonlinear. */
static const double LARGEST_AMPLITUDE = 1e9;

typedef struct {
    OrbitReport report;
    OrbitOriginList list;
    Arena *home;
    Arena *arenas[2]; /* of the station and of the one before it */
    OrbitStation station;
    OrbitSolution earlier;
    double earlier_step, step, first_step, longest_step;
    double length; /* so far */
    int folds;
    double heading, farthest; /* of the parameter's coordinate, since the last fold */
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

/* The model may make no sense beyond the range, so a step that would leave it stops at the edge. */
static bool solve_ahead(Arena *arena, Walker *walker, OrbitSolution *next) {
    OrbitFamily *family = walker->report.family;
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
    if (sqrt(orbit_inner(arena, guess, guess, here->unit)) >
        SHARPEST_TURN * walker->step + 100 * family->tolerance)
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

/* A step that does so has passed the branch's end, or landed on the equilibrium. */
static bool loses_fundamental(Arena *arena, const Orbit *before, const Orbit *after) {
    const Orbit *part = orbit_fundamental(arena, before);
    return orbit_inner(arena, part, after, 1) < 0.1 * orbit_inner(arena, part, part, 1);
}

/* Tries one step. Returns the factor for the next length, which is below 0 for a failed one. */
static double attempt_step(Arena *arena, Walker *walker, OrbitStation *next) {
    OrbitFamily *family = walker->report.family;
    const OrbitSolution *here = &walker->station.solution;
    *next = (OrbitStation){0};
    if (!solve_ahead(arena, walker, &next->solution))
        return -0.4;
    const double turn = angle_between(arena, here, &next->solution);
    family->obstacle = "the branch bends too sharply";
    if (!(turn < SHARPEST_TURN) ||
        (here->sample && loses_fundamental(arena, here->orbit, next->solution.orbit)))
        return -0.4;
    if (report_needs_spectra(&walker->report))
        next->spectrum = orbit_spectrum(arena, family, next->solution.sample);
    return lesser(1.8, USUAL_TURN / turn);
}

static bool advance(Walker *walker) {
    walker->step = lesser(walker->step, walker->longest_step);
    for (int too_large = 0; walker->step > SHORTEST_STEP;) {
        Arena *arena = arena_open(walker->home);
        OrbitStation next;
        const double factor = attempt_step(arena, walker, &next);
        if (factor < 0) {
            arena_close(arena);
            walker->step *= walker->report.family->at_limit && too_large++ > 1 ? 0 : -factor;
            continue;
        }
        report_step(arena, &walker->report, &walker->station, &next);
        arena_close(walker->arenas[1]);
        walker->arenas[1] = walker->arenas[0];
        walker->arenas[0] = arena;
        walker->earlier = walker->station.solution;
        walker->earlier_step = walker->step;
        walker->length += walker->step;
        walker->station = next;
        walker->step = lesser(factor * walker->step,
                              LONGEST_PARAMETER_STEP / fabs(*next.solution.tangent->coordinate));
        return true;
    }
    return false;
}

/* Of the first state, at time 0. */
static int dominant_cosine(const Orbit *orbit) {
    int best = 0;
    for (int k = 1; k < orbit->shape.cosines; k++)
        best = best == 0 || fabs(orbit->values[k]) > fabs(orbit->values[best]) ? k : best;
    return best;
}

static OrbitEnding ending_at(const Walker *walker, EndingKind kind, const Orbit *orbit) {
    return (OrbitEnding){.kind = kind,
                         .parameter = family_parameter(walker->report.family, orbit),
                         .period = exp(*orbit->log_period),
                         .obstacle = walker->report.family->obstacle};
}

/* Steps stay short of the place where the fundamental part vanishes, beyond which the branch would
   only repeat itself. */
static OrbitEnding approach_limit(Arena *arena, Walker *walker) {
    const OrbitFamily *family = walker->report.family;
    const OrbitSolution *here = &walker->station.solution;
    const Fading fading = ends_fading(arena, here);
    walker->step = lesser(walker->step, 0.7 * fading.distance);
    if (!(fading.distance < 2 * lesser(walker->first_step, walker->longest_step)))
        return (OrbitEnding){ENDING_NONE};
    OrbitStation end = {.solution = ends_limit(arena, here, fading)};
    OrbitOrigin *origin = ends_match_origin(arena, family, walker->list, here, end.solution.orbit);
    if (!origin && fading.distance > greater(0.2 * walker->first_step, sqrt(family->tolerance)))
        return (OrbitEnding){ENDING_NONE};
    const bool rests = !family->steady && orbit_oscillation(here->orbit) < 2 * fading.size;
    if (origin) {
        origin_mark_listed(origin, origin_side(family, origin, here->orbit));
        end.solution.orbit = origin_orbit(arena, family, origin, here->orbit->shape);
    }
    report_step(arena, &walker->report, &walker->station, &end);
    report_limit(&walker->report, end.solution.orbit,
                 origin ? family->tolerance
                        : greater(family->tolerance, 30 * pow(fading.distance, 2)),
                 origin && family->steady ? "turing"
                 : origin || rests        ? "hopf"
                                          : "branch-point");
    OrbitEnding ending = ending_at(walker,
                                   origin  ? ENDING_ORIGIN
                                   : rests ? ENDING_REST
                                           : ENDING_COVER,
                                   end.solution.orbit);
    ending.mode = family->base * dominant_cosine(end.solution.orbit);
    return ending;
}

static OrbitEnding stop(const Walker *walker, EndingKind kind, const char *event) {
    report_ending(&walker->report, event);
    return ending_at(walker, kind, walker->station.solution.orbit);
}

/* A retreat within the errors, as on a vertical branch, is no fold. */
static int count_folds(Walker *walker) {
    const OrbitSolution *here = &walker->station.solution;
    const double progress = walker->heading * (*here->orbit->coordinate - walker->farthest);
    const bool turned = progress < -3 * walker->report.family->tolerance;
    if (turned || walker->heading == 0)
        walker->heading = copysign(1, *here->tangent->coordinate);
    if (turned || progress >= 0)
        walker->farthest = *here->orbit->coordinate;
    return walker->folds += turned;
}

static OrbitEnding walk(Walker *walker) {
    OrbitFamily *family = walker->report.family;
    const OrbitSolution *here = &walker->station.solution;
    const int allowed = MOST_STEPS + 2 * walker->report.options->fewest_points;
    for (int steps = 0; steps < allowed + STEPS_PER_FOLD * walker->folds; steps++) {
        if (!advance(walker))
            return stop(walker, ENDING_LOST, "lost");
        if (!isnan(passed_edge(family, *here->orbit->coordinate)))
            return stop(walker, ENDING_RANGE, "range-end");
        if (!family->steady &&
            ends_is_homoclinic(walker->arenas[0], family, &walker->earlier, here))
            return stop(walker, ENDING_HOMOCLINIC, "homoclinic");
        if (!family->steady && here->sample->period > walker->report.options->longest_period)
            return stop(walker, ENDING_LONG_PERIOD, "max-period");
        if (orbit_amplitude(here->orbit) > LARGEST_AMPLITUDE)
            return stop(walker, ENDING_UNBOUNDED, "unbounded");
        if (count_folds(walker) >= walker->report.options->most_folds)
            return stop(walker, ENDING_MANY_FOLDS, "max-folds");
        const OrbitEnding ending = approach_limit(walker->arenas[0], walker);
        if (ending.kind != ENDING_NONE)
            return ending;
    }
    family->obstacle = "thousands of steps reach no end";
    return stop(walker, ENDING_LOST, "lost");
}

/* One pass over the branch. Gives its length in *length. */
static OrbitEnding follow_once(Walker walker, const OrbitSolution *birth, double *length) {
    walker.home = arena_open(walker.report.family->query->system->arena);
    for (int k = 0; k < LENGTH(walker.arenas); k++)
        walker.arenas[k] = arena_open(walker.home);
    walker.station.solution = *birth;
    report_limit(&walker.report, birth->orbit, walker.report.family->tolerance,
                 walker.report.family->steady ? "turing" : "hopf");
    const OrbitEnding ending = walk(&walker);
    *length = walker.length;
    arena_close(walker.home);
    return ending;
}

/* For a given number of points, a pass that reports nothing measures the branch first. */
OrbitEnding orbit_follow(const Query *query, const OrbitOptions *options, OrbitOriginList list,
                         const OrbitOrigin *origin, int side, OrbitBranches *branches) {
    Arena *arena = query->system->arena;
    OrbitFamily *family = NEW(arena, OrbitFamily, 1);
    OrbitSolution birth;
    Walker walker = {.report = {family, options, NULL}, .list = list, .longest_step = LONGEST_STEP};
    walker.step = walker.first_step =
        origin_start(arena, query, origin, side, options->tolerance, family, &birth);
    double length = INFINITY;
    if (options->fewest_points > 0)
        follow_once(walker, &birth, &length);
    walker.report.branches = branches;
    for (const int before = branches->point_count;; branches->point_count = before) {
        walker.longest_step = lesser(walker.longest_step, length / (options->fewest_points + 1));
        const OrbitEnding ending = follow_once(walker, &birth, &length);
        if (branches->point_count - before >= options->fewest_points || ending.kind == ENDING_LOST)
            return ending;
        walker.longest_step *= 0.9;
    }
}
