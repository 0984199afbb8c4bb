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

#endif
