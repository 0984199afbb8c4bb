/* The nodes that some expressions are made of. A pass over them costs what those expressions do,
   however long the tape has grown. */
#ifndef MODELS_SUBTAPE_H
#define MODELS_SUBTAPE_H

#include "models/tape.h"

#include <stdint.h>

/* Whether a search goes on into the operands of symbols: delays, age limits, averaged terms. */
typedef enum { STOP_AT_SYMBOLS, ENTER_SYMBOLS } Reach;

typedef struct {
    uint64_t members; /* a bit for each of 64 nodes */
    int before;       /* the members of all earlier blocks */
} NodeBlock;

typedef struct {
    Node *nodes; /* rising, so operands come first */
    int count;
    NodeBlock *blocks;
    int block_count;
} Subtape;

/* Roots that are NODE_NONE are passed over. */
Subtape subtape_new(Arena *arena, const Tape *tape, const Node *roots, int count, Reach reach);

/* The node's position among `nodes`; -1 for any other node, and for NODE_NONE. */
static inline int subtape_place(const Subtape *subtape, Node node) {
    if (node < 0 || node / 64 >= subtape->block_count)
        return -1;
    const NodeBlock block = subtape->blocks[node / 64];
    const uint64_t bit = (uint64_t)1 << node % 64;
    return block.members & bit ? block.before + __builtin_popcountll(block.members & (bit - 1))
                               : -1;
}

/* A node for each position and for position -1, all `blank` at first. */
Node *subtape_map(Arena *arena, const Subtape *subtape, Node blank);

/* For each position, whether a variable goes into that node. */
const bool *subtape_holds_state(Arena *arena, const Subtape *subtape, const Tape *tape);

#endif
