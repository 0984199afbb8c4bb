#include "analysis/proof_spectrum.h"

#include "analysis/point_tables.h"
#include "roots/ball_count.h"
#include "roots/ball_modes.h"

enum { MOST_PRODUCTS = 200000, MOST_ZERO_ROOTS = 64 };

const char NO_MODE_BOUND[] = "no bound on the modes is found, as when a species does not diffuse";

/* Taken before the rest state is put in, since the tape turns the slope of abs(u(t - 1) - u) there
   into 0. NODE_NONE for a step that is smooth everywhere. */
static Node guard_of(const System *system, Instruction x) {
    Tape *tape = system->tape;
    if (x.op != OP_DIVIDE && x.op != OP_POWER && x.op != OP_MIN && x.op != OP_MAX &&
        x.op != OP_ABS && x.op != OP_STEP && x.op != OP_SQRT && x.op != OP_LOG && x.op != OP_TAN)
        return NODE_NONE;
    const bool kink = x.op == OP_MIN || x.op == OP_MAX;
    Node operands[] = {x.a, x.b};
    const bool constant =
        tape_is_constant(tape, x.a) && (x.b == NODE_NONE || tape_is_constant(tape, x.b));
    if (constant)
        return NODE_NONE;
    dynamics_at_rest(system->dynamics, operands, LENGTH(operands));
    const Node a = operands[0], b = operands[1];
    if (x.op == OP_POWER && a != NODE_ZERO)
        return tape_binary(tape, OP_POWER, a, tape_subtract(tape, b, NODE_ONE));
    if (x.op == OP_SQRT || x.op == OP_LOG || x.op == OP_TAN)
        return tape_unary(tape, x.op == OP_TAN ? OP_TAN : OP_LOG, a);
    return tape_divide(tape, NODE_ONE,
                       x.op == OP_DIVIDE ? b
                       : kink            ? tape_subtract(tape, a, b)
                                         : a);
}

static bool list_guards(Proof *proof, NodeList *guards) {
    const System *system = proof->system;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        rates[i] = system->dynamics->states[i].rate;
    const NodeList parts =
        tape_reachable(proof->arena, system->tape, rates, system->shape.size, STOP_AT_SYMBOLS);
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = system->tape->nodes[parts.nodes[k]];
        if (x.op == OP_AVERAGE)
            return proof_fail(proof, "the model is nonlocal: its kernels couple the modes");
        const Node guard = guard_of(system, x);
        if (guard != NODE_NONE)
            node_list_include(proof->arena, guards, guard);
    }
    for (int i = 0; i < system->variable_count; i++)
        node_list_include(proof->arena, guards, system->dynamics->balances[i]);
    return true;
}

const Spectrum *proof_spectrum_new(Proof *proof) {
    const System *system = proof->system;
    Spectrum *spectrum = NEW(proof->arena, Spectrum, 1);
    if (!list_guards(proof, &spectrum->guards))
        return NULL;
    const Expansion *expansion = system_expand_exactly(system, MOST_PRODUCTS);
    if (!expansion) {
        proof_fail(proof, "the characteristic determinant has too many terms to multiply out");
        return NULL;
    }
    const int length = quasi_length(&expansion->shape);
    spectrum->proof = proof;
    spectrum->shape = &expansion->shape;
    spectrum->number_count = length + system->shape.spurious_count;
    spectrum->numbers = NEW(proof->arena, Node, spectrum->number_count);
    for (int k = 0; k < spectrum->number_count; k++) {
        spectrum->numbers[k] =
            k < length ? expansion->numbers[k]
                       : system->entries[pencil_spurious_at(system->shape) + k - length];
        spectrum->zero_roots += k >= length && spectrum->numbers[k] == NODE_ZERO;
    }
    return spectrum;
}

Linearised proof_linearise(const Spectrum *spectrum, const ProvedEquilibrium *equilibrium,
                           slong bits) {
    arb_srcptr point = equilibrium->point;
    Proof *proof = spectrum->proof;
    const int count = spectrum->number_count;
    Node *nodes = COPY(proof->arena, Node, spectrum->numbers, count);
    arb_ptr numbers = ball_reals(proof->arena, count);
    face_restrict(equilibrium->locus->face, nodes, count);
    ball_locus_rewrite(equilibrium->locus, nodes, count, KEEP_VALUES);
    if (proof_evaluate(proof, spectrum->guards.nodes, spectrum->guards.count, point, NULL, bits) &&
        proof_evaluate(proof, nodes, count, point, numbers, bits))
        return (Linearised){numbers, nodes};
    proof_fail(proof,
               "the equations may have no derivative there, as at a kink of abs, min or max");
    return (Linearised){NULL, NULL};
}

