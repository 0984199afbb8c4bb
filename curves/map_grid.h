/* The unstable roots at the points of a grid over a map. */
#ifndef CURVES_MAP_GRID_H
#define CURVES_MAP_GRID_H

#include "curves/map.h"

/* Counts the unstable roots at each point, without regard to the curves. */
MapGrid map_grid(Map *map, int p_count, int q_count, double inset);

#endif
