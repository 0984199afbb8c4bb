/* Counting unstable roots from the multiplied-out determinant alone. That is 5 to 50 times quicker
   than roots/count.h, but gives up wherever a root is near the axis or the terms cancel. */
#ifndef ROOTS_QUASI_COUNT_H
#define ROOTS_QUASI_COUNT_H

#include "roots/quasi_polynomial.h"

/* The number of roots with Re lambda > 0, spurious ones included, or -1. `values` and `errors` are
   as quasi_collapse leaves them. */
int quasi_count_unstable(const QuasiShape *shape, const double *values, const double *errors);

#endif
