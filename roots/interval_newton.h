/* One step of the interval Newton method, in the form of Hansen and Sengupta. */
#ifndef ROOTS_INTERVAL_NEWTON_H
#define ROOTS_INTERVAL_NEWTON_H

#include "core/arena.h"
#include "core/interval.h"

typedef struct {
    int equations, unknowns;
    Interval *residual; /* filled by the caller: f at the centre */
    Interval *jacobian; /* and f' over the box, row after row */
    double *blur;       /* left by a step: how far rounding in f moves each unknown */
    double *middle, *inverse, *comparison;
    Interval *conditioned;
} IntervalNewton;

typedef enum {
    NEWTON_NO_ZERO,
    NEWTON_AT_MOST_ONE, /* every matrix in `jacobian` is regular */
    NEWTON_UNKNOWN,
} NewtonVerdict;

IntervalNewton interval_newton_new(Arena *arena, int equations, int unknowns);

/* Shrinks the box without losing a zero of f. `centre` lies in the box. */
NewtonVerdict interval_newton_step(const IntervalNewton *newton, const double *centre,
                                   Interval *box);

#endif
