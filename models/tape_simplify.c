/* tape_emit: the identities applied as nodes are added. */
#include "models/tape.h"

enum {
    LARGEST_FOLDED_BITS = 16384, /* longer rationals stay as operations */
    SHORT_BITS = 512,
    FOLDED_BITS_IN_ALL = 1 << 27, /* past this, only short rationals are folded */
    LARGEST_INTEGER_POWER = 1024,
};

static mpq_srcptr number_of(const Tape *tape, Node node) {
    return node == NODE_NONE ? NULL : tape->nodes[node].number;
}

static size_t bits_of(mpq_srcptr x) {
    return x ? mpz_sizeinbase(mpq_numref(x), 2) + mpz_sizeinbase(mpq_denref(x), 2) : 0;
}

static bool fold_binary(Op op, mpq_srcptr a, mpq_srcptr b, mpq_ptr result) {
    if (op == OP_ADD)
        mpq_add(result, a, b);
    else if (op == OP_SUBTRACT)
        mpq_sub(result, a, b);
    else if (op == OP_MULTIPLY)
        mpq_mul(result, a, b);
    else if (op == OP_DIVIDE && mpq_sgn(b) != 0)
        mpq_div(result, a, b);
    else if (op == OP_MIN || op == OP_MAX)
        mpq_set(result, (mpq_cmp(a, b) < 0) == (op == OP_MIN) ? a : b);
    else
        return false;
    return true;
}

static bool fold_unary(Instruction x, mpq_srcptr a, mpq_ptr result) {
    if (x.op == OP_NEGATE) {
        mpq_neg(result, a);
    } else if (x.op == OP_ABS) {
        mpq_abs(result, a);
    } else if (x.op == OP_INTEGER_POWER) {
        mpz_pow_ui(mpq_numref(result), mpq_numref(a), (unsigned long)x.index);
        mpz_pow_ui(mpq_denref(result), mpq_denref(a), (unsigned long)x.index);
    } else {
        return false;
    }
    return true;
}

static Node fold(Tape *tape, Instruction x) {
    mpq_srcptr a = number_of(tape, x.a), b = number_of(tape, x.b);
    if (!a || (x.b != NODE_NONE && !b))
        return NODE_NONE;
    const size_t bits =
        x.op == OP_INTEGER_POWER ? bits_of(a) * (size_t)x.index : bits_of(a) + bits_of(b);
    if (bits > (tape->folded_bits < FOLDED_BITS_IN_ALL ? LARGEST_FOLDED_BITS : SHORT_BITS))
        return NODE_NONE;
    tape->folded_bits += bits > SHORT_BITS ? bits : 0;
    mpq_t result;
    mpq_init(result);
    if (b ? fold_binary(x.op, a, b, result) : fold_unary(x, a, result))
        return tape_take_rational(tape, result);
    mpq_clear(result);
    return NODE_NONE;
}

/* The operand of `node` if it applies `op`, else NODE_NONE. */
static Node inside(const Tape *tape, Node node, Op op) {
    return tape->nodes[node].op == op ? tape->nodes[node].a : NODE_NONE;
}

static Node simplify_sum(Tape *tape, Node a, Node b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return a == NODE_ZERO ? b : a;
    if (inside(tape, b, OP_NEGATE) != NODE_NONE)
        return tape_subtract(tape, a, inside(tape, b, OP_NEGATE));
    if (inside(tape, a, OP_NEGATE) != NODE_NONE)
        return tape_subtract(tape, b, inside(tape, a, OP_NEGATE));
    return NODE_NONE;
}

