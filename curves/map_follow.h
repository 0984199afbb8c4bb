/* From a point on a curve of a map to the whole curve. */
#ifndef CURVES_MAP_FOLLOW_H
#define CURVES_MAP_FOLLOW_H

#include "curves/map.h"

typedef struct Seed {
    CurveKind kind;
    Condition condition;
    const char *label;
    Face *face;
    double point[MOST_INPUTS];
    int held; /* the axis whose parameter is exact, and is best kept */
} Seed;

/* Adds the curve through the seed, unless the map has it. False if there is none to follow. */
bool map_follow(Map *map, const Seed *seed);

/* Whether a curve of the seed's sort passes it, as far as straight lines between nodes show. */
bool map_passes_near(const Map *map, const Seed *seed);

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
