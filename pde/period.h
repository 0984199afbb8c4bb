/* Finding a period from the returns of a log to a Poincare section. */
#ifndef PDE_PERIOD_H
#define PDE_PERIOD_H

#include "pde/step_log.h"

/* A run has settled once it has less than this left to go, relative to its size or amplitude. */
#define SETTLED_DRIFT 1e-4

/* From the changes over two equal stretches, `earlier` and `later`, all that is to come from the
   start of the second, if they go on shrinking in that ratio. Infinite if they do not shrink. */
double drift_to_come(double earlier, double later);

typedef struct {
    double period; /* 0 if the run has not settled on one */
    double drift;  /* how far from the cycle it may be, relative to the amplitude */
} PeriodEstimate;

/* Variables that are `ignored` play no part. */
PeriodEstimate period_find(Arena *arena, const StepLog *steps, const bool *ignored,
                           double tolerance);

#endif
