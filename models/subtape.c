#include "models/subtape.h"

static void mark(NodeBlock *blocks, Node node) {
    if (node != NODE_NONE)
        blocks[node / 64].members |= (uint64_t)1 << node % 64;
}

/* Operands come before their node, so one pass downward meets them all. */
static void mark_operands(const Subtape *subtape, const Tape *tape, Reach reach) {
    for (int k = subtape->block_count - 1; k >= 0; k--)
        for (uint64_t left = subtape->blocks[k].members; left;) {
            const int highest = 63 - __builtin_clzll(left);
            const Instruction *x = &tape->nodes[64 * k + highest];
            if (reach == ENTER_SYMBOLS || !op_is_symbol(x->op)) {
                mark(subtape->blocks, x->a);
                mark(subtape->blocks, x->b);
                mark(subtape->blocks, x->c);
            }
            left = subtape->blocks[k].members & (((uint64_t)1 << highest) - 1);
        }
}

Subtape subtape_new(Arena *arena, const Tape *tape, const Node *roots, int count, Reach reach) {
    Node last = NODE_ZERO;
    for (int i = 0; i < count; i++)
        last = roots[i] > last ? roots[i] : last;
    Subtape subtape = {.blocks = NEW(arena, NodeBlock, last / 64 + 1),
                       .block_count = last / 64 + 1};
    for (int i = 0; i < count; i++)
        mark(subtape.blocks, roots[i]);
    mark_operands(&subtape, tape, reach);
    for (NodeBlock *block = subtape.blocks; block < subtape.blocks + subtape.block_count; block++) {
        block->before = subtape.count;
        subtape.count += block->members ? __builtin_popcountll(block->members) : 0;
    }
    Node *next = subtape.nodes = NEW(arena, Node, subtape.count);
    for (int k = 0; k < subtape.block_count; k++)
        for (uint64_t left = subtape.blocks[k].members; left; left &= left - 1)
            *next++ = 64 * k + __builtin_ctzll(left);
    return subtape;
}

Node *subtape_map(Arena *arena, const Subtape *subtape, Node blank) {
    Node *map = NEW(arena, Node, subtape->count + 1);
    for (int i = 0; i <= subtape->count; i++)
        map[i] = blank;
    return map + 1;
}

const bool *subtape_holds_state(Arena *arena, const Subtape *subtape, const Tape *tape) {
    bool *holds = NEW(arena, bool, subtape->count + 1) + 1;
    for (int i = 0; i < subtape->count; i++) {
        const Instruction x = tape->nodes[subtape->nodes[i]];
        holds[i] = x.op == OP_STATE || holds[subtape_place(subtape, x.a)] ||
                   holds[subtape_place(subtape, x.b)];
    }
    return holds;
}
