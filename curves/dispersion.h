/* The curves in the figures of Turing instability. */
#ifndef CURVES_DISPERSION_H
#define CURVES_DISPERSION_H

#include "analysis/arc.h"
#include "analysis/query.h"

typedef struct {
    Table *samples; /* equilibrium, sigma, growth (the largest Re lambda), determinant (at 0) */
    Table *modes;   /* equilibrium, mode, sigma, growth: at the domain's own modes */
} Dispersion;

/* Up to somewhat beyond the last band and the last mode that can be unstable. */
Dispersion dispersion_relation(const Query *query, EquilibriumList list);

/* curve, P, sigma: the edges of the Turing bands along the parameter */
Table *dispersion_band_edges(const Query *query, ArcList arcs);

#endif
