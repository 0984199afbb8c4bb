/* A kernel's weighted average, as a matrix on a grid.

   It is a Galerkin projection: a kernel cut off at the boundary gives averages with a slope there,
   which sampling at the cells would alias into every mode. */
#ifndef PDE_KERNEL_MATRIX_H
#define PDE_KERNEL_MATRIX_H

#include "models/model.h"
#include "pde/grid.h"

typedef enum {
    KERNEL_BY_COSINES,  /* a full matrix */
    KERNEL_BY_STENCILS, /* a band as wide as the kernel; it loses the top quarter of the modes */
    KERNEL_FORMS
} KernelForm;

typedef struct KernelMatrix KernelMatrix;

/* NULL after recording an error. */
const KernelMatrix *kernel_matrix_new(Context *context, Arena *arena, const Model *model,
                                      int kernel, const Grid *grid, KernelForm form);

/* Replaces a block for each cell by its average. A `steep` profile (grid.h) needs stencils. */
void kernel_matrix_apply(const KernelMatrix *matrix, bool steep, double *blocks);

/* The largest share of the domain that any of the model's kernels averages over. */
double kernel_matrix_band_share(Arena *arena, const Model *model);

#endif
