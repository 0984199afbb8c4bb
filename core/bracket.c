#include "core/bracket.h"

#include <gsl/gsl_roots.h>
#include <stddef.h>

enum { MOST_ITERATIONS = 120 };

typedef struct {
    Function1 *function;
    int calls;
    double at_first_end;
    bool failed;
} Bracket;

/* GSL would call its error handler for a value that is not finite, and for ends of one sign. So it
   is given a zero instead, at which it stops. */
static double value_for_gsl(double at, void *data) {
    Bracket *bracket = data;
    Reading reading = {0};
    if (bracket->failed || !bracket->function->read(bracket->function, at, &reading) ||
        !isfinite(reading.value))
        bracket->failed = true;
    else if (++bracket->calls == 1)
        bracket->at_first_end = reading.value;
    else if (bracket->calls == 2)
        bracket->failed =
            reading.value * copysign(1, bracket->at_first_end) > 0 && bracket->at_first_end != 0;
    return bracket->failed ? 0 : reading.value;
}

bool bracket_zero(Function1 *function, Interval range, double *at) {
    *at = interval_middle(range);
    if (range.low > range.high)
        return false;
    Bracket bracket = {.function = function};
    gsl_function wrapped = {value_for_gsl, &bracket};
    max_align_t state[gsl_root_fsolver_brent->size / sizeof(max_align_t) + 1];
    gsl_root_fsolver solver = {.type = gsl_root_fsolver_brent, .state = state};
    gsl_root_fsolver_set(&solver, &wrapped, range.low, range.high);
    const double tolerance =
        1e-13 * interval_width(range) + 4 * DBL_EPSILON * interval_magnitude(range);
    for (int i = 0; !bracket.failed && i < MOST_ITERATIONS; i++) {
        gsl_root_fsolver_iterate(&solver);
        if (!bracket.failed)
            *at = solver.root;
        if (solver.x_upper - solver.x_lower <= tolerance)
            break;
    }
    return !bracket.failed;
}
