/* The second derivative in x, of all the stages at once. */
#ifndef PDE_LAPLACIAN_H
#define PDE_LAPLACIAN_H

#include "pde/grid.h"

typedef struct Laplacian Laplacian;

const Laplacian *laplacian_new(Arena *arena, const Grid *grid);

/* `in` and `out` have a block for each cell. A `steep` profile (grid.h) gets central differences,
   and any other the derivative of its cosine series. */
void laplacian_apply(const Laplacian *laplacian, bool steep, const double *in, double *out);

#endif
