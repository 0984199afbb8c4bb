/* The model's rates in the coordinates y in which a branch is computed, on the domain (0, pi).
   A state is offset + scale exp(y) if it cannot leave one side of the offset, so that a dip to
   1e-10 keeps all its digits, and otherwise scale y. */
#ifndef CURVES_ORBIT_KINETICS_H
#define CURVES_ORBIT_KINETICS_H

#include "analysis/system.h"

/* Room for the delays, from 0; an anchor may bring one of its own. */
enum { KINETIC_DELAYS = 1 + LIMIT_DELAYS + LIMIT_VARIABLES };

typedef struct {
    bool logarithmic;
    double scale, offset;
} StateChart;

double state_chart_value(StateChart chart, double y);
double state_chart_coordinate(StateChart chart, double value);

/* An input of the rates: a state's derivative of some order by x, at time t - delay. */
typedef struct {
    int state, order;
    int delay; /* from 1; 0 is the present */
} KineticInput;

enum { NO_KERNEL = -1 };

/* A derivative that is not always 0. One that passes through an average is the product of two
 *factors*, with the kernel between them; its own coefficient is that product without it. */
typedef struct {
    int row, input;
    int kernel;       /* among the coupling's, or NO_KERNEL */
    int outer, inner; /* the factors: the row by the average, and what is averaged by the input */
} KineticTerm;

/* The rows are the states' rates, and then the *anchors*. Age structure may add a state whose
   equation fixes it only up to a constant; its anchor is 0 on average over a period. */
typedef struct {
    int state_count, row_count, delay_count, input_count, term_count, spurious_count;
    int average_count, factor_count;
    int *average_kernels;
    const StateChart *charts;
    int *anchored; /* the state of each anchor */
    KineticInput *inputs;
    KineticTerm *terms;
    bool diffuses;
    /* These take the *arguments*: the inputs, the parameter, the averages, and their derivatives by
       the parameter. */
    Evaluator averaged; /* what is averaged, then its derivatives; reads no average */
    Evaluator rates;    /* the rows */
    Evaluator slopes;   /* the rows, their derivatives by the parameter, the terms, the factors */
    Evaluator spurious; /* the growth rates that the reduction of ages added */
    Evaluator delays;   /* takes the parameter alone: the delays, then their derivatives */
} Kinetics;

/* The system has one free parameter, or none. */
Kinetics *kinetics_new(Arena *arena, const System *system, const StateChart *charts);

/* The rate over (state - offset) where it is affine in the state and 0 at the offset, which needs
   no difference and no division. Otherwise NODE_NONE. */
Node kinetics_rate_per_head(const System *system, int state, double offset);

/* Fills delays[1 ...] and rates[1 ...], with 0 before them. False if a delay is negative. */
bool kinetics_delays(const Kinetics *kinetics, double parameter, double *delays, double *rates);

static inline int kinetics_argument_count(const Kinetics *kinetics) {
    return kinetics->input_count + 1 + 2 * kinetics->average_count;
}

/* The terms and the factors. */
static inline int kinetics_coefficient_count(const Kinetics *kinetics) {
    return kinetics->term_count + kinetics->factor_count;
}

/* Completes the arguments with the averages of a uniform solution. */
static inline void kinetics_average_uniformly(const Kinetics *kinetics, double *arguments) {
    if (kinetics->average_count > 0)
        evaluator_run(&kinetics->averaged, arguments, arguments + kinetics->input_count + 1);
}

/* The number of an input, or -1. */
int kinetics_find_input(const Kinetics *kinetics, KineticInput input);

static inline PencilShape kinetics_shape(const Kinetics *kinetics) {
    return (PencilShape){kinetics->state_count, kinetics->delay_count, 0};
}

/* Where a term stands among the entries of a pencil, or -1. */
int kinetics_pencil_place(const Kinetics *kinetics, int term);

#endif
