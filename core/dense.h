/* Linear algebra for the inner loops, whose matrices mostly have two to four rows: there a call
   into GSL or LAPACK costs several times the arithmetic. Matrices are stored row after row. */
#ifndef CORE_DENSE_H
#define CORE_DENSE_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>

/* |z| without hypot's care for overflow, which costs more than the rest of a 2 x 2 inverse */
static inline double modulus(double complex z) {
    const double square = creal(z) * creal(z) + cimag(z) * cimag(z);
    return square > 1e-300 && square < 1e300 ? sqrt(square) : cabs(z);
}

static inline double dense_dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double dense_squared_distance(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/* y += factor x */
void dense_add_multiple(int count, double factor, const double *x, double *y);
void dense_add_complex_multiple(int count, double complex factor, const double complex *x,
                                double complex *y);

/* c += a b, where a has `rows` rows and `inner` columns. Its zeros cost nothing. */
void dense_add_product(int rows, int inner, int columns, const double *a, const double *b,
                       double *c);
void dense_add_complex_product(int rows, int inner, int columns, const double complex *a,
                               const double complex *b, double complex *c);

/* Solves A X = B for `count` right-hand sides, leaving X in the first rows of B. With more rows
   than columns it satisfies the pivot rows. Returns the sign of their determinant, or 0 if the
   rank is too low. Overwrites A. */
int dense_solve(int rows, int columns, double *a, double *b, int count);

/* Replaces the matrix by its inverse, and gives the logarithm of its determinant if that is
   wanted. False if it is singular. */
bool dense_invert(int size, double complex *a, double complex *log_determinant);

/* For a matrix with no positive entry off the diagonal: whether it is a regular M-matrix. That is
   diagonal dominance after the best scaling of the variables. Overwrites the matrix. */
bool dense_is_m_matrix(int size, double *a);

#endif
