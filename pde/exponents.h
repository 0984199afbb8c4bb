/* Resolving sampled signals into growing and decaying oscillations, by the matrix pencil. */
#ifndef PDE_EXPONENTS_H
#define PDE_EXPONENTS_H

#include "core/arena.h"

#include <complex.h>

/* Signals that share their exponents: sample k of signal i is values[k * signal_count + i]. */
typedef struct {
    const double *values;
    int signal_count, sample_count;
    double spacing;
    int most_terms; /* that the fit allows for, a conjugate pair as two */
} Samples;

/* Among the terms c exp(lambda t) that are not negligible at the end, the lambda with the largest
   real part, and with an imaginary part that is not negative. A constant is no term. NaN if there
   is none. */
double complex exponents_dominant(Arena *arena, Samples samples);

#endif
