/* How large an error a step may have, and how large a one it has.

   Errors are relative to each unknown's own size, in each cell, so a population that dips to 1e-10
   keeps its digits and its sign. A disturbance smaller than the tolerance is still followed to
   three digits or more of itself: it may be what the run grows from, and long implicit steps
   would damp it. */
#ifndef PDE_STEP_ERROR_H
#define PDE_STEP_ERROR_H

#include "pde/linear_terms.h"
#include "pde/step.h"

typedef struct {
    double tolerance;
    double finest; /* the relative size below which motion is no longer followed */
} Accuracy;

typedef struct {
    const LinearTerms *linear;
    Accuracy accuracy;
    double *rounding;   /* by unknown and cell: the error that arithmetic alone causes in a step */
    double *strictness; /* by unknown and cell: one over the error allowed */
} ErrorScale;

ErrorScale step_error_scale_new(Arena *arena, const LinearTerms *linear, Accuracy accuracy);

/* Fill `rounding` from the linearisation, and then `strictness` from the step. */
void step_error_find_rounding(const ErrorScale *scale, const TimeStep *step);
void step_error_find_strictness(const ErrorScale *scale, const TimeStep *step);

/* The last Chebyshev coefficient in time, in units of the allowed error, where that is largest. */
double step_error(const ErrorScale *scale, const TimeStep *step, bool lenient, int *unknown);

#endif
