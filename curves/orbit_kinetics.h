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

/* A derivative that is not always 0. */
typedef struct {
    int row, input;
} KineticTerm;

/* The rows are the states' rates, and then the *anchors*. Age structure may add a state whose
   equation fixes it only up to a constant; its anchor is 0 on average over a period. */
typedef struct {
    int state_count, row_count, delay_count, input_count, term_count, spurious_count;
    const StateChart *charts;
    int *anchored; /* the state of each anchor */
    KineticInput *inputs;
    KineticTerm *terms;
    bool diffuses;
    /* These take the inputs, then the parameter. */
    Evaluator rates;    /* the rows */
    Evaluator slopes;   /* the rows, their derivatives by the parameter, the terms */
    Evaluator spurious; /* the growth rates that the reduction of ages added */
    Evaluator delays;   /* takes the parameter alone: the delays, then their derivatives */
} Kinetics;

/* The system has one free parameter. */
Kinetics *kinetics_new(Arena *arena, const System *system, const StateChart *charts);

/* Makes the charts of those states logarithmic whose rate, by sampling around the equilibrium
   `rest`, keeps them above their lower bound at `parameter` and at the ends of the range. `uneven`
   allows for differences in space. */
void kinetics_choose_logarithms(Arena *arena, const System *system, const double *rest,
                                double parameter, bool uneven, StateChart *charts);

/* Fills delays[1 ...] and rates[1 ...], with 0 before them. False if a delay is negative. */
bool kinetics_delays(const Kinetics *kinetics, double parameter, double *delays, double *rates);

static inline PencilShape kinetics_shape(const Kinetics *kinetics) {
    return (PencilShape){kinetics->state_count, kinetics->delay_count, 0};
}

/* Where a term stands among the entries of a pencil, or -1. */
int kinetics_pencil_place(const Kinetics *kinetics, int term);

#endif
