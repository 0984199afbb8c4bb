/* Random expressions, each result reached by two routes. */
#include "tests/support.h"

#include "models/derivative.h"
#include "models/evaluate_interval.h"
#include "models/program.h"
#include "models/rewrite.h"

#include <math.h>

enum { INPUTS = 4, BITS = 640, STEP_EXPONENT = -100, TRIALS = 300 };

/* The inputs are u, v, and both one unit of time earlier. */
typedef struct {
    Tape *tape;
    Node inputs[INPUTS];
    double point[INPUTS];
    uint64_t seed;
    bool simplify;
} Bench;

static Bench bench_new(uint64_t seed) {
    Bench bench = {.tape = tape_new(context->arena), .seed = seed, .simplify = true};
    for (int k = 0; k < INPUTS; k++) {
        bench.inputs[k] = tape_state(bench.tape, k % 2, k < 2 ? NODE_ZERO : NODE_ONE);
        bench.point[k] = random_between(&bench.seed, 0.2, 1.5);
    }
    return bench;
}

static int pick(Bench *bench, int low, int high) {
    return (int)floor(random_between(&bench->seed, low, high + 1));
}

/* In u and v, with every operation but the step. */
static Node random_expression(Bench *bench, int depth) {
    if (depth == 0)
        return pick(bench, 0, 3) ? bench->inputs[pick(bench, 0, 1)]
                                 : tape_integer(bench->tape, pick(bench, -1, 3));
    const Op op = (Op)pick(bench, OP_ADD, pick(bench, 0, 1) ? OP_DIVIDE : OP_ABS);
    Instruction x = {
        op, op == OP_INTEGER_POWER ? pick(bench, 2, 5) : 0, NODE_NONE, NODE_NONE, NODE_NONE, NULL};
    x.a = random_expression(bench, depth - 1);
    if (op <= OP_MAX)
        x.b = random_expression(bench, pick(bench, 0, depth - 1));
    return (bench->simplify ? tape_emit : tape_intern)(bench->tape, x);
}

/* With `steps` times 2^STEP_EXPONENT added to u. */
static mpfr_ptr precise_value(const Bench *bench, Node node, int steps) {
    Arena *arena = context->arena;
    mpfr_ptr inputs = mp_reals(arena, INPUTS + 1, BITS), value = inputs + INPUTS;
    for (int k = 0; k < INPUTS; k++)
        mpfr_set_d(inputs + k, bench->point[k], MPFR_RNDN);
    mpfr_add_d(inputs, inputs, ldexp(steps, STEP_EXPONENT), MPFR_RNDN);
    const MpEvaluator evaluator = mp_evaluator_new(
        arena, program_compile(arena, bench->tape, bench->inputs, INPUTS, &node, 1), BITS);
    mp_evaluator_run(&evaluator, inputs, value);
    return value;
}

static double value_of(const Bench *bench, Node node) {
    return mp_double(precise_value(bench, node, 0));
}

/* Whether every part is of moderate size, so that no comparison is at the mercy of rounding. */
static bool is_tame(const Bench *bench, Node node) {
    const NodeList parts = tape_reachable(context->arena, bench->tape, &node, 1, STOP_AT_SYMBOLS);
    for (int i = 0; i < parts.count; i++) {
        const Instruction x = bench->tape->nodes[parts.nodes[i]];
        if (x.op == OP_POWER && !(value_of(bench, x.a) > 0))
            return false;
        const double size = fabs(value_of(bench, parts.nodes[i]));
        if (!(size < 1e3 && (size > 1e-3 || x.number)))
            return false;
    }
    return true;
}

static Node tame_expression(Bench *bench, int depth) {
    for (;;) {
        const Node node = random_expression(bench, depth);
        if (is_tame(bench, node))
            return node;
    }
}

static void assert_near(double got, double want, double tolerance) {
    assert_close(got - want, 0, tolerance * (1 + fabs(want)));
}

static void doubles_agree_with_mpfr(void **state UNUSED) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Bench bench = bench_new(trial);
        const Node node = tame_expression(&bench, 4);
        const Evaluator evaluator =
            evaluator_new(context->arena, program_compile(context->arena, bench.tape, bench.inputs,
                                                          INPUTS, &node, 1));
        double value;
        assert_true(evaluator_run(&evaluator, bench.point, &value));
        assert_near(value, value_of(&bench, node), 1e-11);
        double error;
        evaluator_errors(&evaluator, &error);
        assert_true(fabs(value - value_of(&bench, node)) <= error);
        assert_true(error < 1e-9 * (1 + fabs(value)));
    }
}

