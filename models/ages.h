/* The exact reduction of age structure to delay equations, for dynamics.c.

   With newborns b(t) and survival pi(t, A) to age A, the total from age A on obeys
       T_A' = pi(t, A) b(t - A) - sum over classes k of m_k (T_max(A, a_k) - T_max(A, a_k+1)),
   where class k runs from age a_k to a_k+1 and dies at rate m_k. The added totals bring roots at
   -m_k, which the model does not have. */
#ifndef MODELS_AGES_H
#define MODELS_AGES_H

#include "models/states.h"

/* Fills in the states and balances of the age-structured variables, and replaces every OP_TOTAL. */
bool ages_reduce(Context *context, const Model *model, Dynamics *dynamics);

/* The whole total divided by the newborns, at rest. */
Node ages_lifetime(const Model *model, const Variable *variable);

/* A variable's total between two ages (`to` may be NODE_NONE) at rest, as a share of its whole. */
Node ages_total_at_rest(const Model *model, int index, Node from, Node to);

#endif
