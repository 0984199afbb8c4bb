#include "models/rewrite.h"

int node_list_find(NodeList list, Node node) {
    for (int i = 0; i < list.count; i++)
        if (list.nodes[i] == node)
            return i;
    return -1;
}

int node_list_include(Arena *arena, NodeList *list, Node node) {
    const int known = node_list_find(*list, node);
    if (known >= 0)
        return known;
    *APPEND(arena, list->nodes, list->count) = node;
    return list->count - 1;
}

NodeList tape_reachable(Arena *arena, const Tape *tape, const Node *roots, int count, Reach reach) {
    const Subtape parts = subtape_new(arena, tape, roots, count, reach);
    return (NodeList){parts.nodes, parts.count};
}

NodeList tape_collect(Arena *arena, const Tape *tape, const Node *roots, int count, Op op) {
    Arena *scratch = arena_open(arena);
    const NodeList all = tape_reachable(scratch, tape, roots, count, ENTER_SYMBOLS);
    NodeList found = {0};
    for (int i = 0; i < all.count; i++)
        if (tape->nodes[all.nodes[i]].op == op)
            *APPEND(arena, found.nodes, found.count) = all.nodes[i];
    arena_close(scratch);
    return found;
}

bool tape_contains_op(const Tape *tape, Node root, Op op) {
    Arena *scratch = arena_open(tape->arena);
    const bool found = tape_collect(scratch, tape, &root, 1, op).count > 0;
    arena_close(scratch);
    return found;
}

bool tape_contains(const Tape *tape, Node root, Node part) {
    Arena *scratch = arena_open(tape->arena);
    const bool found =
        node_list_find(tape_reachable(scratch, tape, &root, 1, ENTER_SYMBOLS), part) >= 0;
    arena_close(scratch);
    return found;
}

bool tape_is_constant(const Tape *tape, Node root) {
    Arena *scratch = arena_open(tape->arena);
    const NodeList all = tape_reachable(scratch, tape, &root, 1, STOP_AT_SYMBOLS);
    bool constant = true;
    for (int i = 0; i < all.count; i++) {
        const Op op = tape->nodes[all.nodes[i]].op;
        constant = constant && (op == OP_PARAMETER || !op_is_symbol(op));
    }
    arena_close(scratch);
    return constant;
}

void tape_substitute(Tape *tape, Node *roots, int count, const Node *from, const Node *to,
                     int pairs) {
    Arena *scratch = arena_open(tape->arena);
    const Subtape all = subtape_new(scratch, tape, roots, count, ENTER_SYMBOLS);
    Node *image = subtape_map(scratch, &all, NODE_NONE);
    for (int k = 0; k < pairs; k++)
        image[subtape_place(&all, from[k])] = to[k];
    image[-1] = NODE_NONE;
    for (int i = 0; i < all.count; i++) {
        if (image[i] != NODE_NONE)
            continue;
        const Instruction x = tape->nodes[all.nodes[i]];
        Instruction y = x;
        y.a = image[subtape_place(&all, x.a)];
        y.b = image[subtape_place(&all, x.b)];
        y.c = image[subtape_place(&all, x.c)];
        image[i] = y.a == x.a && y.b == x.b && y.c == x.c ? all.nodes[i] : tape_emit(tape, y);
    }
    for (int i = 0; i < count; i++)
        roots[i] = image[subtape_place(&all, roots[i])];
    arena_close(scratch);
}

NodeList tape_kinks(Arena *arena, Tape *tape, const Node *roots, int count) {
    const NodeList parts = tape_reachable(arena, tape, roots, count, ENTER_SYMBOLS);
    NodeList kinks = {0};
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = tape->nodes[parts.nodes[k]];
        if ((x.op == OP_ABS || x.op == OP_MIN || x.op == OP_MAX) &&
            !tape_is_constant(tape, parts.nodes[k]))
            node_list_include(arena, &kinks, x.op == OP_ABS ? x.a : tape_subtract(tape, x.a, x.b));
    }
    return kinks;
}

Node tape_delay(Tape *tape, Node root, Node delay) {
    if (delay == NODE_ZERO)
        return root;
    if (tape_contains_op(tape, root, OP_LAPLACIAN))
        return NODE_NONE;
    Arena *scratch = arena_open(tape->arena);
    const NodeList all = tape_reachable(scratch, tape, &root, 1, ENTER_SYMBOLS);
    Node *earlier = NEW(scratch, Node, all.count);
    for (int i = 0; i < all.count; i++) {
        Instruction x = tape->nodes[all.nodes[i]];
        earlier[i] = NODE_NONE;
        if (x.op == OP_STATE || x.op == OP_TOTAL) {
            x.a = tape_add(tape, x.a, delay);
            earlier[i] = tape_intern(tape, x);
        }
    }
    tape_substitute(tape, &root, 1, all.nodes, earlier, all.count);
    arena_close(scratch);
    return root;
}

uint64_t tape_common_factors(const Tape *tape, Node root) {
    Arena *scratch = arena_open(tape->arena);
    const Subtape all = subtape_new(scratch, tape, &root, 1, STOP_AT_SYMBOLS);
    uint64_t *factors = NEW(scratch, uint64_t, all.count + 1) + 1;
    for (int i = 0; i < all.count; i++) {
        const Instruction x = tape->nodes[all.nodes[i]];
        const uint64_t a = factors[subtape_place(&all, x.a)], b = factors[subtape_place(&all, x.b)];
        if (x.op == OP_STATE && x.a == NODE_ZERO)
            factors[i] = (uint64_t)1 << x.index;
        else if (x.op == OP_ADD || x.op == OP_SUBTRACT || x.op == OP_MULTIPLY)
            factors[i] = x.op == OP_MULTIPLY ? a | b : a & b;
        else if (x.op == OP_DIVIDE || x.op == OP_NEGATE || x.op == OP_INTEGER_POWER)
            factors[i] = a;
    }
    const uint64_t common = factors[all.count - 1];
    arena_close(scratch);
    return common;
}

/* x / symbol, given the quotients a and b of its operands (NODE_NONE: not divisible). */
static Node quotient_of(Tape *tape, Instruction x, Node a, Node b) {
    if (x.op == OP_MULTIPLY && a == NODE_NONE && b != NODE_NONE)
        return tape_multiply(tape, x.a, b);
    if (a == NODE_NONE)
        return NODE_NONE;
    switch (x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return b == NODE_NONE ? NODE_NONE : tape_binary(tape, x.op, a, b);
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return tape_binary(tape, x.op, a, x.b);
    case OP_NEGATE:
        return tape_negate(tape, a);
    case OP_INTEGER_POWER:
        return tape_multiply(tape, a,
                             tape_binary(tape, OP_POWER, x.a, tape_integer(tape, x.index - 1)));
    default:
        return NODE_NONE;
    }
}

Node tape_cancel_factor(Tape *tape, Node root, Node symbol) {
    Arena *scratch = arena_open(tape->arena);
    const Subtape all = subtape_new(scratch, tape, &root, 1, STOP_AT_SYMBOLS);
    Node *quotient = subtape_map(scratch, &all, NODE_NONE);
    for (int i = 0; i < all.count; i++) {
        const Instruction x = tape->nodes[all.nodes[i]];
        quotient[i] = all.nodes[i] == symbol
                          ? NODE_ONE
                          : quotient_of(tape, x, quotient[subtape_place(&all, x.a)],
                                        quotient[subtape_place(&all, x.b)]);
    }
    const Node result = quotient[all.count - 1];
    arena_close(scratch);
    return result;
}
