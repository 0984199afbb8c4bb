/* Exact derivatives: the chain rule runs along the tape once, and leaves its result on the tape.
   Any evaluator then computes derivatives of any order as it computes values. */
#ifndef MODELS_DERIVATIVE_H
#define MODELS_DERIVATIVE_H

#include "models/tape.h"

/* slopes[i] = sum over k of directions[k] * d roots[i] / d symbols[k]. Other symbols are held
   fixed. */
void tape_derive_along(Tape *tape, const Node *roots, int count, const Node *symbols,
                       const Node *directions, int symbol_count, Node *slopes);

Node tape_derive(Tape *tape, Node root, Node symbol);

/* jacobian[i * symbol_count + k] = d roots[i] / d symbols[k] */
void tape_jacobian(Tape *tape, const Node *roots, int count, const Node *symbols, int symbol_count,
                   Node *jacobian);

#endif
