#include "curves/map_nodes.h"

#include "curves/map_geometry.h"

static double plane_speed(const Curve *path, int node) {
    const double *tangent = curve_tangent(path, node) + ((const Locus *)path->system)->p;
    return hypot(tangent[0], tangent[1]);
}

bool map_path_settles(const Curve *path, int which, double threshold) {
    const int last = which ? path->count - 1 : 0, inward = which ? -1 : 1;
    return path->count > 3 && plane_speed(path, last + inward) < 3 * threshold &&
           plane_speed(path, last) < threshold &&
           plane_speed(path, last) <= plane_speed(path, last + inward) + 1e-13;
}

static MapNode make_node(const Map *map, const MapCurve *curve, const double *y,
                         const double *tangent) {
    Locus *locus = (Locus *)curve->path.system;
    const int n = map->system->variable_count;
    double *point = NEW(map->system->arena, double, n + 2);
    locus_point(locus, y, point);
    for (int axis = 0; axis < 2; axis++) {
        const double share = map_share(map, point, axis);
        if (share < 1e-13 || share > 1 - 1e-13)
            point[n + axis] = map_value(map, axis, share > 0.5);
    }
    const int side = curve_ends_existence(curve->kind) ? 0 : locus_unstable_side(locus, y, tangent);
    return (MapNode){point, locus_omega(locus, y, 0), side};
}

static void append_sample(const Map *map, MapCurve *curve, double s) {
    double y[LOCUS_DIMENSION], rate[LOCUS_DIMENSION], fraction;
    const int segment = curve_segment_of(&curve->path, s, &fraction);
    if (curve_sample(&curve->path, segment, fraction, y, rate))
        *APPEND(map->system->arena, curve->nodes, curve->count) = make_node(map, curve, y, rate);
}

/* Places s on a path. */
typedef struct {
    Arena *arena;
    double *places;
    int count;
} PlaceList;

/* Appends places up to the stretch's upper end; the cubic tells where a chord is too far off. */
static void subdivide(const Map *map, const MapCurve *curve, int segment, Interval stretch,
                      PlaceList *list) {
    double y[LOCUS_DIMENSION], rate[LOCUS_DIMENSION], points[4][MOST_INPUTS];
    for (int k = 0; k < 4; k++) {
        curve_interpolate(&curve->path, segment, stretch.low + k * interval_width(stretch) / 3, y,
                          rate);
        locus_point((const Locus *)curve->path.system, y, points[k]);
    }
    const double miss = map_chord_miss(map, points);
    if (!(miss > 0.8 * MAP_TOLERANCE) || interval_width(stretch) < 1e-4) {
        *APPEND(list->arena, list->places, list->count) = segment + stretch.high;
        return;
    }
    const int parts = (int)lesser(8, ceil(sqrt(miss / (0.6 * MAP_TOLERANCE))));
    const double part = interval_width(stretch) / parts;
    for (int k = 0; k < parts; k++)
        subdivide(map, curve, segment,
                  (Interval){stretch.low + k * part,
                             k + 1 == parts ? stretch.high : stretch.low + (k + 1) * part},
                  list);
}

/* Where a coordinate is heading, beyond the node `last`. A rate that dies away like exp(-decay s)
   has rate / decay still to go, and one that stays negative on a logarithmic chart ends at 0.
   Only its size counts: next to a pitchfork, a step may land on the mirror image. */
static double limit_of(const Curve *path, int last, int inward, int j) {
    const double *end = curve_point(path, last), rate = -inward * curve_tangent(path, last)[j];
    double length = 0;
    for (int k = 0; k < path->system->dimension; k++)
        length = hypot(length, end[k] - curve_point(path, last + inward)[k]);
    const double decay = log(fabs(curve_tangent(path, last + inward)[j] / rate)) / length;
    const bool logarithmic = ((const Locus *)path->system)->charts[j].logarithmic;
    if (!(decay > 0.1) || fabs(rate) > 0.05)
        return logarithmic && rate < -0.05 ? -INFINITY : end[j];
    const double limit = end[j] + rate / decay;
    return !logarithmic && fabs(limit) < 0.01 * fabs(end[j]) ? 0 : limit;
}

static void append_limit(const Map *map, MapCurve *curve, int which) {
    const Curve *path = &curve->path;
    const int last = which ? path->count - 1 : 0, inward = which ? -1 : 1;
    if (!map_path_settles(path, which, NEARLY_SETTLED) ||
        plane_speed(path, last) > 0.99 * plane_speed(path, last + inward))
        return;
    double y[LOCUS_DIMENSION];
    for (int j = 0; j < path->system->dimension; j++)
        y[j] = limit_of(path, last, inward, j);
    MapNode *node = APPEND(map->system->arena, curve->nodes, curve->count);
    *node = make_node(map, curve, y, curve_tangent(path, last));
    node->side = 0;
}

/* The further nodes that the user asks for are shared evenly among the chords. */
void map_make_nodes(const Map *map, MapCurve *curve) {
    PlaceList list = {.arena = arena_open(map->system->arena)};
    for (int segment = 0; segment + 1 < curve->path.count; segment++)
        subdivide(map, curve, segment, (Interval){0, 1}, &list);
    const long chords = map->fewest_points > list.count ? map->fewest_points - 1 : list.count;
    append_limit(map, curve, 0);
    append_sample(map, curve, 0);
    for (int k = 0; k < list.count; k++) {
        const double from = k > 0 ? list.places[k - 1] : 0, to = list.places[k];
        const int parts = (int)(chords * (k + 1) / list.count - chords * k / list.count);
        for (int left = parts - 1; left >= 0; left--)
            append_sample(map, curve, to - (to - from) * left / parts);
    }
    append_limit(map, curve, 1);
    arena_close(list.arena);
}
