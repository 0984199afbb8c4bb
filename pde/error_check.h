/* Measuring a run's true error, against a second run with a much tighter tolerance beside it. */
#ifndef PDE_ERROR_CHECK_H
#define PDE_ERROR_CHECK_H

#include "pde/integrator.h"

typedef struct {
    Integrator *run;
    const TimeStep *step;
    RunSettings settings; /* of the run that is checked */
    double error, error_time;
    int error_variable;
    double first_miss; /* the time at which the error first exceeded the tolerance, or 0 */
} ErrorCheck;

/* The arguments are those of the run to check. These two return false after recording an error. */
bool error_check_start(Context *context, ErrorCheck *check, const Model *model,
                       RunSettings settings);
bool error_check_follow(ErrorCheck *check, const TimeStep *step);

/* Tells the context the error; one beyond the tolerance leaves the result undecided. */
void error_check_close(Context *context, ErrorCheck *check);

#endif
