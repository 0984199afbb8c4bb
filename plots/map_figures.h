/* Figures in the plane of two parameters, P across and Q up; plots/rows.h explains P and Q. A title
   is plain text, and may be NULL; so may a table that has nothing to show. */
#ifndef PLOTS_MAP_FIGURES_H
#define PLOTS_MAP_FIGURES_H

#include "plots/figure.h"
#include "plots/map_plane.h"

/* curves: curve, kind, mode, P, Q, criticality, label. The kinds are hopf, turing, fold,
           transcritical, limit, edge (of the set I_n) and zero (of the expression in `label`).
   events: event, P, Q. */
Figure *figure_map(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                   const Table *events);

/* With arrows towards the side that has more unstable roots. Unless `samples` is NULL, F(omega),
   whose negative part is the crossing set, stands beside the curves.
   curves:       curve, mode, P, Q, unstable_side (left or right, going down the rows).
   samples:      mode, omega, F.
   crossing_set: mode, from, to. */
Figure *figure_switching(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                         const Table *samples, const Table *crossing_set);

#endif
