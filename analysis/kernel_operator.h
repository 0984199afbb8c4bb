/* A kernel's average as a matrix: K_mn is the mean over x of function m times the average of
   function n. */
#ifndef ANALYSIS_KERNEL_OPERATOR_H
#define ANALYSIS_KERNEL_OPERATOR_H

#include "analysis/system.h"
#include "roots/cosine_basis.h"

/* `kernel` is one of the model's, and `parameter` the value of the free one, if any. `matrix` comes
   zeroed. False after recording an error. */
bool kernel_operator(const System *system, int kernel, double parameter, const CosineBasis *basis,
                     double *matrix);

#endif
