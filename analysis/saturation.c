#include "analysis/saturation.h"

/* Terms that lie deeper in sums and products are left as they are. */
enum { DEEPEST = 8 };

static bool is_sum(Instruction x) {
    return x.op == OP_ADD || x.op == OP_SUBTRACT;
}

/* Whether `part` is a factor of one of the node's terms. exp(z) - 1 counts as a sum. */
static bool has_factor(const Tape *tape, Node node, Node part, int depth) {
    const Instruction x = tape->nodes[node], p = tape->nodes[part];
    if (node == part || (x.op == OP_EXPM1 && p.op == OP_EXP && x.a == p.a))
        return true;
    const bool both = is_sum(x) || x.op == OP_MULTIPLY;
    return depth < DEEPEST && (both || x.op == OP_NEGATE) &&
           (has_factor(tape, x.a, part, depth + 1) ||
            (both && has_factor(tape, x.b, part, depth + 1)));
}

/* node/part, term by term */
static Node divide_through(Tape *tape, Node node, Node part, int depth) {
    const Instruction x = tape->nodes[node], p = tape->nodes[part];
    if (node == part)
        return NODE_ONE;
    if (x.op == OP_POWER && p.op == OP_POWER && x.b == p.b)
        return tape_binary(tape, OP_POWER, tape_divide(tape, x.a, p.a), p.b);
    if (!has_factor(tape, node, part, depth))
        return tape_divide(tape, node, part);
    if (x.op == OP_EXPM1)
        return tape_subtract(tape, NODE_ONE, tape_divide(tape, NODE_ONE, part));
    if (x.op == OP_NEGATE)
        return tape_negate(tape, divide_through(tape, x.a, part, depth + 1));
    const bool first = is_sum(x) || has_factor(tape, x.a, part, depth + 1);
    const Node a = first ? divide_through(tape, x.a, part, depth + 1) : x.a;
    const Node b = is_sum(x) || !first ? divide_through(tape, x.b, part, depth + 1) : x.b;
    return tape_binary(tape, x.op, a, b);
}

static bool is_steep_and_positive(const System *system, Node node) {
    const Instruction x = system->tape->nodes[node];
    bool varies = false;
    for (int i = 0; (x.op == OP_EXP || x.op == OP_POWER) && i < system->input_count; i++)
        varies = varies || tape_contains(system->tape, node, system->inputs[i]);
    return varies && (x.op == OP_EXP || system_is_positive(system, x.a));
}

/* The first or the last steep factor in the denominator's terms that the numerator has too. */
static Node shared_part(Arena *scratch, const System *system, Instruction quotient, bool last) {
    const Tape *tape = system->tape;
    if (!is_sum(tape->nodes[quotient.b]))
        return NODE_NONE;
    const NodeList parts = tape_reachable(scratch, tape, &quotient.b, 1, STOP_AT_SYMBOLS);
    for (int k = 0; k < parts.count; k++) {
        const Node part = parts.nodes[last ? parts.count - 1 - k : k];
        if (has_factor(tape, quotient.b, part, 0) && has_factor(tape, quotient.a, part, 0) &&
            is_steep_and_positive(system, part))
            return part;
    }
    return NODE_NONE;
}

/* x^n exp(z) as exp(z + n log x), which is not infinity times 0 for large x; else NODE_NONE. */
static Node join_power_and_exp(Arena *scratch, const System *system, Instruction product) {
    enum { LEAST_OVERFLOWING_POWER = 7 };
    Tape *tape = system->tape;
    const bool first = tape->nodes[product.a].op == OP_EXP;
    const Instruction decay = tape->nodes[first ? product.a : product.b];
    const Node rest = first ? product.b : product.a;
    if (decay.op != OP_EXP || !tape_contains_op(tape, decay.a, OP_STATE))
        return NODE_NONE;
    const NodeList parts = tape_reachable(scratch, tape, &rest, 1, STOP_AT_SYMBOLS);
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = tape->nodes[parts.nodes[k]];
        const bool whole = x.op == OP_INTEGER_POWER && x.index >= LEAST_OVERFLOWING_POWER;
        if (!(whole || x.op == OP_POWER) || !has_factor(tape, rest, parts.nodes[k], 0) ||
            !system_is_positive(system, x.a))
            continue;
        const Node exponent = whole ? tape_integer(tape, x.index) : x.b;
        const Node logarithm = tape_multiply(tape, exponent, tape_unary(tape, OP_LOG, x.a));
        const Node joined = tape_unary(tape, OP_EXP, tape_add(tape, decay.a, logarithm));
        return tape_multiply(tape, joined, divide_through(tape, rest, parts.nodes[k], 0));
    }
    return NODE_NONE;
}

/* NODE_NONE if the node has no other form. */
static Node other_form(Arena *scratch, const System *system, Node node, bool last) {
    Tape *tape = system->tape;
    const Instruction x = tape->nodes[node];
    if (x.op == OP_MULTIPLY)
        return join_power_and_exp(scratch, system, x);
    const Node part = x.op == OP_DIVIDE ? shared_part(scratch, system, x, last) : NODE_NONE;
    if (part == NODE_NONE)
        return NODE_NONE;
    const Node numerator = divide_through(tape, x.a, part, 0);
    return tape_divide(tape, numerator, divide_through(tape, x.b, part, 0));
}

void saturation_include_forms(const System *system, Node equation, NodeList *list) {
    Tape *tape = system->tape;
    Arena *scratch = arena_open(system->arena);
    const NodeList parts = tape_reachable(scratch, tape, &equation, 1, STOP_AT_SYMBOLS);
    Node *from = NEW(scratch, Node, parts.count), *to = NEW(scratch, Node, parts.count);
    for (int last = 0; last < 2; last++) {
        int count = 0;
        for (int k = 0; k < parts.count; k++) {
            from[count] = parts.nodes[k];
            to[count] = other_form(scratch, system, parts.nodes[k], last);
            count += to[count] != NODE_NONE;
        }
        if (count == 0)
            break;
        Node form = equation;
        tape_substitute(tape, &form, 1, from, to, count);
        node_list_include(system->arena, list, form);
    }
    arena_close(scratch);
}
