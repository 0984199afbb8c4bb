/* Eigenvalues and eigenvectors, by LAPACK. */
#ifndef ROOTS_EIGENVALUES_H
#define ROOTS_EIGENVALUES_H

#include "core/arena.h"

#include <complex.h>
#include <stdbool.h>

bool eigenvalues_real(Arena *scratch, int size, const double *matrix, double complex *values);

/* The same, overwriting the matrix. */
bool eigenvalues_in_place(int size, double *matrix, double complex *values);

/* The largest modulus; infinite if the matrix is not finite or the iteration fails. */
double eigenvalues_radius(Arena *scratch, int size, const double *matrix);

/* The eigenvalues in falling order. The matrix is replaced by its eigenvectors, as rows. */
bool eigenvalues_symmetric(Arena *scratch, int size, double *matrix, double *values);

/* Replaces the matrix by its left eigenvectors, as rows. */
bool eigenvalues_left_vectors(Arena *scratch, int size, double complex *matrix);

#endif
