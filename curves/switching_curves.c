/* switching_add_curves. A lap runs up the band with omega tau1 = theta - arg L, and back with
   -theta - arg L; its angle makes the turns smooth. The phases omega tau1 and omega tau2 may be
   shifted by whole turns, and each shifted lap goes on into another, or into itself. */
#include "curves/switching.h"

#include "curves/map_geometry.h"
#include "roots/polynomial.h"

#include <string.h>

enum { FIRST_PIECES = 32, DEEPEST = 40, MOST_LAPS = 200000 };

/* Going up the band with +theta, the roots are unstable on the right; going back, both turn round.
 */
enum { UNSTABLE_SIDE = -1 };

static const double FULL_TURN = 2 * M_PI;
static const double FIRST_ANGLE = 6e-3; /* of a band that starts at omega = 0 */
static const double LONGEST_CHORD = 0.04;

typedef struct {
    double angle, omega, phases[2];
} LapPoint;

typedef struct {
    Map *map;
    const TwoDelayEquation *equation;
    Interval band;
    LapPoint *lap;
    int count;
    int shifts[2];    /* of the lap being drawn, in turns */
    MapCurve current; /* has no nodes while the lap is outside the window */
} Drawer;

static LapPoint lap_point(const Drawer *drawer, double angle, const LapPoint *near) {
    const int degree = drawer->equation->degree;
    const double rise = sin(0.5 * angle);
    LapPoint point = {angle, drawer->band.low + interval_width(drawer->band) * rise * rise, {0, 0}};
    double complex p[SWITCHING_TERMS];
    double n = 0;
    for (int k = 0; k < SWITCHING_TERMS; k++) {
        p[k] = polynomial_complex_value(drawer->equation->coefficients + k * (degree + 1), degree,
                                        I * point.omega);
        n += (k < 2 ? 1 : -1) * creal(p[k] * conj(p[k]));
    }
    const double complex l = p[2] * conj(p[3]) - p[0] * conj(p[1]);
    const double height =
        fabs(sin(angle)) < 1e-12 ? 0 : sqrt(greater(0, (2 * cabs(l) - n) * (2 * cabs(l) + n)));
    point.phases[0] = atan2(copysign(height, sin(angle)), n) - carg(l);
    const double complex first = cexp(-I * point.phases[0]);
    point.phases[1] = carg(-(p[2] + p[3] * first) * conj(p[0] + p[1] * first));
    for (int k = 0; near && k < 2; k++)
        point.phases[k] += FULL_TURN * rint((near->phases[k] - point.phases[k]) / FULL_TURN);
    return point;
}

/* Steps are short enough for the phases to be followed, and for 1/omega to be nearly straight. */
static void extend_lap(Drawer *drawer, Arena *scratch, double angle, int depth) {
    const LapPoint last = drawer->lap[drawer->count - 1], next = lap_point(drawer, angle, &last);
    const double change =
        greater(fabs(next.phases[0] - last.phases[0]), fabs(next.phases[1] - last.phases[1]));
    if (depth < DEEPEST && (change > 0.1 || fabs(log(next.omega / last.omega)) > 0.1)) {
        extend_lap(drawer, scratch, 0.5 * (last.angle + angle), depth + 1);
        extend_lap(drawer, scratch, angle, depth + 1);
    } else {
        *APPEND(scratch, drawer->lap, drawer->count) = next;
    }
}

static double delay_at(const Drawer *drawer, LapPoint point, int axis) {
    return (point.phases[axis] + FULL_TURN * drawer->shifts[axis]) / point.omega;
}

static double share_at(const Drawer *drawer, LapPoint point, int axis) {
    const Interval window = drawer->map->window[axis];
    return (delay_at(drawer, point, axis) - window.low) / interval_width(window);
}

