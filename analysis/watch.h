/* Guards a step in the free parameters against passing over a narrow feature of the model's
   formulas, such as the peak of exp(-((p - 3)/0.001)^2), which no sample would show. */
#ifndef ANALYSIS_WATCH_H
#define ANALYSIS_WATCH_H

#include "analysis/system.h"

/* Steps shorter than this, on a parameter's chart, are not watched. */
#define WATCH_RESOLUTION 1e-6

typedef struct {
    Evaluator from, to;
    IntervalEvaluator between, half;
} Watch;

Watch watch_new(const System *system);

/* Whether each function of the parameters alone stays near what the two ends of the step show. */
bool watch_allows(const Watch *watch, const double *from, const double *to);

#endif
