/* The direction of the Hopf bifurcation along the curves of a map. */
#ifndef CURVES_MAP_CRITICALITY_H
#define CURVES_MAP_CRITICALITY_H

#include "curves/map.h"

/* l1 at a point of a Hopf curve: 0 within rounding of it, and NaN where there is none. */
double map_l1(const MapCurve *curve, const double *point, double omega);

/* For each node its criticality, or NULL where it has none or doubles cannot tell. A curve on which
   l1 is 0 throughout is degenerate. */
const char **map_criticality(Arena *arena, const MapCurve *curve);

#endif