static bool is_inside(const Drawer *drawer, LapPoint point) {
    return fabs(share_at(drawer, point, 0) - 0.5) <= 0.5 &&
           fabs(share_at(drawer, point, 1) - 0.5) <= 0.5;
}

static void add_node(Drawer *drawer, LapPoint point) {
    const System *system = drawer->map->system;
    double *place =
        COPY(system->arena, double, drawer->equation->equilibrium->point, system->input_count);
    for (int axis = 0; axis < 2; axis++) {
        const double share = share_at(drawer, point, axis);
        place[system->variable_count + axis] = fabs(share - 0.5) > 0.5 - 1e-12
                                                   ? map_value(drawer->map, axis, share > 0.5)
                                                   : delay_at(drawer, point, axis);
    }
    *APPEND(system->arena, drawer->current.nodes, drawer->current.count) =
        (MapNode){place, point.omega, UNSTABLE_SIDE};
}

static void end_curve(Drawer *drawer) {
    Map *map = drawer->map;
    if (drawer->current.count > 1)
        *APPEND(map->system->arena, map->curves, map->curve_count) = drawer->current;
    drawer->current.nodes = NULL;
    drawer->current.count = 0;
}

static LapPoint point_on_frame(const Drawer *drawer, LapPoint inside, LapPoint outside) {
    for (int step = 0; step < 54; step++) {
        const LapPoint middle = lap_point(drawer, 0.5 * (inside.angle + outside.angle), &inside);
        *(is_inside(drawer, middle) ? &inside : &outside) = middle;
    }
    return inside;
}

static void draw_chord(Drawer *drawer, LapPoint from, LapPoint to) {
    const bool starts_inside = is_inside(drawer, from), ends_inside = is_inside(drawer, to);
    if (drawer->current.count == 0 && (starts_inside || ends_inside))
        add_node(drawer, starts_inside ? from : point_on_frame(drawer, to, from));
    if (starts_inside || ends_inside)
        add_node(drawer, ends_inside ? to : point_on_frame(drawer, from, to));
    if (!ends_inside)
        end_curve(drawer);
}

/* Whether the stretch may reach the window, if it bulges by half its length at most. */
static bool may_reach(const Drawer *drawer, LapPoint from, LapPoint to, double *length) {
    Interval spans[2];
    for (int axis = 0; axis < 2; axis++)
        spans[axis] = interval_hull(interval_point(share_at(drawer, from, axis)),
                                    interval_point(share_at(drawer, to, axis)));
    *length = hypot(interval_width(spans[0]), interval_width(spans[1]));
    return greater(spans[0].low, spans[1].low) <= 1 + 0.5 * *length &&
           lesser(spans[0].high, spans[1].high) >= -0.5 * *length;
}

static double miss_of_chord(const Drawer *drawer, LapPoint from, LapPoint to) {
    const int n = drawer->map->system->variable_count;
    const double part = (to.angle - from.angle) / 3;
    const LapPoint four[] = {from, lap_point(drawer, from.angle + part, &from),
                             lap_point(drawer, to.angle - part, &to), to};
    double points[LENGTH(four)][MOST_INPUTS];
    for (int k = 0; k < 2 * LENGTH(four); k++)
        points[k / 2][n + k % 2] = delay_at(drawer, four[k / 2], k % 2);
    return map_chord_miss(drawer->map, points);
}

static void draw_stretch(Drawer *drawer, LapPoint from, LapPoint to, int depth) {
    double length;
    if (!may_reach(drawer, from, to, &length)) {
        end_curve(drawer);
        return;
    }
    const bool seen = is_inside(drawer, from) || is_inside(drawer, to);
    if (depth < DEEPEST && (length > (seen ? LONGEST_CHORD : 1e-3) ||
                            miss_of_chord(drawer, from, to) > 0.8 * MAP_TOLERANCE)) {
        const LapPoint middle = lap_point(drawer, 0.5 * (from.angle + to.angle), &from);
        draw_stretch(drawer, from, middle, depth + 1);
        draw_stretch(drawer, middle, to, depth + 1);
    } else {
        draw_chord(drawer, from, to);
    }
}

