/* Figures of cycles and patterns. plots/rows.h explains P and VARS. A title is plain text, and may
   be NULL. */
#ifndef PLOTS_ORBIT_FIGURES_H
#define PLOTS_ORBIT_FIGURES_H

#include "core/table.h"
#include "plots/axis.h"
#include "plots/figure.h"

/* The first variable's amplitude and the period; with no column `period`, the extremes of the first
   two variables.
   branches: curve, mode, P, period, VAR_min, VAR_max, stability (from this row to the next), event.
 */
Figure *figure_orbit_branches(Arena *arena, const char *title, const Table *branches, Span range);

/* Graphs over t or x, and a map in colour for each solution that depends on both.
   profiles: solution, curve, mode, stability, t, x, VARS, on even grids with t changing slowest. */
Figure *figure_orbit_profiles(Arena *arena, const char *title, const Table *profiles);

#endif
