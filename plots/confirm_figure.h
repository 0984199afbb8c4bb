/* The figure of measured growth rates. plots/rows.h explains P. The title may be NULL. */
#ifndef PLOTS_CONFIRM_FIGURE_H
#define PLOTS_CONFIRM_FIGURE_H

#include "core/table.h"
#include "plots/figure.h"

/* checks: [P], equilibrium, growth_predicted, growth_observed, verdict.
   sizes:  check (a row of `checks`), t, size.
   With P, the growth rates along it; otherwise each disturbance with the predicted slope. */
Figure *figure_confirmation(Arena *arena, const char *title, const Table *checks,
                            const Table *sizes);

#endif
