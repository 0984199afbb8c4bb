/* Solving the collocation equations of one step on one grid, by a simplified Newton method. */
#ifndef PDE_STAGES_H
#define PDE_STAGES_H

#include "pde/cohorts.h"
#include "pde/kernel_matrix.h"
#include "pde/laplacian.h"
#include "pde/newton_matrix.h"
#include "pde/step_error.h"

typedef struct {
    Arena *arena;
    const Past *past;
    Cohorts *cohorts; /* NULL without ages */
    const Grid *grid;
    const Laplacian *laplacian;
    const KernelMatrix *const *kernels; /* by kernel; the caller sets these for each step */
    BlockEvaluator rates, *averaged;    /* the last by input */
    double **inputs, **outputs;         /* of `rates`: a block for each cell */
    double *correction, *totals;        /* a block for each unknown and cell */
    int *known_lanes;                   /* by input: how many stages a delay puts before the step */
    LinearTerms linear;                 /* of the step last tried */
    ErrorScale scale;                   /* likewise */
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
                   Accuracy accuracy);

/* Improves step->rise from a first guess. With `lenient`, for a step that cannot usefully shrink,
   an unknown that rises out of nothing is not held to a relative error. */
Trial stages_solve(Stages *stages, TimeStep *step, bool lenient);

#endif
