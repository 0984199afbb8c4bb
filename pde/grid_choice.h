/* The choice of grid during a run: refining at once, and coarsening once that has long been safe.
 */
#ifndef PDE_GRID_CHOICE_H
#define PDE_GRID_CHOICE_H

#include "pde/history_survey.h"
#include "pde/kernel_matrix.h"
#include "pde/stages.h"

typedef struct {
    int cells; /* 0 for a choice by the tolerance */
    double tolerance, duration;
    bool unchecked; /* say nothing if the cells miss the tolerance */
} GridRequest;

typedef struct {
    Context *context;
    Arena *arena;
    const Problem *problem;
    GridRequest request;
    double tolerance;    /* for the estimated error */
    double kernel_share; /* of the domain, that the widest kernel averages over */
    int rung, top_rung;
    Ladder ladder; /* a fixed grid takes the place of rung 0 */
    const KernelMatrix **kernels[TOP_RUNG + 1][KERNEL_FORMS];
    /* The highest rung needed in the last `calm_steps`, and how many of those allow coarsening. */
    int recent_need, calm_steps, patience;
    bool coarsened;
    bool opening; /* no step so far has had cells to spare */
    Shortfall shortfall;
} GridChoice;

/* Gives the past its grid, and lives in the past's arena. */
GridChoice *grid_choice_new(Context *context, Past *past, GridRequest request);

const Grid *grid_choice_current(GridChoice *choice);

/* The kernels' matrices for a step on that grid. NULL after recording an error. */
const KernelMatrix *const *grid_choice_kernels(GridChoice *choice, const TimeStep *step);

/* Whether a solved step was on a fine enough grid. Either way, the grid may then be another. */
bool grid_choice_review(GridChoice *choice, const Stages *stages, const TimeStep *step);

/* Tells the context of a shortfall. */
void grid_choice_report(const GridChoice *choice, int most_cells);

#endif
