/* Figures of equilibria and their spectra. plots/rows.h explains P and VARS. A title is plain text,
   and may be NULL; so may a table that has nothing to show. A span {0, 0} is fitted to the data. */
#ifndef PLOTS_EQUILIBRIUM_FIGURES_H
#define PLOTS_EQUILIBRIUM_FIGURES_H

#include "core/table.h"
#include "plots/axis.h"
#include "plots/figure.h"

/* The roots and their conjugates, a panel for each equilibrium.
   roots: equilibrium, mode, re, im, multiplicity. */
Figure *figure_spectrum(Arena *arena, const char *title, const Table *roots);

/* curves:     curve, variable (0 or 1: whose rate vanishes), and the two VARS.
   equilibria: equilibrium, VARS, stability. */
Figure *figure_nullclines(Arena *arena, const char *title, const Table *curves,
                          const Table *equilibria, Span x, Span y);

/* The rate of a model's only variable.
   samples:    curve, the variable, rate.
   equilibria: as above. */
Figure *figure_rate(Arena *arena, const char *title, const Table *samples, const Table *equilibria,
                    Span x);

/* samples: P, R0, equilibrium, curve.
   thresholds: P. */
Figure *figure_r0(Arena *arena, const char *title, const Table *samples, const Table *thresholds,
                  Span range);

/* A panel for each of the first four variables.
   branches: curve, P, VARS, stability, event. */
Figure *figure_branches(Arena *arena, const char *title, const Table *branches, Span range);

#endif
