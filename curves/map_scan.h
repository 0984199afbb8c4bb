/* The crossings and the ends of equilibria on a line, as seeds of curves. */
#ifndef CURVES_MAP_SCAN_H
#define CURVES_MAP_SCAN_H

#include "curves/map_line.h"

/* Follows every curve that the line meets. */
void map_line_scan(MapLine *line);

/* The same for a line at this share of the held parameter's range, whose doubts are dropped. */
void map_scan_at(Map *map, int held, double share);

#endif
