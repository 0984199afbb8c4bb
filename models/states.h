/* A model as a system of delay equations. Age structure is reduced to equations for totals over
   age, which adds states after the model's own variables. */
#ifndef MODELS_STATES_H
#define MODELS_STATES_H

#include "models/model.h"
#include "models/rewrite.h"

typedef enum {
    STATE_VARIABLE, /* of the model; with age structure, its total */
    STATE_TOTAL,    /* over some ages only */
    STATE_EXPOSURE, /* the integral of a mortality that depends on the state */
} StateKind;

typedef struct {
    StateKind kind;
    Node rate;     /* in OP_STATE, OP_LAPLACIAN and OP_AVERAGE symbols */
    int owner;     /* the model's variable that it is, or that it serves */
    Node at_rest;  /* its value at an equilibrium, in terms of the model's own variables */
    Node from, to; /* STATE_TOTAL: the ages that it counts; `to` is NODE_NONE but in a part total */
} State;

typedef struct {
    /* The model, with its `part_totals` as further variables. */
    const Model *model;
    State *states;
    int state_count;
    Node *balances;       /* one for each of the model's variables: all 0 at an equilibrium */
    NodeList delays;      /* distinct, without 0 */
    NodeList spurious;    /* characteristic roots that the reduction added, with repeats */
    int *spurious_owners; /* the variable that brought each */
} Dynamics;

#endif
