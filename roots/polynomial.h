/* Real polynomials, with coefficients in rising powers. */
#ifndef ROOTS_POLYNOMIAL_H
#define ROOTS_POLYNOMIAL_H

#include "core/mp.h"

#include <stdbool.h>

/* The positive roots, largest first. Returns how many, or -1 on failure. */
int polynomial_positive_roots(const double *coefficients, int degree, double *roots);

/* The value at x, and in *size the sum of the terms' absolute values. */
double polynomial_value(const double *coefficients, int degree, double x, double *size);
double complex polynomial_complex_value(const double *coefficients, int degree, double complex z);

/* The derivative of this order at x; order 0 is the value. */
void mp_polynomial_value(mpfr_ptr value, mpfr_srcptr coefficients, int degree, int order,
                         mpfr_srcptr x, mpfr_ptr spare);
void mp_polynomial_complex_value(mpc_ptr value, mpfr_srcptr coefficients, int degree, mpc_srcptr z);

/* Newton's method for a simple root of the derivative of this order. */
bool mp_polynomial_refine(Arena *scratch, mpfr_srcptr coefficients, int degree, int order,
                          mpfr_ptr x);

#endif
