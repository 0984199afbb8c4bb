/* Measuring, in a nonlinear run, how a small disturbance of an equilibrium grows or decays. */
#ifndef PDE_GROWTH_H
#define PDE_GROWTH_H

#include "models/model.h"

#include <complex.h>

typedef struct {
    double complex exponent; /* growth rate + i frequency */
    int mode;
} Growth;

typedef struct {
    Growth growth;      /* the fastest; its exponent is NaN if none could be made out */
    double uncertainty; /* of the growth rate: its change on a shorter part of the run */
    /* The relative size of the disturbance in the fastest mode, at even times. */
    double *sizes, duration;
    int size_count;
} Measurement;

/* The model comes from model_bind. `expected` only sets the length of the run, the size of the
   disturbance and the spacing of the samples; the fit does not start from it. The modes from 0 to
   `top_mode` are disturbed and measured. False after recording an error. */
bool growth_measure(Context *context, const Model *model, const double *equilibrium,
                    Growth expected, int top_mode, Measurement *measurement);

typedef enum { VERDICT_AGREES, VERDICT_DIFFERS, VERDICT_UNDECIDED } Verdict;

/* `roots` are the rightmost ones, the first of them furthest right. Any that ties with the first
   may be the one observed; *match is the nearest of those. */
Verdict growth_compare(const Measurement *measurement, const Growth *roots, int count, int *match);

/* How many digits of its growth rate or frequency are worth printing, up to `most`. */
int growth_digits(const Measurement *measurement, double value, int most);

/* 1 or -1 as the disturbance grew or decayed; 0 if the run cannot tell. */
int growth_sign(const Measurement *measurement);

#endif
