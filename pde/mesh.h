/* The choice of grid during a run: refining at once, and coarsening when that has long been safe.
 */
#ifndef PDE_MESH_H
#define PDE_MESH_H

#include "pde/resolution.h"

enum { MESH_TOP_RUNG = 22, MESH_TOP_RUNG_WITH_KERNELS = 15 };

typedef struct {
    Context *context;
    Arena *arena;
    const Problem *problem;
    double tolerance, slowest_rate;
    bool fixed;
    int rung, top_rung;
    Grid *grids[MESH_TOP_RUNG + 1]; /* made when first used; a fixed one is on rung 0 */
    const double **kernels[MESH_TOP_RUNG + 1];
    /* The highest rung needed in the last `calm_steps`, and how many of those allow coarsening. */
    int recent_need, calm_steps, patience;
    bool coarsened;
    bool opening; /* no step so far has had cells to spare */
    /* The worst error that no finer grid could remove. */
    double shortfall, shortfall_time;
    int shortfall_unknown;
} Mesh;

/* `cells` is 0 for a choice by the tolerance. Gives the past its grid. */
Mesh *mesh_new(Context *context, Arena *arena, Past *past, int cells, double tolerance,
               double slowest_rate);

/* Counts it as a shortfall if the history has detail that fixed cells would never show. */
void mesh_check_history(Mesh *mesh, const Past *past);
void mesh_free(Mesh *mesh);

const Grid *mesh_grid(Mesh *mesh);

/* The kernels' matrices on that grid. NULL after recording an error. */
const double *const *mesh_kernels(Mesh *mesh);

/* Whether a solved step was on a fine enough grid. Either way, the grid may then be another. */
bool mesh_review(Mesh *mesh, const Stages *stages, const TimeStep *step);

#endif
