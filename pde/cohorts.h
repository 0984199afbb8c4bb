/* Age structure: u_t + u_a = -mortality u with u(t, 0) = births, solved along characteristics.

   Those who enter a band of ages during one step form a panel, whose eight cohorts then decay by
   their own mortality. Nothing is discretised across a characteristic, so the jump between the
   history and the first births stays sharp. A step may not be longer than a band is wide. */
#ifndef PDE_COHORTS_H
#define PDE_COHORTS_H

#include "pde/past.h"

typedef struct Cohorts Cohorts;

/* Densities are kept up to `oldest_wanted` at least; older ones may be merged into a total. */
Cohorts *cohorts_new(Arena *arena, const Past *past, double tolerance, double oldest_wanted);

/* Prepares a trial of this step. */
void cohorts_begin(Cohorts *cohorts, const TimeStep *step);

/* From a block for each of the problem's inputs and for each variable's births, fills the block of
   each unknown that is a total. */
void cohorts_advance(Cohorts *cohorts, const double *const *inputs, double *const *births,
                     double *totals);

/* The error of the last advance, in units of the tolerance; and the unknown that has it. */
double cohorts_error(const Cohorts *cohorts, int *unknown);

/* The density at a time inside the step last advanced, until it is committed. */
double cohorts_density(const Cohorts *cohorts, int variable, double time, double age);

/* Moves to the end of that step, and writes the totals there among the unknowns. */
void cohorts_commit(Cohorts *cohorts, double *unknowns);

#endif
