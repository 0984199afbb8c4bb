/* Lines of a map with their equilibria: from a full search, or a quicker way where one is safe. */
#ifndef CURVES_MAP_ARCS_H
#define CURVES_MAP_ARCS_H

#include "curves/map_line.h"

/* A line with all of its selected arcs. */
MapLine *map_line_open(Map *map, int held, Node value);

/* A line whose arcs are only carried over from a neighbour; NULL unless they stay as they were. */
MapLine *map_line_carry(const MapLine *neighbour, Node value);

/* A line with the arcs through one point of each stretch between the map's patches, which are all
   that reach outside those. NULL where that is not known, or the patches cover much of it. */
MapLine *map_line_sample(Map *map, int held, Node value);

#endif
