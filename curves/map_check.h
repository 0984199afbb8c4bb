/* The curves of a map against the counts on a grid. */
#ifndef CURVES_MAP_CHECK_H
#define CURVES_MAP_CHECK_H

#include "curves/map.h"

/* Searches again wherever the curves do not account for the counts, and records what remains as
   undecided. */
void map_check(Map *map, const MapGrid *grid);

/* Whether the curves account for all counts as they are. */
bool map_agrees(const Map *map, const MapGrid *grid);

#endif
