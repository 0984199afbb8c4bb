/* Searching and rewriting expressions on a tape. Roots that are NODE_NONE are passed over. */
#ifndef MODELS_REWRITE_H
#define MODELS_REWRITE_H

#include "models/subtape.h"

typedef struct {
    Node *nodes;
    int count;
} NodeList;

/* The position of `node` in the list, or -1. */
int node_list_find(NodeList list, Node node);

/* The same, but appends the node if it is new. */
int node_list_include(Arena *arena, NodeList *list, Node node);

/* All nodes that the roots are made of, operands first. The list cannot be appended to. */
NodeList tape_reachable(Arena *arena, const Tape *tape, const Node *roots, int count, Reach reach);

/* Those among them, entering symbols, that apply `op`. */
NodeList tape_collect(Arena *arena, const Tape *tape, const Node *roots, int count, Op op);
bool tape_contains_op(const Tape *tape, Node root, Op op);
bool tape_contains(const Tape *tape, Node root, Node part);

/* The expressions that are 0 on a kink of abs, min or max, where that is not a constant. */
NodeList tape_kinks(Arena *arena, Tape *tape, const Node *roots, int count);

/* Whether an expression is made of numbers and parameters alone. */
bool tape_is_constant(const Tape *tape, Node root);

/* Replaces from[k] by to[k] in each of the roots, in place, also inside symbols. */
void tape_substitute(Tape *tape, Node *roots, int count, const Node *from, const Node *to,
                     int pairs);

/* The expression at time t - delay. NODE_NONE if it holds a Laplacian, which has no past. */
Node tape_delay(Tape *tape, Node root, Node delay);

/* The variables, a bit each, that every term has as an undelayed factor. */
uint64_t tape_common_factors(const Tape *tape, Node root);

/* root / symbol where every term has that factor, else NODE_NONE. */
Node tape_cancel_factor(Tape *tape, Node root, Node symbol);

#endif
