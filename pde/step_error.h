/* How large an error a step may have, and how large a one it has.

   Errors are relative to each unknown's own size, in each cell, so a population that dips to 1e-10
   keeps its digits and its sign. A disturbance smaller than the tolerance is still followed to
   three digits or more of itself: it may be what the run grows from, and long implicit steps
   would damp it. */
#ifndef PDE_STEP_ERROR_H
#define PDE_STEP_ERROR_H

#include "pde/stages.h"

/* Fill stages->rounding from the linearisation, and then stages->strictness from the step. */
void step_error_find_rounding(const Stages *stages, const TimeStep *step);
void step_error_find_strictness(const Stages *stages, const TimeStep *step);

/* The last Chebyshev coefficient in time, in units of the allowed error, where that is largest. */
double step_error(const Stages *stages, const TimeStep *step, bool lenient, int *unknown);

#endif
