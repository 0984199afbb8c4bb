/* The times at which the kink between the history and the solution comes back. */
#ifndef PDE_KINKS_H
#define PDE_KINKS_H

#include "pde/problem.h"

/* Sums of delays and of the widths of age bands, rising, and ending with infinity. Each lag in the
   sum smooths the kink by one order. Where there are very many, the smoother ones are left to the
   control of the step. */
const double *kinks_list(Arena *arena, const Problem *problem);

#endif
