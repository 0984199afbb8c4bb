#include "curves/map_follow.h"

#include "analysis/watch.h"
#include "curves/map_geometry.h"
#include "curves/map_nodes.h"
#include "curves/map_sheet.h"
#include "roots/trace.h"

static const double VARIABLE_STRIDE = 0.7, PARAMETER_STRIDE = 0.15, TURN = 0.2;
static const double FARTHEST = 300; /* of a coordinate */

static bool is_same_sort(const MapCurve *curve, const Seed *seed) {
    return curve_ends_existence(curve->kind)
               ? curve_ends_existence(seed->kind)
               : curve->kind == seed->kind && curve->mode == seed->condition.mode &&
                     curve->label == seed->label;
}

static bool segment_passes(const Map *map, const MapNode *node, const Seed *seed, double reach) {
    double along, between[LIMIT_VARIABLES];
    if (map_distance(map, seed->point, node[0].point, node[1].point, &along) > reach)
        return false;
    for (int i = 0; i < map->system->variable_count; i++) {
        const double a = node[0].point[i], b = node[1].point[i];
        between[i] = greater(lesser(a, b), lesser(seed->point[i], greater(a, b)));
    }
    const double omega = seed->condition.omega;
    return omega <= 1.01 * greater(node[0].omega, node[1].omega) &&
           omega >= 0.99 * lesser(node[0].omega, node[1].omega) &&
           (seed->kind == CURVE_LIMIT || map_same_equilibrium(map, between, seed->point, 0.02));
}

bool map_passes_near(const Map *map, const Seed *seed) {
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++)
        for (int k = 0; is_same_sort(curve, seed) && k + 1 < curve->count; k++)
            if (segment_passes(map, curve->nodes + k, seed, 2 * MAP_TOLERANCE))
                return true;
    return false;
}

/* Curves on one locus are told apart however close they are; others, and the last stretch towards a
   limit, only by their nodes. */
static bool is_known(const Map *map, const Seed *seed) {
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++) {
        if (!is_same_sort(curve, seed))
            continue;
        const Locus *locus = (const Locus *)curve->path.system;
        const bool comparable = locus && curve->face == seed->face && curve->kind == seed->kind &&
                                locus->conditions[0].kind == seed->condition.kind &&
                                seed->condition.kind != CONDITION_PINNED;
        double y[LOCUS_DIMENSION];
        if (comparable)
            locus_coordinates(locus, seed->point, seed->condition.omega, y);
        if (comparable && curve_passes(&curve->path, 0, y))
            return true;
        for (int k = 0; k + 1 < curve->count; k++)
            if ((!comparable || k == 0 || k + 2 == curve->count) &&
                segment_passes(map, curve->nodes + k, seed, comparable ? 1e-8 : 2 * MAP_TOLERANCE))
                return true;
    }
    return false;
}

typedef struct {
    Tracer tracer;
    Map *map;
    Locus *locus;
    Watch watch;
    Evaluator margins; /* to the bounds, each with the size of its terms */
    int orientation;   /* of the sheet that the curve is to stay on, or 0 */
} Follower;

static Evaluator compile_margins(const Face *face) {
    const System *system = face->system;
    Node outputs[4 * LIMIT_VARIABLES];
    int count = 0;
    for (int i = 0; i < system->variable_count; i++)
        for (int upper = 0; upper < 2; upper++) {
            const Variable *variable = &system->model->variables[i];
            const Node bound = upper ? variable->high : variable->low, value = system->inputs[i];
            if (bound == NODE_NONE)
                continue;
            outputs[count++] =
                tape_subtract(system->tape, upper ? bound : value, upper ? value : bound);
            outputs[count++] = bound;
        }
    return evaluator_new(system->arena, face_compile(face, outputs, count));
}

static bool is_admitted(const Follower *follower, const double *y) {
    double point[MOST_INPUTS], margins[4 * LIMIT_VARIABLES];
    locus_point(follower->locus, y, point);
    evaluator_run(&follower->margins, point, margins);
    for (int k = 0; k < follower->margins.program->output_count; k += 2)
        if (margins[k] < -1e-10 * fabs(margins[k + 1]) - 1e-14)
            return false;
    return follower->orientation == 0 ||
           follower->orientation == sheet_orientation(follower->locus->face, point);
}

static bool allows(Tracer *tracer, const double *from, const double *to) {
    const Follower *follower = (const Follower *)tracer;
    const int n = follower->map->system->variable_count, p = follower->locus->p;
    double a[MOST_INPUTS], b[MOST_INPUTS];
    locus_point(follower->locus, from, a);
    locus_point(follower->locus, to, b);
    return fabs(to[p] - from[p]) + fabs(to[p + 1] - from[p + 1]) < WATCH_RESOLUTION ||
           watch_allows(&follower->watch, a + n, b + n);
}

static bool is_finished(Tracer *tracer, const Curve *path) {
    const double *y = curve_point(path, path->count - 1);
    for (int j = 0; j < ((const Follower *)tracer)->locus->p; j++)
        if (fabs(y[j]) > FARTHEST)
            return true;
    return !is_admitted((const Follower *)tracer, y) || map_path_settles(path, 1, SETTLED);
}

