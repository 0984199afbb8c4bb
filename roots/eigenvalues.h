/* Eigenvalues of a real matrix, by GSL. */
#ifndef ROOTS_EIGENVALUES_H
#define ROOTS_EIGENVALUES_H

#include "core/arena.h"

#include <complex.h>
#include <stdbool.h>

bool eigenvalues_real(Arena *scratch, int size, const double *matrix, double complex *values);

/* The largest modulus; infinite if the matrix is not finite or the iteration fails. */
double eigenvalues_radius(Arena *scratch, int size, const double *matrix);

#endif
