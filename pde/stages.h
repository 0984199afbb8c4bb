/* Solving the collocation equations of one step on one grid, by a simplified Newton method. */
#ifndef PDE_STAGES_H
#define PDE_STAGES_H

#include "pde/cohorts.h"
#include "pde/newton_matrix.h"

typedef struct {
    double tolerance;
    double finest; /* the relative size below which motion is no longer followed */
} Accuracy;

typedef struct {
    Arena *arena;
    const Past *past;
    Cohorts *cohorts; /* NULL without ages */
    const Grid *grid;
    const double *const *kernels; /* their matrices on this grid */
    Accuracy accuracy;
    BlockEvaluator rates, linearisation, *averaged; /* the last by input */
    double **inputs, **outputs;                     /* of `rates`: a block for each cell */
    double **middle_inputs, **linear;               /* of `linearisation`: a value for each cell */
    double *correction, *totals;
    double *rounding;   /* by unknown and cell: the error that arithmetic alone causes in a step */
    double *strictness; /* by unknown and cell: one over the error allowed */
    int *known_lanes;   /* by input: how many stages a delay puts before the step */
    bool *steep;        /* by unknown */
    NewtonMatrix matrix;
} Stages;

typedef enum { TRIAL_SOLVED, TRIAL_DIVERGED, TRIAL_NOT_FINITE } TrialKind;

typedef struct {
    TrialKind kind;
    double error; /* of a solved step, in units of what is allowed */
    int culprit;  /* the unknown with that error, or the one at fault */
    int iterations;
} Trial;

Stages *stages_new(Arena *parent, const Past *past, Cohorts *cohorts, const Grid *grid,
                   const double *const *kernels, Accuracy accuracy);

/* Improves step->rise from a first guess. With `lenient`, for a step that cannot usefully shrink,
   an unknown that rises out of nothing is not held to a relative error. */
Trial stages_solve(Stages *stages, TimeStep *step, bool lenient);

/* The rate at which an unknown near 0 would grow by itself in the last step solved, where that is
   fastest, taking no account of delays. */
double stages_own_growth(const Stages *stages, int unknown);

#endif
