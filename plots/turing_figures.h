/* Figures of Turing instability. plots/rows.h explains P. A title is plain text, and may be NULL;
   so may a table that has nothing to show. */
#ifndef PLOTS_TURING_FIGURES_H
#define PLOTS_TURING_FIGURES_H

#include "core/table.h"
#include "plots/axis.h"
#include "plots/figure.h"

/* The growth rate, and the determinant if given, against the Laplacian's eigenvalue.
   samples: equilibrium, sigma, growth, determinant.
   modes:   equilibrium, mode, sigma, growth.
   bands:   equilibrium, sigma_from, sigma_to (empty for a band without end). */
Figure *figure_dispersion(Arena *arena, const char *title, const Table *samples, const Table *modes,
                          const Table *bands);

/* The edges of the band along a parameter, and where they pass the domain's modes.
   edges:    curve, P, sigma.
   critical: P, mode, sigma. */
Figure *figure_turing_band(Arena *arena, const char *title, const Table *edges,
                           const Table *critical, Span range);

#endif
