#include "core/bracket.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum { MOST_ITERATIONS = 120 };

static double value_for_gsl(double at, void *function) {
    Reading reading;
    return ((Function1 *)function)->read(function, at, &reading) ? reading.value : NAN;
}

bool bracket_zero(Function1 *function, Interval range, double *at) {
    gsl_function wrapped = {value_for_gsl, function};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    bool working =
        solver && gsl_root_fsolver_set(solver, &wrapped, range.low, range.high) == GSL_SUCCESS;
    const double tolerance =
        1e-13 * interval_width(range) + 4 * DBL_EPSILON * interval_magnitude(range);
    *at = interval_middle(range);
    for (int i = 0; working && i < MOST_ITERATIONS; i++) {
        working = gsl_root_fsolver_iterate(solver) == GSL_SUCCESS;
        *at = gsl_root_fsolver_root(solver);
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= tolerance)
            break;
    }
    if (solver)
        gsl_root_fsolver_free(solver);
    return working;
}
