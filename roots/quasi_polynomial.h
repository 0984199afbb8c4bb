/* The determinant of a pencil, multiplied out:
       F(lambda) = sum over terms k of p_k(lambda) exp(-lambda T_k),
   where each coefficient of p_k is a polynomial in the mode's weight. Its numbers lie in one array:
   a coefficient for each monomial, then T_k for each term. Term 0 has T = 0. */
#ifndef ROOTS_QUASI_POLYNOMIAL_H
#define ROOTS_QUASI_POLYNOMIAL_H

#include "core/arena.h"

#include <complex.h>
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

/* Sums over the powers of the weight: coefficients[term * (degree + 1) + power of lambda]. The
   delays are copied after them. */
void quasi_collapse(const QuasiShape *shape, const double *numbers, double weight,
                    double *coefficients);

/* Over a stretch of a path: value + x rate, to within remainder, for |x| <= 1. Each array holds the
   collapsed coefficients, then the delays T_k. */
typedef struct {
    double *values, *rates, *remainders;
} QuasiEnclosure;

QuasiEnclosure quasi_enclosure_new(Arena *arena, const QuasiShape *shape);

/* lambda = centre + x half, for |x| <= 1 */
typedef struct {
    double complex centre, half;
} Segment;

/* Whether F != 0 all along the segment. On the imaginary axis it is enough that one |p_k| exceeds
   the sum of the others, whatever the delays; with two terms, that is |P| != |Q|. Where no delayed
   term turns far, F is enclosed in a parallelogram. */
bool quasi_excludes_zero(const QuasiShape *shape, QuasiEnclosure enclosure, Segment segment);

/* The phase that one term gains along a segment of the imaginary axis on which it exceeds the sum
   of the others. That of F differs by less than pi. False if no term is seen to do so. */
bool quasi_leading_phase(const QuasiShape *shape, QuasiEnclosure enclosure, Segment segment,
                         double *phase);

#endif
