/* Closed curves too small for any line to meet. */
#ifndef CURVES_MAP_ISLANDS_H
#define CURVES_MAP_ISLANDS_H

#include "curves/map_line.h"

/* At `count` places on the line, takes the roots nearest the imaginary axis and moves P and Q the
   steepest way that brings each to the axis. Where one arrives, its curve is followed. */
void map_seek_islands(MapLine *line, int count);

#endif
