/* What formulas mean. */
#include "tests/support.h"

#include "models/catalog.h"
#include "models/expression.h"
#include "models/program.h"
#include "models/rewrite.h"

#include <math.h>
#include <string.h>

static Model *parsed(const char *text) {
    Model *model = model_parse(context, "m.yaml", text, strlen(text));
    if (!model)
        fail_msg("%s", messages());
    return model;
}

static Node node_of(Model *model, const char *formula, Scope scope) {
    const Item *item = item_from_text(context->arena, formula, formula);
    const Node node = expression_parse(context, model, item, scope);
    if (node == NODE_NONE)
        fail_msg("%s", messages());
    return node;
}

static double value_of(Model *model, const char *formula) {
    Node node = node_of(model, formula, SCOPE_CONSTANT);
    model_resolve(model, NULL, 0, &node, 1);
    return tape_value(model->tape, node);
}

/* Equal expressions are one node. */
static void assert_same(Model *model, const char *a, const char *b) {
    if (node_of(model, a, SCOPE_EQUATION) != node_of(model, b, SCOPE_EQUATION))
        fail_msg("%s is not %s", a, b);
}

static void operators_bind_as_in_print(void **state UNUSED) {
    static const struct {
        const char *formula;
        double value;
    } CASES[] = {
        {"-3^2", -9},     {"2^3^2", 512},
        {"2**3**2", 512}, {"2^-1", 0.5},
        {"2^-1^2", 0.5},  {"8/4/2", 1},
        {"8-4-2", 2},     {"1/2*4", 2},
        {"2+3*4", 14},    {"2*3^2", 18},
        {"2^3*2", 16},    {"2*-3", -6},
        {"--2", 2},       {"+2--2", 4},
        {"(-2)^3", -8},   {"-3²", -9},
        {"2^3²", 512},    {"2⁻²", 0.25},
        {"2¹⁰", 1024},    {".5+5.", 5.5},
        {"1E2-1e+1", 90}, {"2·10⁻³", 0.002},
        {"6÷4×2", 3},     {"[1+{2}]*3", 9},
        {"√(9)", 3},      {"min(2,3)-max(2,3)", -1},
        {"abs(-2)", 2},   {"4^0.5", 2},
        {"ln(e^(3))", 3},
    };
    Model *model = parsed("equations: {u: u}");
    for (int i = 0; i < LENGTH(CASES); i++)
        if (value_of(model, CASES[i].formula) != CASES[i].value)
            fail_msg("%s is %g", CASES[i].formula, value_of(model, CASES[i].formula));
    assert_close(value_of(model, "4*atan(1)"), value_of(model, "π"), 0);
}

static void decimals_are_exact(void **state UNUSED) {
    Model *model = parsed("parameters: {a: 0.1, b: 3*a - 0.3}\nequations: {u: u}");
    assert_same(model, "0.1 + 0.2", "3/10");
    assert_same(model, "12.5e-3", "1/80");
    assert_true(value_of(model, "b") == 0);
    mpfr_ptr got = mp_reals(context->arena, 2, 4000), want = got + 1;
    tape_value_mp(model->tape, model->parameters[0].value, got);
    mpfr_set_str(want, "0.1", 10, MPFR_RNDN);
    assert_true(mpfr_equal_p(got, want));
}

static void own_names_win(void **state UNUSED) {
    Model *model = parsed("parameters: {e: 2, I: 3, t: 5, gamma: 7, lambda: 11, pi: 13, exp: 17,\n"
                          "             min: 19, age: 23, Delta: 29, inf: 31}\n"
                          "functions:\n  f(x, t, e, sin): x + 10*t + 100*e + 1000*sin\n"
                          "  cos(z): 2*z\n"
                          "equations: {x: t*y(t - gamma), y: x}\nbounds: {x: [0, inf]}");
    assert_close(value_of(model, "e^I + t*gamma*lambda + pi + exp + min + age + Δ"), 494, 0);
    assert_close(value_of(model, "e^(-1) + f(1, 2, 3, 4) + cos(1)"), 4323.5, 0);
    Tape *tape = model->tape;
    assert_int_equal(model->variables[0].rate,
                     tape_multiply(tape, tape_symbol(tape, OP_PARAMETER, 2),
                                   tape_state(tape, 1, tape_symbol(tape, OP_PARAMETER, 3))));
    assert_int_equal(model->variables[0].high, tape_symbol(tape, OP_PARAMETER, 10));
    assert_int_equal(model->variables[1].rate, tape_state(tape, 0, NODE_ZERO));
}

static void x_and_y_are_places_only_where_no_variable_can_stand(void **state UNUSED) {
    Model *model = parsed("kernels: {k: x - y}\nequations: {x: k(y), y: lap(x)}\n"
                          "domain: {length: 1}\nhistory: {y: eq(x)*x}");
    Tape *tape = model->tape;
    const Node x = tape_symbol(tape, OP_COORDINATE, COORDINATE_X);
    const Node y = tape_symbol(tape, OP_COORDINATE, COORDINATE_Y);
    assert_int_equal(model->kernels[0].weight, tape_subtract(tape, x, y));
    assert_int_equal(model->variables[1].history,
                     tape_multiply(tape, tape_symbol(tape, OP_EQUILIBRIUM, 0), x));
    const Node averaged = tape->nodes[model->variables[0].rate].a;
    assert_int_equal(averaged, tape_state(tape, 1, NODE_ZERO));

    model = parsed("parameters: {x: 2, t: 3}\nequations: {u: u}\nhistory: {u: x*t}");
    assert_true(tape_is_constant(model->tape, model->variables[0].history));
}

