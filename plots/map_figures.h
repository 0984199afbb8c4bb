/* Figures in the plane of two parameters, P across and Q up; plots/rows.h explains P and Q. A title
   is plain text, and may be NULL; so may a table that has nothing to show. */
#ifndef PLOTS_MAP_FIGURES_H
#define PLOTS_MAP_FIGURES_H

#include "core/table.h"
#include "plots/axis.h"
#include "plots/figure.h"

typedef struct {
    Span p, q; /* the window */
    /* P, Q, stability (stable, unstable, critical, none or undecided) at p_count * q_count evenly
       spaced points, P being the slow index. NULL for no shading. */
    const Table *grid;
    int p_count, q_count;
    /* For a figure of switching curves: all curves of the map, as figure_map takes them, so that
       the ends of equilibria are drawn too. May be NULL. */
    const Table *all_curves;
    bool interior; /* the grid looks at interior equilibria only */
} MapPlane;

/* curves: curve, kind, mode, P, Q, criticality, label. The kinds are hopf, turing, fold,
   transcritical, limit, edge (of the set I_n) and zero (of the expression in `label`). events:
   event, P, Q. */
Figure *figure_map(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                   const Table *events);

/* F(omega), whose negative part is the crossing set.
   samples:      mode, omega, F.
   crossing_set: mode, from, to. */
Figure *figure_crossing_set(Arena *arena, const char *title, const Table *samples,
                            const Table *crossing_set);

/* With arrows towards the side that has more unstable roots. Unless `samples` is NULL, the figure
   above stands beside the curves.
   curves: curve, mode, P, Q, unstable_side (left or right, going down the rows). */
Figure *figure_switching(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                         const Table *samples, const Table *crossing_set);

#endif
