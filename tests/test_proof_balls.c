/* The prover's arithmetic, against other routes. */
#include "core/ball_hull.h"
#include "models/evaluate_ball_hull.h"
#include "roots/ball_count.h"
#include "roots/ball_modes.h"
#include "roots/ball_newton.h"
#include "tests/support.h"

enum { BITS = 128 };

static Node random_formula(Tape *tape, const Node *inputs, uint64_t *seed, int depth) {
    const double choice = random_between(seed, 0, 1);
    if (depth == 0 || choice < 0.1)
        return choice < 0.7
                   ? inputs[choice < 0.35]
                   : tape_divide(tape, tape_integer(tape, (long)random_between(seed, -30, 30)),
                                 tape_integer(tape, 10));
    const Node a = random_formula(tape, inputs, seed, depth - 1);
    const Op op = (Op)(int)random_between(seed, OP_ADD, choice < 0.6 ? OP_POWER : OP_STEP);
    if (op == OP_INTEGER_POWER)
        return tape_binary(tape, OP_POWER, a,
                           tape_integer(tape, (long)random_between(seed, -4, 6)));
    return op <= OP_MAX ? tape_binary(tape, op, a, random_formula(tape, inputs, seed, depth - 1))
                        : tape_unary(tape, op, a);
}

static Interval random_interval_about(double x, uint64_t *seed) {
    const double kind = random_between(seed, 0, 1), reach = exp(random_between(seed, -8, 3));
    if (kind < 0.2)
        return x > 0 ? (Interval){0, INFINITY} : (Interval){-INFINITY, x};
    return (Interval){x - reach * random_between(seed, 0, 1), x + reach * fabs(x)};
}

/* f(x, y) - z has a zero wherever z covers the value of f, so no test may lose that point. */
static void enclosures_keep_every_value(void **state UNUSED) {
    uint64_t seed = 7;
    int defined = 0, excluded = 0;
    for (int trial = 0; trial < 4000; trial++) {
        Arena *arena = arena_open(context->arena);
        Tape *tape = tape_new(arena);
        const Node inputs[] = {tape_placeholder(tape), tape_placeholder(tape),
                               tape_placeholder(tape)};
        const Node f = tape_subtract(tape, random_formula(tape, inputs, &seed, 3), inputs[2]);
        const Program *program = program_compile(arena, tape, inputs, 3, &f, 1);
        arb_ptr point = ball_reals(arena, 4), value = point + 3;
        mpfr_ptr precise = mp_reals(arena, 4, 10L * BITS);
        Interval box[3];
        for (int j = 0; j < 2; j++) {
            const double x = random_between(&seed, -1, 3) * exp(random_between(&seed, -4, 1));
            arb_set_d(point + j, x);
            mpfr_set_d(precise + j, x, MPFR_RNDN);
            box[j] = random_interval_about(x, &seed);
        }
        const BallEvaluator balls = ball_evaluator_new(arena, program, BITS);
        if (ball_evaluator_run(&balls, point, value, BITS) && ball_size(value) < 1e100) {
            const MpEvaluator reference = mp_evaluator_new(arena, program, 10L * BITS);
            const HullEvaluator hulls = hull_evaluator_new(arena, program);
            if (mp_evaluator_run(&reference, precise, precise + 3))
                assert_true(arb_contains_mpfr(value, precise + 3));
            box[2] = ball_interval(value);
            assert_false(
                hull_evaluator_excludes(&hulls, box, box[0].low >= 0 && box[1].low >= 0 ? 3 : 0));
            Interval moved[] = {box[0], box[1], interval_point(box[2].high + 100)};
            excluded += hull_evaluator_excludes(&hulls, moved, 0);
            assert_true(hull_evaluator_narrow(&hulls, box));
            for (int j = 0; j < 2; j++)
                assert_true(interval_contains(box[j], ball_middle(point + j)));
            defined++;
        }
        arena_close(arena);
    }
    assert_true(defined > 3000 && excluded > 1000);
}

static void hulls_round_outward_at_the_edges_of_doubles(void **state UNUSED) {
    const Interval tiny = interval_point(1e-200), huge = interval_point(1e200);
    assert_true(hull_multiply(tiny, tiny).low == 0 && hull_multiply(tiny, tiny).high > 0);
    assert_true(isfinite(hull_multiply(huge, huge).low) && isinf(hull_multiply(huge, huge).high));
    assert_true(hull_exp(interval_negate(huge)).high > 0 && isfinite(hull_exp(huge).low));
    assert_true(hull_add(interval_point(1), tiny).high > 1);
    assert_true(interval_is_empty(hull_divide(tiny, interval_point(0))));
    assert_true(interval_contains(hull_power(interval_point(-2), (Interval){2.5, 3}), -8));
}

