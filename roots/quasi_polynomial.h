/* The determinant of a pencil, multiplied out:
       F(lambda) = sum over terms k of p_k(lambda) exp(-lambda T_k),
   where each coefficient of p_k is a polynomial in the mode's weight. Its numbers lie in one array:
   a coefficient for each monomial, then T_k for each term. Term 0 has T = 0. */
#ifndef ROOTS_QUASI_POLYNOMIAL_H
#define ROOTS_QUASI_POLYNOMIAL_H

#include "core/arena.h"

#include <stdbool.h>

typedef struct {
    int term, lambda_power, weight_power;
} Monomial;

typedef struct {
    Monomial *monomials;
    int monomial_count, term_count, degree;
} QuasiShape;

static inline int quasi_length(const QuasiShape *shape) {
    return shape->monomial_count + shape->term_count;
}

/* Sums over the powers of the weight: coefficients[term * (degree + 1) + power of lambda]. */
void quasi_collapse(const QuasiShape *shape, const double *numbers, double weight,
                    double *coefficients);

/* The collapsed coefficients over a stretch: value + x rate, to within remainder, for |x| <= 1. */
typedef struct {
    double *values, *rates, *remainders;
} QuasiEnclosure;

/* Whether one |p_k(i omega)| exceeds the sum of the others for all omega within `radius`. Then F
   has no zero there whatever the delays; with two terms, that is |P| != |Q|. */
bool quasi_is_lopsided(const QuasiShape *shape, QuasiEnclosure enclosure, double omega,
                       double radius);

#endif
