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
    Node last = NODE_ZERO;
    for (int i = 0; i < count; i++)
        last = roots[i] > last ? roots[i] : last;
    bool *marked = NEW(arena, bool, last + 2) + 1; /* marked[NODE_NONE] takes absent operands */
    for (int i = 0; i < count; i++)
        marked[roots[i]] = true;
    for (Node node = last; node >= 0; node--) {
        const Instruction *x = &tape->nodes[node];
        if (marked[node] && (reach == ENTER_SYMBOLS || !op_is_symbol(x->op)))
            marked[x->a] = marked[x->b] = marked[x->c] = true;
    }
    NodeList list = {0};
    for (Node node = 0; node <= last; node++)
        if (marked[node])
            *APPEND(arena, list.nodes, list.count) = node;
    return list;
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

/* An entry for each node and one for NODE_NONE, all NODE_NONE. */
static Node *empty_map(Arena *arena, const Tape *tape) {
    Node *map = NEW(arena, Node, tape->count + 1);
    for (int i = 0; i <= tape->count; i++)
        map[i] = NODE_NONE;
    return map + 1;
}

void tape_substitute(Tape *tape, Node *roots, int count, const Node *from, const Node *to,
                     int pairs) {
    Arena *scratch = arena_open(tape->arena);
    const NodeList all = tape_reachable(scratch, tape, roots, count, ENTER_SYMBOLS);
    Node *image = empty_map(scratch, tape);
    for (int k = 0; k < pairs; k++)
        image[from[k]] = to[k];
    for (int i = 0; i < all.count; i++) {
        const Node node = all.nodes[i];
        const Instruction x = tape->nodes[node];
        if (image[node] != NODE_NONE)
            continue;
        const Instruction y = {x.op, x.index, image[x.a], image[x.b], image[x.c], x.number};
        image[node] = y.a == x.a && y.b == x.b && y.c == x.c ? node : tape_emit(tape, y);
    }
    for (int i = 0; i < count; i++)
        roots[i] = image[roots[i]];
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
    const NodeList all = tape_reachable(scratch, tape, &root, 1, STOP_AT_SYMBOLS);
    Node *quotient = empty_map(scratch, tape);
    for (int i = 0; i < all.count; i++) {
        const Node node = all.nodes[i];
        const Instruction x = tape->nodes[node];
        quotient[node] =
            node == symbol ? NODE_ONE : quotient_of(tape, x, quotient[x.a], quotient[x.b]);
    }
    const Node result = quotient[root];
    arena_close(scratch);
    return result;
}
