/* Age structure: u_t + u_a = -mortality u with u(t, 0) = births, solved along characteristics, in
   each cell. Nothing is discretised across a characteristic, so the jump between the history and
   the first births stays sharp. A step may not be longer than a band is wide. */
#ifndef PDE_COHORTS_H
#define PDE_COHORTS_H

#include "pde/past.h"

typedef struct Cohorts Cohorts;

/* Starts from the history, on its grid. Densities are kept up to `oldest_wanted` at least; older
   ones may be merged into a total. NULL after recording an error. */
Cohorts *cohorts_new(Context *context, const Past *past, double tolerance, double oldest_wanted);

/* Only between steps. */
void cohorts_set_grid(Cohorts *cohorts, const Grid *grid);

/* In each cell, an unknown that is a total, at the start of the next step. */
void cohorts_total(const Cohorts *cohorts, int unknown, double *values);

/* A band's profile in each cell, at that same time. */
const AgeProfile *cohorts_profiles(const Cohorts *cohorts, int band);

/* Prepares a trial of this step. */
void cohorts_begin(Cohorts *cohorts, const TimeStep *step);

/* From the problem's inputs and each variable's births, fills in the unknowns that are totals. All
   have a block for each cell. */
void cohorts_advance(Cohorts *cohorts, const double *const *inputs, double *const *births,
                     double *totals);

/* The error of the last advance, in units of the tolerance; and the unknown that has it. */
double cohorts_error(const Cohorts *cohorts, int *unknown);

/* The density's mean over space, at a time inside the step last advanced, until it is committed. */
double cohorts_density(const Cohorts *cohorts, int variable, double time, double age);

/* Moves to the end of that step. */
void cohorts_commit(Cohorts *cohorts);

#endif
