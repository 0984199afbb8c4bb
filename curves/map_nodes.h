/* From a traced path to the nodes of a map's curve, which straight lines can join. */
#ifndef CURVES_MAP_NODES_H
#define CURVES_MAP_NODES_H

#include "curves/map.h"

/* Where a variable or omega tends to 0 or infinity, P and Q converge. A curve ends once a unit step
   moves them by this share of their scale, or by the second where rounding stops it sooner. */
#define SETTLED 1e-8
#define NEARLY_SETTLED 1e-4

/* Whether P and Q converge so at end 0 or 1 of a path on a Locus. */
bool map_path_settles(const Curve *path, int which, double threshold);

/* An end at which P and Q converge gets its limit as a node. */
void map_make_nodes(const Map *map, MapCurve *curve);

#endif
