#include "tests/support.h"

#include "models/expression.h"
#include "models/leading_term.h"

#include <math.h>

static void all_roots_of_a_polynomial_are_found_across_scales(void **state UNUSED) {
    write_model("equations: {u: u*(1e-12 - u)*(1 - u)*(1.000001 - u)*(3e15 - u)}");
    const Table *table = run("equilibria model.yaml");
    const char *const wanted[] = {"0", "1e-12", "1", "1.000001", "3e+15"};
    assert_int_equal(table->row_count, LENGTH(wanted));
    for (int row = 0; row < LENGTH(wanted); row++) {
        assert_string_equal(text_at(table, row, "u"), wanted[row]);
        assert_string_equal(text_at(table, row, "stability"), row % 2 ? "stable" : "unstable");
        assert_string_equal(text_at(table, row, "kind"), row ? "interior" : "boundary");
    }
}

static void every_face_of_a_community_is_visited(void **state UNUSED) {
    write_model("equations:\n  a: a*(1 - a - b/10)\n  b: b*(1 - b - c/10)\n  c: c*(1 - c - d/10)\n"
                "  d: d*(1 - d - a/10)\n");
    const Table *table = run("equilibria model.yaml");
    assert_int_equal(table->row_count, 16);
    for (int row = 0; row < 16; row++) {
        int absent = 0;
        for (int i = 0; i < 4; i++)
            absent += table_row(table, row)[1 + i].value == 0;
        assert_int_equal(number_at(table, row, "unstable_roots"), absent);
    }
}

static void a_double_root_is_told_from_two_and_from_none(void **state UNUSED) {
    write_model("parameters: {h: 0.25}\nequations: {u: u*(1 - u) - h}");
    const Table *table = run("equilibria model.yaml --digits 40");
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "u"), "0.5");
    assert_string_equal(text_at(table, 0, "stability"), "critical");
    table = run("equilibria model.yaml --set h=0.25-1e-30 --digits 20");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 0, "u"), "0.499999999999999");
    assert_string_equal(text_at(table, 1, "stability"), "stable");
    assert_int_equal(run("equilibria model.yaml --set h=0.25+1e-30")->row_count, 0);
}

static void variables_of_either_sign_follow_the_bounds(void **state UNUSED) {
    write_model("equations: {x: 10*(y - x), y: 28*x - y - x*z, z: x*y - 8/3*z}\n"
                "bounds: {x: [-inf, inf], y: [-inf, inf], z: [-100, 27]}");
    const Table *table = run("equilibria model.yaml");
    assert_int_equal(table->row_count, 3);
    assert_close(number_at(table, 0, "x"), -sqrt(72), 1e-15);
    assert_string_equal(text_at(table, 0, "kind"), "boundary");
    assert_string_equal(text_at(table, 1, "y"), "0");
    assert_string_equal(text_at(table, 1, "kind"), "interior");
}

static void stability_is_decided_beyond_double_precision(void **state UNUSED) {
    const char *const rates[] = {"1.5707963267948966", "pi/2", "1.5707963267948967"};
    const char *const verdicts[] = {"stable", "critical", "unstable"};
    for (int k = 0; k < 3; k++)
        assert_string_equal(
            text_at(run("equilibria hutchinson --set r=%s", rates[k]), 1, "stability"),
            verdicts[k]);
}

/* lambda = 1 - exp(-lambda) has a double root at 0; in Leslie-Gower's mode 1 the matrix is 0. */
static void multiple_roots_at_zero_are_critical(void **state UNUSED) {
    write_model("equations: {x: x - x(t - 1) - x^3}\nbounds: {x: [-3, 3]}");
    assert_string_equal(text_at(run("equilibria model.yaml"), 0, "stability"), "critical");
    assert_int_equal(number_at(run("equilibria leslie-gower"), 0, "unstable_roots"), 2);
}

static void degenerate_models_are_named(void **state UNUSED) {
    write_model("equations: {S: -S*I + R/10, I: S*I - I/2, R: I/2 - R/10}");
    attempt("equilibria model.yaml");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "not isolated");

    write_model("equations: {u: u*(1 - u) - 1.3*u*v/(u + v), v: v*(0.8*u/(u + v) - 0.4)}");
    const Table *table = run("equilibria model.yaml");
    assert_contains(messages(), "0/0");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 0, "v"), "0.35");

    write_model("equations:\n  u: u*(2 - u) - min(u, 1)");
    assert_string_equal(text_at(attempt("equilibria model.yaml"), 1, "stability"), "undecided");
    assert_contains(messages(), "no derivative");

    write_model("equations: {u: 1 - u + 3*abs(u(t - 1) - u)}");
    assert_string_equal(text_at(attempt("equilibria model.yaml"), 0, "stability"), "undecided");

    write_model("equations: {u: 0.5 - sin(u)}");
    attempt("equilibria model.yaml --equilibrium 1");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "work limit");
}

