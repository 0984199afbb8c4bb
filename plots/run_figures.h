/* Figures of a simulation. plots/rows.h explains VARS. A title is plain text, and may be NULL. */
#ifndef PLOTS_RUN_FIGURES_H
#define PLOTS_RUN_FIGURES_H

#include "core/table.h"
#include "plots/figure.h"

/* series: t, VARS.
   orbit:  t, VARS, and for a lone variable `delayed`, its value `delay` earlier.
   field:  t, x or age, VARS, on an even grid with t changing slowest. */
typedef struct {
    const Table *series, *orbit, *field;
    double delay;
    bool averaged;    /* the series are means over space */
    const bool *aged; /* by variable: whether it has ages, so that its series is a total */
} RunTables;

/* The variables against time. With `portrait`, the phase portrait stands beside them. */
Figure *figure_run_series(Arena *arena, const char *title, RunTables run, bool portrait);

/* The first two variables against each other, or the only one against its past. */
Figure *figure_run_portrait(Arena *arena, const char *title, RunTables run);

/* The field in colour, or as surfaces. */
Figure *figure_run_map(Arena *arena, const char *title, RunTables run);
Figure *figure_run_surface(Arena *arena, const char *title, RunTables run);

#endif
