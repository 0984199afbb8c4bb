/* The Laplacian and the kernels' averages on a finite set of functions of space, and the Galerkin
   pencil that they give. A constant is its own average, so mode 0 feeds no other: its roots are
   those of the system's own pencil, and all others are those of the functions from 1 on. */
#ifndef ANALYSIS_PROJECTION_H
#define ANALYSIS_PROJECTION_H

#include "analysis/coupling.h"
#include "analysis/system.h"
#include "roots/cosine_basis.h"

typedef struct {
    int count, kernel_count;
    int *modes;      /* for each function: its cosine, or a higher one of the same parity */
    double *weights; /* its Laplacian eigenvalue, in units of (pi / length)^2 */
    double *kernels; /* [(kernel * count + m) * count + n] */
} Projection;

/* Each level has some 1.4 times the functions of the one before. */
enum { LEVEL_COUNT = 10 };

typedef struct Level {
    CosineBasis basis;
    Projection whole; /* kept unless it depends on the parameter */
} Level;

/* The modes first, first + stride ..., which are coupled to no others; with stride 0, one mode. */
typedef struct {
    int first, stride;
} ModeFamily;

int projection_degree(int level);

/* All the functions of a level, whose basis is system->coupling->levels[level].basis from then on.
   False after recording an error. */
bool projection_of_level(Arena *arena, const System *system, int level, double parameter,
                         Projection *projection);

Projection projection_new(Arena *arena, int count, int kernel_count);
Projection projection_select(Arena *arena, const Projection *whole, const bool *chosen);
Projection projection_of_family(Arena *arena, const Projection *whole, ModeFamily family);

/* The sum over the kernels of |K_mn| + |K_nm|. */
double projection_link(const Projection *projection, int m, int n);

/* The unknown of variable i in function m is number m * system->shape.size + i. */
PencilShape projection_shape(const System *system, const Projection *projection);

/* The entries for the coupling's numbers. They are for the weight of the first function's mode
   (1 for mode 0), so that a family takes the place of that mode wherever pencils are searched. */
void projection_assemble(const System *system, const Projection *projection, const double *numbers,
                         double *entries);

/* entries += the terms B_kj K_k alone, for other kernel matrices of the same size */
void projection_add_averages(const System *system, const Projection *projection,
                             const double *numbers, const double *kernels, double *entries);

/* How far the entries may be off, given that for the numbers. */
void projection_errors(const System *system, const Projection *projection, const double *numbers,
                       const double *number_errors, double *errors);

Pencil projection_pencil(Arena *arena, const System *system, const Projection *projection,
                         const double *numbers, const double *number_errors);

/* After pencil_evaluate next to a simple root: q and p, with p Delta' q = 1. */
void projection_eigenvectors(const Pencil *pencil, const Determinant *f, double complex *q,
                             double complex *p);

/* Likewise: the mode n >= 1 with the largest share of q, over the model's own variables. */
int projection_dominant_mode(const System *system, const Projection *projection,
                             const Pencil *pencil);

#endif
