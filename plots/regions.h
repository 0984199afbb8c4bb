/* The shading of a stability map: one polygon for each region of the grid. */
#ifndef PLOTS_REGIONS_H
#define PLOTS_REGIONS_H

#include "plots/map_plane.h"
#include "plots/rows.h"

/* Between two grid points that differ, an outline passes where one of `borders` (rows with P and Q)
   does, and else half way; so even a coarse grid shows no steps. */
void regions_shade(Figure *figure, Panel *panel, MapPlane plane, const RowGroup *borders,
                   int border_count);

#endif
