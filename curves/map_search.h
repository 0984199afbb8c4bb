/* The search for all curves of a map, from its start to its finish. */
#ifndef CURVES_MAP_SEARCH_H
#define CURVES_MAP_SEARCH_H

#include "curves/map.h"

/* A map with no curves yet. NULL after recording an error. */
Map *map_new(const Query *query);

/* Finds the curves from scans along lines and from roots near the imaginary axis. */
void map_search(Map *map);

/* Puts the curves in the order of kind, mode and place, and tells of any that were lost. */
void map_finish(Map *map);

#endif
