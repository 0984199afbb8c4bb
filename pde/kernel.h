/* A kernel's weighted average, as a matrix on a grid. */
#ifndef PDE_KERNEL_H
#define PDE_KERNEL_H

#include "models/model.h"
#include "pde/grid.h"

/* The Galerkin projection onto the grid's cosines. A kernel cut off at the boundary gives averages
   with a slope there, which sampling at the cells would alias into every mode. NULL after
   recording an error. */
const double *kernel_matrix(Context *context, Arena *arena, const Model *model, int kernel,
                            const Grid *grid);

#endif
