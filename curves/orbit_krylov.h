/* Krylov methods for operators that are the identity or zero, plus a compact part. */
#ifndef CURVES_ORBIT_KRYLOV_H
#define CURVES_ORBIT_KRYLOV_H

#include "core/arena.h"

#include <complex.h>
#include <stdbool.h>

enum { KRYLOV_MOST_VECTORS = 600 };

/* Embed as the first member of a struct that holds the data. */
typedef struct LinearMap {
    void (*apply)(struct LinearMap *self, const double *x, double *y);
    int size;
} LinearMap;

/* GMRES that keeps its space, so that further right-hand sides cost few steps. */
typedef struct {
    Arena *arena;
    LinearMap *map;
    double *directions[KRYLOV_MOST_VECTORS];
    double *images[KRYLOV_MOST_VECTORS];   /* orthonormal: map(directions) = images * triangle */
    double *triangle[KRYLOV_MOST_VECTORS]; /* by column */
    int count;
} KrylovSolver;

KrylovSolver *krylov_solver_new(Arena *arena, LinearMap *map);

/* Reduces the residual by the factor `reduction`, and overwrites b with what is left of it. */
bool krylov_solve(KrylovSolver *solver, double *b, double reduction, double *x);

typedef struct EigenProblem {
    LinearMap map;
    /* The residual at which this Ritz value is good enough; rank 0 has the largest modulus. */
    double (*allowance)(const struct EigenProblem *self, double complex value, int rank);
    /* What krylov_eigenvalues has built: */
    double **basis, **hessenberg;
    int dimension;
} EigenProblem;

/* Arnoldi's method, until every Ritz value is within its allowance. Gives them in falling modulus,
   or NULL. *dimension is where to test first, and becomes the number of values. */
double complex *krylov_eigenvalues(Arena *arena, EigenProblem *problem, int *dimension);

/* The eigenvector for one of those values: its real part, then its imaginary part. */
double *krylov_eigenvector(Arena *arena, const EigenProblem *problem, double complex value);

/* The place of the one among `count` > 0 values that is nearest to the target. */
int nearest_value(const double complex *values, int count, double complex target);

/* An allowance for a value that lies `gap` from the line between stable and unstable, relative to
   the size of the spectrum: enough to be sure of its side, and sharp close to the line. */
double krylov_side_allowance(double gap, double finest);

#endif