static void functions_and_abbreviations_are_written_out(void **state UNUSED) {
    Model *model = parsed("parameters: {a: 1, s: 2}\nfunctions:\n"
                          "  h(u, a): g(a) - u\n  g(z): a*z\n  flow: u*v(t - a)\n  k(u): u + flow\n"
                          "equations: {u: 0, v: 0}");
    assert_same(model, "h(v, u)", "a*u - v");
    assert_same(model, "h(h(u, v), s)", "a*s - (a*v - u)");
    assert_same(model, "k(v)", "v + u*v(t - a)");
    assert_same(model, "flow(t - s)", "u(t - s)*v(t - (a + s))");
    assert_same(model, "g(u(t - s))", "a*u(t - s)");
    assert_same(model, "u(t) + u(t - 0)", "u + u");
    assert_same(model, "u(t - a - s)", "u(t - (a + s))");
}

static void pasted_formulas_equal_typed_ones(void **state UNUSED) {
    static const char *const PAIRS[][2] = {
        {"μ₁·u − τ×v²", "mu1*u - tau*v^2"},
        {"\u00B51 ∗ u – \U0001D70F⋅\U0001D462", "mu1*u - tau*u"},
        {"Δu + ∆v", "lap(u) + lap(v)"},
        {"Delta u + Δ(v)", "lap(u) + lap(v)"},
        {"∇²u + Δv(x, t)", "lap(u) + lap(v)"},
        {"u(x, t − τ)*v(t, x)", "u(t - tau)*v"},
        {"e^{−τ}*[1 − u]", "exp(-tau)*(1 - u)"},
        {"dᵤ\u00A0*\u2009ϕ_τ", "d_u*phi_tau"},
        {"Δw", "Deltaw"},
    };
    Model *model = parsed("parameters: {mu1: 1, τ: 2, d_u: 3, φ_tau: 4, Δw: 5}\n"
                          "equations: {u: 0, v: 0}\ndomain: {length: π}");
    for (int i = 0; i < LENGTH(PAIRS); i++)
        assert_same(model, PAIRS[i][0], PAIRS[i][1]);
    assert_string_equal(model->parameters[1].name, "tau");
    assert_true(model_set(context, model, "μ₁", item_from_text(context->arena, "--set", "−τ")));
    assert_close(value_of(model, "mu1"), -2, 0);
    Range range;
    assert_true(range_parse(context, model, "τ=0:π", &range));
    assert_string_equal(range.name, "tau");
    assert_close(range.to, M_PI, 0);
}

static void parameters_follow_those_they_are_made_of(void **state UNUSED) {
    Model *model = parsed("parameters: {c: b^2, b: a + 1, a: 2}\nequations: {u: c*u}");
    assert_close(value_of(model, "c"), 9, 0);
    assert_true(model_set(context, model, "a", item_from_text(context->arena, "--set", "3")));
    assert_close(value_of(model, "c"), 16, 0);
    const int free = 1;
    const Model *bound = model_bind(context, model, &free, 1);
    assert_int_equal(bound->variables[0].rate, node_of(model, "b^2*u", SCOPE_EQUATION));
    assert_false(model_set(context, model, "a", item_from_text(context->arena, "--set", "c")));
    assert_contains(messages(), "'a' is defined in terms of itself");
}

static void only_a_parameter_that_nothing_names_is_unused(void **state UNUSED) {
    model_note_unused(context,
                      parsed("parameters: {a: 1, b: a, c: 1, d: 1, L: 1, h: 1, K: 1, z: 1, s: 1}\n"
                             "functions: {g(z): c*z}\nequations: {u: b*g(u(t - s)) + 0*d}\n"
                             "domain: {length: L}\nhistory: {u: h}\nbounds: {u: [0, K]}"));
    assert_int_equal(context->note_count, 1);
    assert_string_equal(context->notes[0], "warning: m.yaml: unused parameter: z");
}

static void every_catalog_model_is_sound(void **state UNUSED) {
    int count;
    const char **names = catalog_names(context->arena, &count);
    assert_true(count >= 20);
    for (int i = 0; i < count; i++) {
        const Model *model = model_load(context, names[i]);
        if (!model || !*model->name || !model_bind(context, model, NULL, 0))
            fail_msg("%s: %s", names[i], messages());
        model_note_unused(context, model);
        assert_int_equal(context->note_count, 0);
    }
}

static void the_manual_shows_sound_models_and_a_real_message(void **state UNUSED) {
    const char *manual = read_file(source_path("docs/model-format.md"));
    int count = 0;
    for (const char *at = strstr(manual, "```yaml"); at; at = strstr(at, "```yaml"), count++) {
        at += strlen("```yaml");
        const Model *model = parsed(text_slice(context->arena, at, strcspn(at, "`")));
        assert_non_null(model_bind(context, model, NULL, 0));
    }
    assert_int_equal(count, 2);
    write_file("mine.yaml",
               "parameters: {r: 1, K: 1, τ: 1}\nequations:\n  u: ru(1 − u(t − τ)/K)\n");
    assert_null(model_load(context, "mine.yaml"));
    assert_contains(manual, context->error);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(operators_bind_as_in_print),
        TEST(decimals_are_exact),
        TEST(own_names_win),
        TEST(x_and_y_are_places_only_where_no_variable_can_stand),
        TEST(functions_and_abbreviations_are_written_out),
        TEST(pasted_formulas_equal_typed_ones),
        TEST(parameters_follow_those_they_are_made_of),
        TEST(only_a_parameter_that_nothing_names_is_unused),
        TEST(the_manual_shows_sound_models_and_a_real_message),
        TEST(every_catalog_model_is_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
