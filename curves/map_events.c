#include "curves/map_events.h"

#include "curves/map_criticality.h"
#include "curves/map_geometry.h"

#include <stdlib.h>
#include <string.h>

static Condition hopf_condition(const MapCurve *curve, double omega) {
    return (Condition){omega > 0 ? CONDITION_HOPF : CONDITION_STEADY, curve->mode,
                       curve->multiplicity, .omega = omega};
}

static bool is_same_event(const Map *map, const MapEvent *a, const MapEvent *b) {
    const int n = map->system->variable_count;
    bool same = a->name == b->name && map_same_equilibrium(map, a->point, b->point, 1e-3);
    for (int axis = 0; axis < 2; axis++)
        same = same && fabs(a->point[n + axis] - b->point[n + axis]) <
                           1e-7 * interval_width(map->window[axis]);
    for (int k = 0; k < a->condition_count; k++)
        same =
            same && a->conditions[k].mode == b->conditions[k].mode &&
            fabs(a->conditions[k].omega - b->conditions[k].omega) <= 1e-5 * a->conditions[k].omega;
    return same;
}

/* Where branches meet, each has the event; the most symmetric one knows it best. */
static void add_event(const Map *map, const MapCurve *curve, MapEventList *list, MapEvent *event) {
    event->unknowns = ((const Locus *)curve->path.system)->p;
    for (int axis = 0; axis < 2; axis++)
        if (fabs(map_share(map, event->point, axis) - 0.5) > 0.5 + 1e-12)
            return;
    for (int k = 0; k < list->count; k++)
        if (is_same_event(map, &list->events[k], event)) {
            if (event->unknowns < list->events[k].unknowns)
                list->events[k] = *event;
            return;
        }
    *APPEND(map->system->arena, list->events, list->count) = *event;
}

static const char DOUBLE_HOPF[] = "double-hopf", TURING_HOPF[] = "turing-hopf",
                  ZERO_HOPF[] = "zero-hopf", BOGDANOV_TAKENS[] = "bogdanov-takens",
                  BAUTIN[] = "bautin";

static const Condition ZERO_ROOT = {CONDITION_STEADY, .multiplicity = 1};

/* A function along Hopf curves whose changes of sign are events. It is NaN where it has no value.
 */
typedef struct {
    const char *event;
    double (*read)(const MapCurve *curve, const double *point, double omega);
    const Condition *condition; /* that holds there besides the curve's own, or NULL */
} HopfTest;

/* det Delta(0) of a mode, without spurious roots at 0 */
static double determinant_at_zero(const MapCurve *curve, const double *point, double omega,
                                  int mode) {
    const Locus *locus = (const Locus *)curve->path.system;
    const Pencil pencil = {curve->face->system->shape, locus->entries, NULL, (double)mode * mode,
                           locus->work};
    const double complex lambda = I * 1e-9 * omega;
    Determinant f;
    if (!face_pencil(curve->face, point, locus->entries, NULL) ||
        !pencil_evaluate(&pencil, lambda, &f))
        return NAN;
    for (int k = 0; k < pencil.shape.spurious_count; k++)
        f.log_value -= clog(lambda - pencil.entries[pencil_spurious_at(pencil.shape) + k]);
    return creal(cexp(f.log_value));
}

static double read_zero_root(const MapCurve *curve, const double *point, double omega) {
    return determinant_at_zero(curve, point, omega, 0);
}

/* l1 has a pole where 0 is a root of mode 0 or 2n. Without those, a zero beside one still shows. */
static double read_lyapunov(const MapCurve *curve, const double *point, double omega) {
    return map_l1(curve, point, omega) * determinant_at_zero(curve, point, omega, 0) *
           (curve->mode > 0 ? determinant_at_zero(curve, point, omega, 2 * curve->mode) : 1);
}

static const HopfTest HOPF_TESTS[] = {{ZERO_HOPF, read_zero_root, &ZERO_ROOT},
                                      {BAUTIN, read_lyapunov, NULL}};

typedef struct {
    Function1 function;
    const MapCurve *curve;
    const HopfTest *test;
    double point[MOST_INPUTS], omega; /* of the last reading */
} TestOnCurve;

