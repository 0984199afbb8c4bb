/* How near the points of a map are to each other, and to its curves. */
#ifndef CURVES_MAP_GEOMETRY_H
#define CURVES_MAP_GEOMETRY_H

#include "curves/map.h"

/* Whether a curve on which equilibria end passes within MAP_TOUCH of the point. */
bool map_is_on_an_end(const Map *map, const double *point);

/* Whether two points hold the same equilibrium, to this relative tolerance. */
bool map_same_equilibrium(const Map *map, const double *a, const double *b, double tolerance);

/* The distance from a point to a segment, in shares of the window; *along is where it is least. */
double map_distance(const Map *map, const double *point, const double *from, const double *to,
                    double *along);

/* How far the inner two of four points lie from the chord between the outer two. */
double map_chord_miss(const Map *map, double points[4][MOST_INPUTS]);

#endif