static void simplifying_keeps_the_value(void **state UNUSED) {
    int compared = 0;
    for (uint64_t trial = 0; trial < 4L * TRIALS; trial++) {
        Bench bench = bench_new(trial), literal = bench;
        literal.simplify = false;
        const Node node = random_expression(&literal, 3);
        const double want = value_of(&literal, node);
        const NodeList parts =
            tape_reachable(context->arena, bench.tape, &node, 1, STOP_AT_SYMBOLS);
        bool finite = true;
        for (int i = 0; i < parts.count; i++)
            finite = finite && isfinite(value_of(&literal, parts.nodes[i]));
        if (finite)
            assert_near(value_of(&bench, random_expression(&bench, 3)), want, 1e-15);
        compared += finite;
    }
    assert_true(compared > 2 * TRIALS);
}

static void derivatives_agree_with_difference_quotients(void **state UNUSED) {
    /* Central differences at -2 to 2 steps. */
    static const double WEIGHTS[3][5] = {
        {0, -0.5, 0, 0.5, 0}, {0, 1, -2, 1, 0}, {-0.5, 1, 0, -1, 0.5}};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Bench bench = bench_new(trial);
        const Node node = tame_expression(&bench, 4);
        Node derivative = node;
        for (int order = 1; order <= 3; order++) {
            derivative = tape_derive(bench.tape, derivative, bench.inputs[0]);
            mpfr_ptr sum = mp_reals(context->arena, 1, BITS);
            for (int k = 0; k < 5; k++) {
                mpfr_ptr term = precise_value(&bench, node, k - 2);
                mpfr_mul_d(term, term, WEIGHTS[order - 1][k], MPFR_RNDN);
                mpfr_add(sum, sum, term, MPFR_RNDN);
            }
            mpfr_div_2si(sum, sum, (long)order * STEP_EXPONENT, MPFR_RNDN);
            assert_near(value_of(&bench, derivative), mp_double(sum), 1e-15);
        }
    }
}

static void a_directional_derivative_is_the_jacobian_times_the_direction(void **state UNUSED) {
    for (uint64_t trial = 0; trial < TRIALS / 3; trial++) {
        Bench bench = bench_new(trial);
        const Node roots[] = {tame_expression(&bench, 3), tame_expression(&bench, 3)};
        Node jacobian[4], slopes[2];
        tape_jacobian(bench.tape, roots, 2, bench.inputs, 2, jacobian);
        tape_derive_along(bench.tape, roots, 2, bench.inputs, bench.inputs + 2, 2, slopes);
        for (int i = 0; i < 2; i++)
            assert_near(value_of(&bench, slopes[i]),
                        value_of(&bench, jacobian[2 * i]) * bench.point[2] +
                            value_of(&bench, jacobian[2 * i + 1]) * bench.point[3],
                        1e-12);
    }
}

static void rewriting_is_evaluating_elsewhere(void **state UNUSED) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Bench bench = bench_new(trial), swapped = bench, earlier = bench;
        const Node node = tame_expression(&bench, 3);
        for (int k = 0; k < 2; k++) {
            swapped.point[k] = bench.point[1 - k];
            earlier.point[k + 2] = bench.point[k];
            earlier.point[k] = NAN;
        }
        Node exchanged = node;
        tape_substitute(bench.tape, &exchanged, 1, bench.inputs,
                        (Node[]){bench.inputs[1], bench.inputs[0]}, 2);
        assert_near(value_of(&swapped, exchanged), value_of(&bench, node), 1e-15);
        assert_near(value_of(&earlier, tape_delay(bench.tape, node, NODE_ONE)),
                    value_of(&bench, node), 1e-15);
    }
}

static void a_cancelled_factor_multiplies_back(void **state UNUSED) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Bench bench = bench_new(trial);
        Tape *tape = bench.tape;
        const Node u = bench.inputs[0], f = tame_expression(&bench, 3);
        const Node cube = tape_binary(tape, OP_POWER, u, tape_integer(tape, 3));
        const Node built = tape_subtract(tape, tape_multiply(tape, u, f),
                                         tape_divide(tape, cube, bench.inputs[1]));
        assert_int_not_equal(tape_cancel_factor(tape, built, u), NODE_NONE);
        assert_int_equal(tape_cancel_factor(tape, tape_add(tape, built, NODE_ONE), u), NODE_NONE);
        const Node roots[] = {built, f};
        for (int i = 0; i < 2; i++) {
            const Node quotient = tape_cancel_factor(tape, roots[i], u);
            if (quotient != NODE_NONE)
                assert_near(value_of(&bench, quotient) * bench.point[0], value_of(&bench, roots[i]),
                            1e-14);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(doubles_agree_with_mpfr),
        TEST(simplifying_keeps_the_value),
        TEST(derivatives_agree_with_difference_quotients),
        TEST(a_directional_derivative_is_the_jacobian_times_the_direction),
        TEST(rewriting_is_evaluating_elsewhere),
        TEST(a_cancelled_factor_multiplies_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