static bool read_test(Function1 *function, double s, Reading *reading) {
    TestOnCurve *on = (TestOnCurve *)function;
    const Curve *path = &on->curve->path;
    double y[LOCUS_DIMENSION], rate[LOCUS_DIMENSION], fraction;
    const int segment = curve_segment_of(path, s, &fraction);
    *reading = (Reading){NAN, 0};
    if (!curve_sample(path, segment, fraction, y, rate))
        return false;
    locus_point((const Locus *)path->system, y, on->point);
    on->omega = locus_omega((const Locus *)path->system, y, 0);
    reading->value = on->test->read(on->curve, on->point, on->omega);
    return isfinite(reading->value);
}

/* A change of sign through a pole leaves the function large, and is no event. */
static void run_test(const Map *map, const MapCurve *curve, const HopfTest *test,
                     MapEventList *list) {
    enum { PARTS = 4 }; /* of each segment */
    TestOnCurve on = {{read_test}, curve, test, {0}, 0};
    Reading before = {NAN, 0}, after, there;
    for (int k = 0; k <= PARTS * (curve->path.count - 1); k++, before = after) {
        double s = (double)k / PARTS;
        if (!read_test(&on.function, s, &after) || !(before.value * after.value < 0) ||
            !bracket_zero(&on.function, (Interval){s - 1.0 / PARTS, s}, &s) ||
            !read_test(&on.function, s, &there) ||
            fabs(there.value) > 1e-4 * fabs(after.value - before.value) ||
            (test->event == BAUTIN && map_l1(curve, on.point, on.omega) != 0))
            continue;
        MapEvent event = {.name = test->event, .face = curve->face};
        memcpy(event.point, on.point, sizeof event.point);
        if (test->condition)
            event.conditions[event.condition_count++] = *test->condition;
        event.conditions[event.condition_count++] = hopf_condition(curve, on.omega);
        add_event(map, curve, list, &event);
    }
}

/* A Hopf curve ends inside the window where omega falls to 0, or where its equilibrium meets one
   with fewer species. */
static void examine_end(const Map *map, const MapCurve *curve, const MapNode *end,
                        MapEventList *list) {
    MapEvent event = {
        end->omega == 0 ? BOGDANOV_TAKENS : ZERO_HOPF, face_of_point(map->system, end->point),
        .conditions = {ZERO_ROOT, hopf_condition(curve, end->omega)}, .condition_count = 2};
    memcpy(event.point, end->point, (size_t)map->system->input_count * sizeof(double));
    if (end->omega == 0)
        event.conditions[0] = event.conditions[1];
    const Locus *locus = (const Locus *)curve->path.system;
    if ((end->omega == 0 || (event.face->zero & ~curve->face->zero)) &&
        fabs(map_share(map, end->point, 0) - 0.5) < 0.5 - 1e-7 &&
        fabs(map_share(map, end->point, 1) - 0.5) < 0.5 - 1e-7 &&
        face_pencil(event.face, event.point, locus->entries, NULL))
        add_event(map, curve, list, &event);
}

/* In shares of the window. */
typedef struct {
    const MapCurve *curve;
    const MapNode *node;
    double x, y, dx, dy;
} Chord;

static int compare_chords(const void *left, const void *right) {
    const Chord *a = left, *b = right;
    const double x = lesser(a->x, a->x + a->dx), y = lesser(b->x, b->x + b->dx);
    return (x > y) - (x < y);
}

static double point_between(const Map *map, const MapNode *node, double share, double *point) {
    for (int i = 0; i < map->system->input_count; i++)
        point[i] = node->point[i] + share * (node[1].point[i] - node->point[i]);
    return node->omega + share * (node[1].omega - node->omega);
}

/* Newton's method; false if it fails, or leaves the neighbourhood. */
static bool locate(const Map *map, MapEvent *event) {
    Arena *scratch = arena_open(map->system->arena);
    double y[LOCUS_DIMENSION], start[MOST_INPUTS], along;
    memcpy(start, event->point, sizeof start);
    Locus *locus = locus_new(scratch, event->face, event->conditions, 2, start, y);
    bool solved = locus_solve(locus, y);
    if (solved) {
        locus_point(locus, y, event->point);
        for (int k = 0; k < 2; k++)
            event->conditions[k].omega = locus_omega(locus, y, k);
        solved = map_distance(map, event->point, start, start, &along) < 0.02;
    }
    arena_close(scratch);
    return solved;
}

