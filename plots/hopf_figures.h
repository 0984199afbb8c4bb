/* Figures of crossings along one parameter. plots/rows.h explains P and VARS. A title is plain
   text, and may be NULL; so may a table that has nothing to show. */
#ifndef PLOTS_HOPF_FIGURES_H
#define PLOTS_HOPF_FIGURES_H

#include "core/table.h"
#include "plots/axis.h"
#include "plots/figure.h"

/* The graphs of S_n^k over the part of `range` where they exist, with their zeros.
   samples: P, mode, branch, winding, S, equilibrium, curve. The rows of one curve are one graph.
   zeros:   P, mode, direction. */
Figure *figure_sfunctions(Arena *arena, const char *title, const Table *samples, const Table *zeros,
                          Span range);

/* The frequency of each Hopf point against the parameter.
   points: P, mode, omega, direction. */
Figure *figure_hopf_points(Arena *arena, const char *title, const Table *points, Span range);

/* The number of unstable roots against the parameter, a panel for each equilibrium.
   intervals: equilibrium, from, to, unstable_roots, stability. */
Figure *figure_stability(Arena *arena, const char *title, const Table *intervals,
                         const char *parameter, Span range);

#endif
