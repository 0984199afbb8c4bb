/* Where equilibria can be born or vanish in the plane, found by exclusion in interval arithmetic.
 */
#ifndef CURVES_MAP_ENDS_H
#define CURVES_MAP_ENDS_H

#include "curves/map.h"

/* Covers with patches all places at which an equilibrium may be singular, or reach 0 or infinity.
   A patch that no known curve explains is shrunk until a line through it finds a new one, so closed
   curves are found however small. Sets map->patches, and tells the user if it had to give up. */
void map_seek_ends(Map *map);

#endif
