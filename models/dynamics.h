/* Writing a model as delay equations, and reading expressions at its equilibria. */
#ifndef MODELS_DYNAMICS_H
#define MODELS_DYNAMICS_H

#include "models/states.h"

/* `model` comes from model_bind. NULL after recording an error. */
Dynamics *dynamics_new(Context *context, const Model *model);

/* Rewrites expressions for a uniform equilibrium, in terms of the model's variables at time t. */
void dynamics_at_rest(const Dynamics *dynamics, Node *nodes, int count);

#endif