static bool comes_first(Condition a, Condition b) {
    if (a.kind != b.kind)
        return a.kind == CONDITION_STEADY;
    return a.mode != b.mode ? a.mode < b.mode : a.omega < b.omega;
}

/* Curves that coincide cross at every turn, and there Newton's method fails by rights. */
static void examine_crossing(const Map *map, const Chord *a, const Chord *b, MapEventList *list) {
    const double area = a->dx * b->dy - a->dy * b->dx, x = b->x - a->x, y = b->y - a->y;
    const double s = (x * b->dy - y * b->dx) / area, t = (x * a->dy - y * a->dx) / area;
    if (!(s >= 0 && s <= 1 && t >= 0 && t <= 1) || a->curve->face != b->curve->face ||
        (a->curve->kind == CURVE_TURING && b->curve->kind == CURVE_TURING))
        return;
    MapEvent event = {a->curve->kind == b->curve->kind ? DOUBLE_HOPF : TURING_HOPF, a->curve->face,
                      .condition_count = 2};
    double other[MOST_INPUTS];
    const Condition first = hopf_condition(a->curve, point_between(map, a->node, s, event.point));
    const Condition second = hopf_condition(b->curve, point_between(map, b->node, t, other));
    const double fastest = greater(first.omega, second.omega);
    const bool at_double_zero =
        event.name == TURING_HOPF &&
        a->node[0].side * a->node[1].side * b->node[0].side * b->node[1].side <= 0;
    if (!map_same_equilibrium(map, event.point, other, 0.1) ||
        (first.mode == second.mode &&
         (fabs(first.omega - second.omega) <= 1e-6 * fastest || at_double_zero)))
        return;
    event.conditions[!comes_first(first, second)] = first;
    event.conditions[comes_first(first, second)] = second;
    const bool plain = fabs(area) > 0.3 * hypot(a->dx, a->dy) * hypot(b->dx, b->dy) &&
                       map_same_equilibrium(map, event.point, other, 0.01);
    if (locate(map, &event) &&
        (first.mode != second.mode ||
         fabs(event.conditions[0].omega - event.conditions[1].omega) > 1e-6 * fastest))
        add_event(map, a->curve, list, &event);
    else if (plain)
        context_undecided(map->system->context, "a %s point near %s could not be located",
                          event.name, system_describe(map->system, other));
}

/* A sweep from left to right. */
static void find_crossings(const Map *map, MapEventList *list) {
    Arena *scratch = arena_open(map->system->arena);
    Chord *chords = NULL;
    int count = 0;
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++)
        for (int k = 0; curve->kind <= CURVE_TURING && k + 1 < curve->count; k++) {
            const MapNode *node = curve->nodes + k;
            const double x = map_share(map, node->point, 0), y = map_share(map, node->point, 1);
            *APPEND(scratch, chords, count) = (Chord){curve,
                                                      node,
                                                      x,
                                                      y,
                                                      map_share(map, node[1].point, 0) - x,
                                                      map_share(map, node[1].point, 1) - y};
        }
    if (count > 0)
        qsort(chords, (size_t)count, sizeof *chords, compare_chords);
    for (const Chord *a = chords; a < chords + count; a++)
        for (const Chord *b = a + 1;
             b < chords + count && lesser(b->x, b->x + b->dx) <= greater(a->x, a->x + a->dx); b++)
            if (fabs(a->y - b->y) <= fabs(a->dy) + fabs(b->dy))
                examine_crossing(map, a, b, list);
    arena_close(scratch);
}

MapEventList map_events(const Map *map) {
    MapEventList list = {0};
    find_crossings(map, &list);
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++) {
        if (curve->kind != CURVE_HOPF || curve->path.count == 0)
            continue;
        examine_end(map, curve, curve->nodes, &list);
        examine_end(map, curve, curve->nodes + curve->count - 1, &list);
        for (int k = 0; k < LENGTH(HOPF_TESTS); k++)
            run_test(map, curve, &HOPF_TESTS[k], &list);
    }
    return list;
}
