/* The window and the shading of a figure in two parameters, P across and Q up. */
#ifndef PLOTS_MAP_PLANE_H
#define PLOTS_MAP_PLANE_H

#include "core/table.h"
#include "plots/axis.h"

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

#endif
