#include "curves/map_geometry.h"

bool map_same_equilibrium(const Map *map, const double *a, const double *b, double tolerance) {
    for (int i = 0; i < map->system->variable_count; i++)
        if (fabs(a[i] - b[i]) > tolerance * (greater(fabs(a[i]), fabs(b[i])) + 0.1 * map->sizes[i]))
            return false;
    return true;
}

double map_distance(const Map *map, const double *point, const double *from, const double *to,
                    double *along) {
    const double x = map_share(map, from, 0), y = map_share(map, from, 1);
    const double dx = map_share(map, to, 0) - x, dy = map_share(map, to, 1) - y;
    const double px = map_share(map, point, 0) - x, py = map_share(map, point, 1) - y;
    *along = greater(0, lesser(1, (px * dx + py * dy) / (dx * dx + dy * dy + DBL_MIN)));
    return sqrt((px - *along * dx) * (px - *along * dx) + (py - *along * dy) * (py - *along * dy));
}

double map_chord_miss(const Map *map, double points[4][MOST_INPUTS]) {
    double along;
    return greater(map_distance(map, points[1], points[0], points[3], &along),
                   map_distance(map, points[2], points[0], points[3], &along));
}

bool map_is_on_an_end(const Map *map, const double *point) {
    double along;
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++)
        for (int k = 0; curve_ends_existence(curve->kind) && k + 1 < curve->count; k++)
            if (map_distance(map, point, curve->nodes[k].point, curve->nodes[k + 1].point, &along) <
                MAP_TOUCH)
                return true;
    return false;
}