static bool rounds_to(const char *ball, const char *decimal, int digits) {
    arb_ptr x = ball_reals(context->arena, 1);
    arb_set_str(x, ball, BITS);
    return ball_rounds_to(context->arena, x, decimal, digits);
}

static void digits_must_cover_the_ball(void **state UNUSED) {
    assert_true(rounds_to("0.0123449", "0.01234", 4) && !rounds_to("0.0123451", "0.01234", 4));
    assert_true(rounds_to("-123449", "-1.234e+05", 4) && !rounds_to("-123451", "-1.234e+05", 4));
    assert_true(rounds_to("25.004", "25", 4) && !rounds_to("25.006", "25", 4));
    assert_true(rounds_to("0.125", "0.12", 2) && rounds_to("0.125", "0.13", 2));
    assert_false(rounds_to("[1 +/- 0.001]", "1.000", 4) || rounds_to("nan", "1", 4));
    assert_true(rounds_to("[0 +/- 1e-30]", "0", 4));
    assert_false(rounds_to("1e-30", "0", 4) || rounds_to("[0 +/- 1e-10]", "0", 4));
}

/* x^2 - c */
typedef struct {
    BallSystem system;
    long c;
} Square;

static bool enclose_square(BallSystem *system, arb_srcptr x, arb_ptr value, arb_ptr slope,
                           slong bits) {
    arb_mul(value, x, x, bits);
    arb_sub_si(value, value, ((Square *)system)->c, bits);
    arb_mul_2exp_si(slope, x, 1);
    return true;
}

static void only_simple_zeros_are_proved(void **state UNUSED) {
    arb_ptr x = ball_reals(context->arena, 2), root = x + 1;
    for (long c = -1; c <= 2; c++) {
        Square square = {{1, enclose_square}, c};
        arb_set_d(x, 1.3);
        assert_int_equal(ball_prove_zero(context->arena, &square.system, x, BITS), c > 0);
    }
    arb_sqrt_ui(root, 2, 4L * BITS);
    assert_true(arb_contains(x, root) && arb_rel_accuracy_bits(x) > BITS - 10);
}

/* lambda + w + a exp(-lambda) */
static Monomial MONOMIALS[] = {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
static const QuasiShape WRIGHT = {MONOMIALS, 3, 2, 1};

static arb_ptr wright_numbers(double a) {
    arb_ptr numbers = ball_reals(context->arena, 5);
    for (int k = 0; k < 5; k++)
        arb_set_d(numbers + k, (double[]){1, 1, a, 0, 1}[k]);
    return numbers;
}

/* In mode 0 a pair crosses at each a = pi/2 + 2 pi k. */
static void counts_follow_the_closed_form(void **state UNUSED) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 40; trial++) {
        const double a = trial == 0 ? M_PI_2 : random_between(&seed, 0.01, 60);
        arb_ptr numbers = wright_numbers(a);
        const BallQuasi f = ball_quasi_of_mode(context->arena, &WRIGHT, numbers, 0, BITS);
        long work = 100000;
        assert_int_equal(ball_count_unstable(context->arena, &f, &work),
                         2 * (int)ceil((a - M_PI_2) / (2 * M_PI)));
        assert_int_equal(ball_first_quiet_mode(context->arena, &WRIGHT, numbers, 100, BITS),
                         (int)sqrt(a) + 1);
    }
    arb_ptr numbers = wright_numbers(M_PI_2);
    arb_add_error_2exp_si(numbers + 2, -40);
    const BallQuasi critical = ball_quasi_of_mode(context->arena, &WRIGHT, numbers, 0, BITS);
    assert_int_equal(ball_count_unstable(context->arena, &critical, &(long){100000}), -1);
}

/* With a = 1/e, -1 is a double root. */
static void a_disc_holds_its_multiplicity(void **state UNUSED) {
    arb_ptr numbers = wright_numbers(-1);
    arb_exp(numbers + 2, numbers + 2, BITS);
    const BallQuasi f = ball_quasi_of_mode(context->arena, &WRIGHT, numbers, 0, BITS);
    acb_ptr root = ball_complexes(context->arena, 1);
    acb_set_d(root, -1.0001);
    assert_true(ball_isolate_root(context->arena, &f, 2, root));
    assert_true(ball_rounds_to(context->arena, acb_realref(root), "-1", 15));
    acb_set_d(root, -1.0001);
    assert_false(ball_isolate_root(context->arena, &f, 1, root));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(enclosures_keep_every_value),   TEST(hulls_round_outward_at_the_edges_of_doubles),
        TEST(digits_must_cover_the_ball),    TEST(only_simple_zeros_are_proved),
        TEST(counts_follow_the_closed_form), TEST(a_disc_holds_its_multiplicity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