/* Moves the last node back to where the curve ceases to be admitted. */
static void trim(const Follower *follower, Curve *path) {
    if (path->count < 2 || is_admitted(follower, curve_point(path, path->count - 1)))
        return;
    double y[LOCUS_DIMENSION], rate[LOCUS_DIMENSION];
    Interval doubt = {0, 1};
    while (interval_width(doubt) > 1e-11) {
        const double middle = interval_middle(doubt);
        const bool inside =
            curve_sample(path, path->count - 2, middle, y, rate) && is_admitted(follower, y);
        *(inside ? &doubt.low : &doubt.high) = middle;
    }
    const bool remains =
        doubt.low > 1e-9 && curve_sample(path, path->count - 2, doubt.low, y, rate);
    path->count--;
    if (remains)
        curve_append(follower->map->system->arena, path, y, rate);
}

static bool is_on_frame(const Map *map, const double *point) {
    return greater(fabs(map_share(map, point, 0) - 0.5), fabs(map_share(map, point, 1) - 0.5)) >
           0.5 - 1e-4;
}

static void report_if_lost(const Map *map, const MapCurve *curve, int which, TraceEnd how) {
    const double *point = curve->nodes[which ? curve->count - 1 : 0].point;
    if (how == TRACE_STUCK && curve->kind < CURVE_EDGE && !is_on_frame(map, point) &&
        !map_path_settles(&curve->path, which, NEARLY_SETTLED))
        context_note(map->system->context, "a curve of mode %d ends where it is not smooth, at %s",
                     curve->mode, system_describe(map->system, point));
}

static void trace(Map *map, const Seed *seed, Locus *locus, const double *y,
                  const double *tangent) {
    System *system = map->system;
    Interval box[LOCUS_DIMENSION];
    double strides[LOCUS_DIMENSION];
    for (int j = 0; j < locus->system.dimension; j++) {
        const int axis = j - locus->p;
        const bool in_plane = axis == 0 || axis == 1;
        box[j] = in_plane ? (Interval){chart_coordinate(locus->charts[j], map->window[axis].low),
                                       chart_coordinate(locus->charts[j], map->window[axis].high)}
                          : INTERVAL_ALL;
        strides[j] = in_plane ? PARAMETER_STRIDE : VARIABLE_STRIDE;
    }
    const bool keeps_to_sheet = map->sheet && !curve_ends_existence(seed->kind);
    Follower follower = {{box, strides, TURN, allows, is_finished},
                         map,
                         locus,
                         watch_new(system),
                         compile_margins(seed->face),
                         keeps_to_sheet ? sheet_orientation(seed->face, seed->point) : 0};
    MapCurve curve = {seed->kind,  seed->condition.mode, seed->condition.multiplicity,
                      seed->label, seed->face,           .path = {.system = &locus->system}};
    TraceEnd ends[2];
    if (!is_admitted(&follower, y))
        return;
    curve_append(system->arena, &curve.path, y, tangent);
    trace_both_ways(system->arena, &follower.tracer, &curve.path, ends);
    for (int which = 0; which < 2; which++) {
        trim(&follower, &curve.path);
        curve_reverse(&curve.path);
    }
    if (curve.path.count < 2)
        return;
    map_make_nodes(map, &curve);
    for (int which = 0; which < 2; which++)
        report_if_lost(map, &curve, which, ends[which]);
    *APPEND(system->arena, map->curves, map->curve_count) = curve;
}

/* Holds the parameter that is exact, or where the curve runs along its line, another coordinate. */
static bool settle(Locus *locus, int held, double *y, double *tangent) {
    const int dimension = locus->system.dimension;
    for (int attempt = 0; attempt < 2 + locus->p; attempt++) {
        const int coordinate = attempt < 2 ? locus->p + (held + attempt) % 2 : attempt - 2;
        double trial[LOCUS_DIMENSION], moved = 0, steepest = 0;
        for (int j = 0; j < dimension; j++)
            trial[j] = y[j];
        if (!curve_correct_holding(&locus->system, trial, coordinate, tangent))
            continue;
        for (int j = 0; j < dimension; j++) {
            moved = greater(moved, fabs(trial[j] - y[j]));
            steepest = greater(steepest, fabs(tangent[j]));
        }
        if (moved > 1e-2 || steepest > 1e7)
            continue;
        for (int j = 0; j < dimension; j++)
            y[j] = trial[j];
        return true;
    }
    return false;
}

bool map_follow(Map *map, const Seed *seed) {
    if (is_known(map, seed))
        return true;
    double y[LOCUS_DIMENSION], tangent[LOCUS_DIMENSION];
    Locus *locus = locus_new(map->system->arena, seed->face, &seed->condition, 1, seed->point, y);
    if (!settle(locus, seed->held, y, tangent))
        return false;
    Seed settled = *seed;
    locus_point(locus, y, settled.point);
    settled.condition.omega = locus_omega(locus, y, 0);
    const int known = map->curve_count;
    if (is_known(map, &settled))
        return true;
    trace(map, &settled, locus, y, tangent);
    return map->curve_count > known || is_on_frame(map, settled.point);
}
