/* The choice of grid during a run: refining at once, and coarsening when that has long been safe.
 */
#ifndef PDE_GRID_CHOICE_H
#define PDE_GRID_CHOICE_H

#include "pde/resolution.h"

enum { TOP_RUNG = 22, TOP_RUNG_WITH_KERNELS = 15 };

typedef struct {
    Context *context;
    Arena *arena;
    const Problem *problem;
    double tolerance, slowest_rate;
    bool fixed;
    int rung, top_rung;
    Grid *grids[TOP_RUNG + 1]; /* made when first used; a fixed one is on rung 0 */
    const double **kernels[TOP_RUNG + 1];
    /* The highest rung needed in the last `calm_steps`, and how many of those allow coarsening. */
    int recent_need, calm_steps, patience;
    bool coarsened;
    bool opening; /* no step so far has had cells to spare */
    /* The worst error that no finer grid could remove. */
    double shortfall, shortfall_time;
    int shortfall_unknown;
} GridChoice;

/* `cells` is 0 for a choice by the tolerance. Gives the past its grid. */
GridChoice *grid_choice_new(Context *context, Arena *arena, Past *past, int cells, double tolerance,
                            double slowest_rate);

/* Counts it as a shortfall if the history has detail that fixed cells would never show. */
void grid_choice_check_history(GridChoice *choice, const Past *past);
void grid_choice_free(GridChoice *choice);

const Grid *grid_choice_current(GridChoice *choice);

/* The kernels' matrices on that grid. NULL after recording an error. */
const double *const *grid_choice_kernels(GridChoice *choice);

/* Whether a solved step was on a fine enough grid. Either way, the grid may then be another. */
bool grid_choice_review(GridChoice *choice, const Stages *stages, const TimeStep *step);

#endif
