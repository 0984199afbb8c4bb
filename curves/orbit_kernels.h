/* The Laplacian and the kernels' averages, as matrices on the functions of a profile.

   An average has a slope at the boundary, so its cosine series converges slowly. Where kernels mix
   the modes, a profile is therefore a polynomial: a sum of cos(k angle) with 2 x / length - 1 =
   cos(angle). Products are then formed as for true cosines, and the Laplacian is that of
   roots/cosine_basis.h. */
#ifndef CURVES_ORBIT_KERNELS_H
#define CURVES_ORBIT_KERNELS_H

#include "analysis/system.h"

typedef enum {
    BASIS_COSINES,
    BASIS_POLYNOMIALS,    /* Chebyshev's */
    BASIS_EIGENFUNCTIONS, /* of one level (analysis/projection.h), for a uniform solution */
} BasisKind;

/* Matrices are stored column after column. */
typedef struct {
    double *laplacian; /* NULL where it is diagonal */
    double *weights;   /* then minus that diagonal */
    double *averages;  /* for each kernel; NULL without kernels */
    double *rates;     /* of those by the parameter; NULL if they are constant */
} SpaceOperators;

typedef struct {
    BasisKind kind;
    const int *functions; /* by number, rising in even steps unless they are cosines */
    int count;
    int level; /* BASIS_EIGENFUNCTIONS */
} SpaceBasis;

/* What has been computed so far of a system's kernels. */
typedef struct OrbitKernels OrbitKernels;

/* NULL if the system has none, or after recording an error. */
OrbitKernels *kernels_new(const System *system);

/* 0 if the kernels map each cosine to a multiple of itself, and all but a few to 0, or are NULL;
   else 2 if they keep even and odd functions apart; else 1. */
int kernels_stride(const OrbitKernels *kernels);

/* That of non-uniform solutions. */
BasisKind kernels_basis(const OrbitKernels *kernels);

/* An estimate of the most by which an average magnifies a mode; at least 1. */
double kernels_norm(const OrbitKernels *kernels);

/* The least level that holds polynomials of this degree, or -1. */
int kernels_level(int degree);

/* `kernels` may be NULL for cosines. False if the matrices cannot be had to this tolerance. */
bool kernels_operators(Arena *arena, OrbitKernels *kernels, SpaceBasis basis, double parameter,
                       double tolerance, SpaceOperators *operators);

/* A sum of all the eigenfunctions of a level that has been used, as Chebyshev coefficients. */
double *kernels_polynomial(Arena *arena, const System *system, int level, const double *sum);

#endif
