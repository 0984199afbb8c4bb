/* A model as the integrator sees it: unknowns, and programs for their rates and derivatives. */
#ifndef PDE_PROBLEM_H
#define PDE_PROBLEM_H

#include "models/model.h"
#include "models/program.h"

typedef enum { INPUT_PRESENT, INPUT_DELAYED, INPUT_LAPLACIAN, INPUT_AVERAGE } InputKind;

/* Every program takes the same inputs, of which the first are the unknowns themselves. */
typedef struct {
    InputKind kind;
    int index;               /* of the unknown, or of the kernel of an average */
    double delay;            /* of an average: the shortest among what it averages */
    const Program *averaged; /* uses only earlier inputs */
} Input;

/* Ages over which mortality has one formula and which no total(u, A, B) divides. */
typedef struct {
    int variable, unknown;
    double from, to;
    const Program *mortality; /* its last input is the age */
    bool depends_on_age, depends_on_state;
} Band;

/* The derivative of the rate of unknown `row` by an input that is not an average. */
typedef struct {
    int row, input;
} Slope;

/* The unknowns are the model's variables (for one with ages, its total) and then the bands'
   totals. Cohorts determine such totals; their `rates` and slopes only guide Newton's method. */
typedef struct {
    const Model *model;
    int unknown_count, input_count, band_count, slope_count;
    Input *inputs;
    Band *bands; /* by variable, then by age */
    Slope *slopes;
    int *owners; /* the variable of each unknown */
    /* The rate of each unknown (of a total: a typical mortality), then each variable's births. */
    const Program *rates;
    /* The slopes; for each unknown, the size of the terms that its rate sums; and a square matrix
       that bounds the reaction's Jacobian in every spatial mode and at every frequency. */
    const Program *linearisation;
    double length; /* 0 without a domain */
    double longest_delay;
    double last_age_limit; /* at which a band begins */
} Problem;

/* The model has no free parameters. With `uniform`, nothing depends on x. */
const Problem *problem_new(Arena *arena, const Model *model, bool uniform);

bool problem_is_total(const Problem *problem, int unknown);
const char *problem_name(const Problem *problem, int unknown);

#endif