/* The search is exhaustive only if no interval step ever discards a true zero. */
static void no_interval_test_discards_a_zero(void **state UNUSED) {
    const char *const formulas[] = {
        "u*v/(1 + u + v) - 2*u^2",           "exp(-u)*sqrt(v) + log(u*v)",
        "(1 - exp(-u))/v^1.5 - tanh(u - v)", "sin(u)*cos(v) + atan(u/v)",
        "abs(u - v)^3 + max(u, v)",          "sinh(1/(1 + u)) - cosh(v/(1 + v))*tan(u)"};
    uint64_t seed = 5;
    for (int k = 0; k < LENGTH(formulas); k++) {
        write_model("parameters: {c: 0}\nequations:\n  u: %s - c\n  v: 0", formulas[k]);
        const Model *model = model_load(context, "model.yaml");
        const Node inputs[] = {tape_state(model->tape, 0, NODE_ZERO),
                               tape_state(model->tape, 1, NODE_ZERO),
                               tape_symbol(model->tape, OP_PARAMETER, 0)};
        const Program *program =
            program_compile(context->arena, model->tape, inputs, 3, &model->variables->rate, 1);
        const Evaluator plain = evaluator_new(context->arena, program);
        const IntervalEvaluator narrowing = interval_evaluator_new(context->arena, program);
        const LeadingTerms leading = leading_terms_new(context->arena, program);
        for (int trial = 0; trial < 500; trial++) {
            double point[3] = {0, 0, 0}, value;
            Interval box[3];
            for (int i = 0; i < 2; i++) {
                const double spread = pow(10, random_between(&seed, -3, 1.5));
                point[i] = exp(random_between(&seed, -8, 4));
                box[i] = (Interval){point[i] * exp(-random_between(&seed, 0, spread)),
                                    point[i] * exp(random_between(&seed, 0, spread))};
            }
            assert_true(evaluator_run(&plain, point, &value));
            box[2] = (Interval){value - 1e-9 * fabs(value), value + 1e-9 * fabs(value)};
            assert_false(leading_terms_exclude_zero(&leading, box));
            assert_true(interval_evaluator_narrow(&narrowing, box));
            assert_true(interval_contains(box[0], point[0]) && interval_contains(box[1], point[1]));
        }
    }
}

static void the_interior_comes_first_where_the_boundary_is_too_large(void **state UNUSED) {
    const char *text = "equations:\n";
    for (int i = 0; i < 14; i++)
        text = text_format(context->arena, "%s  u%d: u%d*(%d - u%d)\n", text, i, i, i + 1, i);
    write_model("%s", text);
    const Table *table = run("roots model.yaml --count 1");
    assert_contains(messages(), "numbered first");
    assert_int_equal(number_at(table, 0, "equilibrium"), 1);
    assert_close(number_at(table, 0, "re"), -1, 1e-12);
    table = attempt("equilibria model.yaml");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_string_equal(text_at(table, 0, "kind"), "interior");
    assert_int_equal(number_at(table, 0, "u13"), 14);
}

/* Equal patches rest at the equilibria of one: (0, 0), (2, 0) and (1, 1). */
static void a_chain_of_patches_is_searched_to_the_end(void **state UNUSED) {
    enum { PATCHES = 6 };
    const char *text = "equations:\n";
    for (int i = 0; i < PATCHES; i++) {
        const int left = i > 0 ? i - 1 : i, right = i + 1 < PATCHES ? i + 1 : i;
        text = text_format(context->arena,
                           "%1$s  u%2$d: u%2$d*(1 - u%2$d/2) - u%2$d*v%2$d/(1 + u%2$d) + "
                           "0.1*((u%3$d - u%2$d) + (u%4$d - u%2$d))\n"
                           "  v%2$d: u%2$d*v%2$d/(1 + u%2$d) - v%2$d/2 + 0.05*((v%3$d - v%2$d) + "
                           "(v%4$d - v%2$d))\n",
                           text, i, left, right);
    }
    write_model("%s", text);
    const Table *table = run("equilibria model.yaml");
    assert_int_equal(table->row_count, 3);
    assert_string_equal(text_at(table, 1, "u5"), "1");
    assert_string_equal(text_at(table, 1, "v0"), "1");
    assert_string_equal(text_at(table, 2, "u3"), "2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(all_roots_of_a_polynomial_are_found_across_scales),
        TEST(every_face_of_a_community_is_visited),
        TEST(a_double_root_is_told_from_two_and_from_none),
        TEST(variables_of_either_sign_follow_the_bounds),
        TEST(stability_is_decided_beyond_double_precision),
        TEST(multiple_roots_at_zero_are_critical),
        TEST(degenerate_models_are_named),
        TEST(a_chain_of_patches_is_searched_to_the_end),
        TEST(the_interior_comes_first_where_the_boundary_is_too_large),
        TEST(no_interval_test_discards_a_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