int proof_count_right_of(const Spectrum *spectrum, arb_srcptr numbers, int mode, double gamma) {
    Proof *proof = spectrum->proof;
    Arena *scratch = arena_open(proof->arena);
    QuasiShape shape;
    arb_srcptr shifted =
        ball_quasi_shift(scratch, spectrum->shape, numbers, gamma, proof->bits, &shape);
    const BallQuasi f = ball_quasi_of_mode(scratch, &shape, shifted, mode, proof->bits);
    long work = proof->claim->work;
    int count = ball_count_unstable(scratch, &f, &work);
    arb_ptr gap = ball_reals(scratch, 1);
    for (int k = quasi_length(spectrum->shape); count >= 0 && k < spectrum->number_count; k++) {
        arb_set_d(gap, gamma);
        arb_sub(gap, numbers + k, gap, proof->bits);
        count = ball_sign(gap) ? count - (ball_sign(gap) > 0) : -1;
    }
    arena_close(scratch);
    if (count < 0 && work < 0)
        proof_fail(proof, "the work limit was reached in counting the roots of mode %d", mode);
    else if (count < 0)
        proof_fail(proof, "a root of mode %d cannot be told from the line Re lambda = %.10g", mode,
                   gamma);
    return count;
}

int proof_mode_bound(const Spectrum *spectrum, arb_srcptr numbers, double gamma) {
    Proof *proof = spectrum->proof;
    if (!quasi_has_modes(spectrum->shape))
        return 1;
    Arena *scratch = arena_open(proof->arena);
    QuasiShape shape;
    arb_srcptr shifted =
        ball_quasi_shift(scratch, spectrum->shape, numbers, gamma, proof->bits, &shape);
    const int quiet = ball_first_quiet_mode(scratch, &shape, shifted, LIMIT_MODES, proof->bits);
    arena_close(scratch);
    const int count = quiet < 0 ? 0 : proof_count_right_of(spectrum, numbers, quiet, gamma);
    if (quiet < 0)
        proof_fail(proof, "%s", NO_MODE_BOUND);
    else if (count > 0)
        proof_fail(proof, "every mode from %d on has a root right of Re lambda = %.10g", quiet,
                   gamma);
    return count == 0 ? quiet : -1;
}

static Node power_of(Tape *tape, Node base, int exponent) {
    return tape_binary(tape, OP_POWER, base, tape_integer(tape, exponent));
}

/* The derivative of F of this order at lambda = 0. */
static Node derivative_at_zero(const Spectrum *spectrum, const Node *exact, int mode, int order) {
    const QuasiShape *shape = spectrum->shape;
    Tape *tape = spectrum->proof->system->tape;
    Node sum = NODE_ZERO;
    for (int k = 0; k < shape->monomial_count; k++) {
        const Monomial x = shape->monomials[k];
        if (x.lambda_power > order)
            continue;
        Node term =
            tape_multiply(tape, power_of(tape, tape_integer(tape, mode), 2 * x.weight_power),
                          power_of(tape, tape_negate(tape, exact[shape->monomial_count + x.term]),
                                   order - x.lambda_power));
        for (int j = 0; j < x.lambda_power; j++)
            term = tape_multiply(tape, term, tape_integer(tape, order - j));
        sum = tape_add(tape, sum, tape_multiply(tape, term, exact[k]));
    }
    return sum;
}

/* How many of the model's own roots are known to be exactly 0. */
static int exact_zero_roots(const Spectrum *spectrum, const Node *exact, int mode) {
    int order = spectrum->zero_roots;
    while (exact && order < MOST_ZERO_ROOTS &&
           derivative_at_zero(spectrum, exact, mode, order) == NODE_ZERO)
        order++;
    return order - spectrum->zero_roots;
}

/* Where roots lie exactly at 0, two lines beside the axis must have only those between them. */
static Stability count_mode(const Spectrum *spectrum, Linearised at, int mode) {
    arb_srcptr numbers = at.numbers;
    const int own = exact_zero_roots(spectrum, at.exact, mode);
    if (own + spectrum->zero_roots == 0)
        return (Stability){proof_count_right_of(spectrum, numbers, mode, 0), false};
    const double beside = 0x1p-45;
    const int right = proof_count_right_of(spectrum, numbers, mode, beside);
    const int left = right < 0 ? right : proof_count_right_of(spectrum, numbers, mode, -beside);
    if (left >= 0 && left != right + own)
        proof_fail(spectrum->proof, "a root of mode %d cannot be told from the imaginary axis",
                   mode);
    return (Stability){left == right + own ? right : -1, own > 0};
}

Stability proof_count_unstable(const Spectrum *spectrum, Linearised at, int mode) {
    if (mode != ALL_MODES)
        return count_mode(spectrum, at, mode);
    const int bound = proof_mode_bound(spectrum, at.numbers, 0);
    Stability total = {bound < 0 ? -1 : 0, false};
    for (mode = 0; total.unstable >= 0 && mode < bound; mode++) {
        const Stability part = count_mode(spectrum, at, mode);
        total = (Stability){part.unstable < 0 ? -1 : total.unstable + part.unstable,
                            total.critical || part.critical};
    }
    return total;
}