/* A lap that closes on itself starts outside the window if it can, so that it is not cut inside. */
static void draw_lap(Drawer *drawer, bool closed) {
    const int pieces = drawer->count - 1;
    int first = 0;
    while (closed && first < pieces && is_inside(drawer, drawer->lap[first]))
        first++;
    for (int k = first; k < first + pieces; k++)
        draw_stretch(drawer, drawer->lap[k % pieces], drawer->lap[k % pieces + 1], 0);
}

/* The shifts with which some part of the lap may lie within the window's range. */
static Interval useful_shifts(const Drawer *drawer, int axis) {
    const Interval window = drawer->map->window[axis];
    Interval turns = INTERVAL_EMPTY;
    for (const LapPoint *point = drawer->lap; point < drawer->lap + drawer->count; point++)
        turns = interval_hull(turns, (Interval){point->omega * window.low - point->phases[axis],
                                                point->omega * window.high - point->phases[axis]});
    return (Interval){floor(turns.low / FULL_TURN), ceil(turns.high / FULL_TURN)};
}

static bool is_useful(const Interval *useful, int first, int second) {
    return interval_contains(useful[0], first) && interval_contains(useful[1], second);
}

/* A chain of laps is drawn from its first useful one; `gain` leads from each to the next. */
static void draw_chains(Drawer *drawer, const Interval *useful, const int *gain) {
    const bool chained = gain[0] != 0 || gain[1] != 0;
    for (int first = (int)useful[0].low; first <= useful[0].high; first++)
        for (int second = (int)useful[1].low; second <= useful[1].high; second++) {
            if (chained && is_useful(useful, first - gain[0], second - gain[1]))
                continue;
            memcpy(drawer->shifts, (int[]){first, second}, sizeof drawer->shifts);
            do {
                draw_lap(drawer, !chained && drawer->band.low > 0);
                drawer->shifts[0] += gain[0];
                drawer->shifts[1] += gain[1];
            } while (chained && is_useful(useful, drawer->shifts[0], drawer->shifts[1]));
            end_curve(drawer);
        }
}

bool switching_add_curves(Map *map, const TwoDelayEquation *equation, CrossingBand band) {
    Drawer drawer = {
        map,
        equation,
        {band.from.value, band.to.value},
        .current = {CURVE_HOPF, equation->mode, 1, .face = equation->equilibrium->face}};
    Arena *scratch = arena_open(map->system->arena);
    const bool returns = drawer.band.low > 0;
    const double start = returns ? 0 : FIRST_ANGLE;
    *APPEND(scratch, drawer.lap, drawer.count) = lap_point(&drawer, start, NULL);
    for (int k = 1; k <= FIRST_PIECES; k++)
        extend_lap(&drawer, scratch, start + (FULL_TURN - 2 * start) * k / FIRST_PIECES, 0);
    const Interval useful[] = {useful_shifts(&drawer, 0), useful_shifts(&drawer, 1)};
    int gain[2] = {0, 0};
    for (int axis = 0; returns && axis < 2; axis++)
        gain[axis] = (int)rint(
            (drawer.lap[drawer.count - 1].phases[axis] - drawer.lap[0].phases[axis]) / FULL_TURN);
    const bool few = interval_width(useful[0]) * interval_width(useful[1]) < MOST_LAPS &&
                     interval_magnitude(interval_hull(useful[0], useful[1])) < 1e9;
    if (few)
        draw_chains(&drawer, useful, gain);
    arena_close(scratch);
    return few || context_fail(map->system->context, STATUS_UNDECIDED,
                               "the window spans some %.0f by %.0f periods of the oscillation, and "
                               "holds too many curves; try shorter ranges",
                               interval_width(useful[0]), interval_width(useful[1]));
}
