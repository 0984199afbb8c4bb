/* Measuring a run's true error, against a second run with a much tighter tolerance beside it. */
#ifndef PDE_SHADOW_H
#define PDE_SHADOW_H

#include "pde/integrator.h"

typedef struct {
    Integrator *run;
    const TimeStep *step;
    RunSettings settings; /* of the run that is checked */
    double error, error_time;
    int error_variable;
    double first_miss; /* the time at which the error first exceeded the tolerance, or 0 */
} Shadow;

/* The arguments are those of the run to check. These two return false after recording an error. */
bool shadow_start(Context *context, Shadow *shadow, const Model *model, RunSettings settings);
bool shadow_follow(Shadow *shadow, const TimeStep *step);

/* Tells the context the error; one beyond the tolerance leaves the result undecided. */
void shadow_close(Context *context, Shadow *shadow);

#endif
