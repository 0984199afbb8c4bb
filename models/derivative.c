#include "models/derivative.h"

#include "models/subtape.h"

static Node square(Tape *tape, Node a) {
    return tape_multiply(tape, a, a);
}

static Node lower_power(Tape *tape, Node base, Node exponent) {
    return tape_multiply(
        tape, exponent, tape_binary(tape, OP_POWER, base, tape_subtract(tape, exponent, NODE_ONE)));
}

/* 1 where `larger` exceeds `smaller`, 0 where it falls short */
static Node exceeds(Tape *tape, Node larger, Node smaller) {
    return tape_unary(tape, OP_STEP, tape_subtract(tape, larger, smaller));
}

/* f'(a), where `node` = f(a) */
static Node unary_slope(Tape *tape, Node node, Instruction x) {
    switch (x.op) {
    case OP_INTEGER_POWER:
        return lower_power(tape, x.a, tape_integer(tape, x.index));
    case OP_EXP:
    case OP_EXPM1:
        return tape_unary(tape, OP_EXP, x.a);
    case OP_LOG:
        return tape_divide(tape, NODE_ONE, x.a);
    case OP_SQRT:
        return tape_divide(tape, NODE_ONE, tape_multiply(tape, tape_integer(tape, 2), node));
    case OP_SIN:
        return tape_unary(tape, OP_COS, x.a);
    case OP_COS:
        return tape_negate(tape, tape_unary(tape, OP_SIN, x.a));
    case OP_TAN:
        return tape_add(tape, NODE_ONE, square(tape, node));
    case OP_ATAN:
        return tape_divide(tape, NODE_ONE, tape_add(tape, NODE_ONE, square(tape, x.a)));
    case OP_SINH:
        return tape_unary(tape, OP_COSH, x.a);
    case OP_COSH:
        return tape_unary(tape, OP_SINH, x.a);
    case OP_TANH:
        return tape_subtract(tape, NODE_ONE, square(tape, node));
    case OP_ABS:
        return tape_subtract(tape, exceeds(tape, x.a, NODE_ZERO), exceeds(tape, NODE_ZERO, x.a));
    default:
        return NODE_ZERO;
    }
}

static Node combine(Tape *tape, Node by_a, Node da, Node by_b, Node db) {
    return tape_add(tape, tape_multiply(tape, by_a, da), tape_multiply(tape, by_b, db));
}

static Node chain_rule(Tape *tape, Node node, Instruction x, Node da, Node db) {
    switch (x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return tape_binary(tape, x.op, da, db);
    case OP_NEGATE:
        return tape_negate(tape, da);
    case OP_MULTIPLY:
        return combine(tape, x.b, da, x.a, db);
    case OP_DIVIDE:
        return tape_divide(tape, tape_subtract(tape, da, tape_multiply(tape, node, db)), x.b);
    case OP_POWER:
        return combine(tape, lower_power(tape, x.a, x.b), da,
                       tape_multiply(tape, node, tape_unary(tape, OP_LOG, x.a)), db);
    case OP_MIN:
        return combine(tape, exceeds(tape, x.b, x.a), da, exceeds(tape, x.a, x.b), db);
    case OP_MAX:
        return combine(tape, exceeds(tape, x.a, x.b), da, exceeds(tape, x.b, x.a), db);
    default:
        return tape_multiply(tape, unary_slope(tape, node, x), da);
    }
}

/* `slope` holds the symbols' slopes on entry, and those of all the parts on return. */
static void propagate(Tape *tape, const Subtape *parts, Node *slope) {
    slope[-1] = NODE_ZERO;
    for (int i = 0; i < parts->count; i++) {
        const Node node = parts->nodes[i];
        const Instruction x = tape->nodes[node];
        if (x.op <= OP_PI)
            continue;
        const Node da = slope[subtape_place(parts, x.a)], db = slope[subtape_place(parts, x.b)];
        slope[i] =
            da == NODE_ZERO && db == NODE_ZERO ? NODE_ZERO : chain_rule(tape, node, x, da, db);
    }
}

void tape_derive_along(Tape *tape, const Node *roots, int count, const Node *symbols,
                       const Node *directions, int symbol_count, Node *slopes) {
    Arena *scratch = arena_open(tape->arena);
    const Subtape parts = subtape_new(scratch, tape, roots, count, STOP_AT_SYMBOLS);
    Node *slope = subtape_map(scratch, &parts, NODE_ZERO);
    for (int k = 0; k < symbol_count; k++)
        slope[subtape_place(&parts, symbols[k])] = directions[k];
    propagate(tape, &parts, slope);
    for (int i = 0; i < count; i++)
        slopes[i] = slope[subtape_place(&parts, roots[i])];
    arena_close(scratch);
}

Node tape_derive(Tape *tape, Node root, Node symbol) {
    const Node direction = NODE_ONE;
    Node slope;
    tape_derive_along(tape, &root, 1, &symbol, &direction, 1, &slope);
    return slope;
}

void tape_jacobian(Tape *tape, const Node *roots, int count, const Node *symbols, int symbol_count,
                   Node *jacobian) {
    Arena *scratch = arena_open(tape->arena);
    const Subtape parts = subtape_new(scratch, tape, roots, count, STOP_AT_SYMBOLS);
    Node *slope = subtape_map(scratch, &parts, NODE_ZERO);
    for (int k = 0; k < symbol_count; k++) {
        const int place = subtape_place(&parts, symbols[k]);
        if (place >= 0) {
            slope[place] = NODE_ONE;
            propagate(tape, &parts, slope);
        }
        for (int i = 0; i < count; i++)
            jacobian[i * symbol_count + k] =
                place < 0 ? NODE_ZERO : slope[subtape_place(&parts, roots[i])];
        slope[place] = NODE_ZERO;
    }
    arena_close(scratch);
}