static Node simplify_difference(Tape *tape, Node a, Node b) {
    if (b == NODE_ZERO || a == b)
        return a == b ? NODE_ZERO : a;
    if (a == NODE_ZERO)
        return tape_negate(tape, b);
    if (inside(tape, b, OP_NEGATE) != NODE_NONE)
        return tape_add(tape, a, inside(tape, b, OP_NEGATE));
    if (inside(tape, a, OP_NEGATE) != NODE_NONE)
        return tape_negate(tape, tape_add(tape, inside(tape, a, OP_NEGATE), b));
    /* 1 - exp(z) keeps its digits near z = 0 */
    if (a == NODE_ONE && inside(tape, b, OP_EXP) != NODE_NONE)
        return tape_negate(tape, tape_unary(tape, OP_EXPM1, inside(tape, b, OP_EXP)));
    if (b == NODE_ONE && inside(tape, a, OP_EXP) != NODE_NONE)
        return tape_unary(tape, OP_EXPM1, inside(tape, a, OP_EXP));
    return NODE_NONE;
}

static Node integer_power(Tape *tape, Node a, int exponent) {
    if (exponent < 0)
        return tape_divide(tape, NODE_ONE, integer_power(tape, a, -exponent));
    if (exponent < 2)
        return exponent == 0 ? NODE_ONE : a;
    return tape_emit(tape,
                     (Instruction){OP_INTEGER_POWER, exponent, a, NODE_NONE, NODE_NONE, NULL});
}

static Node simplify_product(Tape *tape, Node a, Node b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return NODE_ZERO;
    if (a == NODE_ONE || b == NODE_ONE)
        return a == NODE_ONE ? b : a;
    return a == b ? integer_power(tape, a, 2) : NODE_NONE;
}

static Node simplify_power(Tape *tape, Node a, Node b) {
    mpq_srcptr exponent = number_of(tape, b);
    if (a == NODE_ONE || (a == NODE_ZERO && exponent && mpq_sgn(exponent) > 0))
        return a;
    if (!exponent || mpz_cmp_ui(mpq_denref(exponent), 1) != 0 ||
        mpz_cmpabs_ui(mpq_numref(exponent), LARGEST_INTEGER_POWER) > 0)
        return NODE_NONE;
    return integer_power(tape, a, (int)mpz_get_si(mpq_numref(exponent)));
}

static Node simplify(Tape *tape, Instruction x) {
    switch (x.op) {
    case OP_ADD:
        return simplify_sum(tape, x.a, x.b);
    case OP_SUBTRACT:
        return simplify_difference(tape, x.a, x.b);
    case OP_MULTIPLY:
        return simplify_product(tape, x.a, x.b);
    case OP_DIVIDE:
        return x.b == NODE_ONE || (x.a == NODE_ZERO && x.b != NODE_ZERO) ? x.a : NODE_NONE;
    case OP_POWER:
        return simplify_power(tape, x.a, x.b);
    case OP_MIN:
    case OP_MAX:
        return x.a == x.b ? x.a : NODE_NONE;
    case OP_NEGATE:
        return inside(tape, x.a, OP_NEGATE);
    case OP_EXP:
    case OP_COS:
    case OP_COSH:
        return x.a == NODE_ZERO ? NODE_ONE : NODE_NONE;
    case OP_LOG:
        return x.a == NODE_ONE ? NODE_ZERO : NODE_NONE;
    case OP_STEP:
        return NODE_NONE;
    default: /* the others vanish at 0 */
        return x.a == NODE_ZERO ? NODE_ZERO : NODE_NONE;
    }
}

Node tape_emit(Tape *tape, Instruction instruction) {
    if (instruction.op <= OP_PI)
        return tape_intern(tape, instruction);
    const bool commutes = instruction.op == OP_ADD || instruction.op == OP_MULTIPLY ||
                          instruction.op == OP_MIN || instruction.op == OP_MAX;
    if (commutes && instruction.a > instruction.b) {
        const Node first = instruction.b;
        instruction.b = instruction.a;
        instruction.a = first;
    }
    Node node = fold(tape, instruction);
    if (node == NODE_NONE)
        node = simplify(tape, instruction);
    return node != NODE_NONE ? node : tape_intern(tape, instruction);
}
