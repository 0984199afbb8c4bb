/* Each mistake in a model file gets its place, its cause and, where there is one, its cure. */
#include "tests/support.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *text, *place, *cause;
    const char *mended; /* the line offered, or NULL */
} Mistake;

/* Formulas go on line 4. */
#define WITH(formula)                                                                              \
    "parameters: {r: 1, K: 2, tau: 1, gamma: 1, b: 1, eta: 1, beta: 1}\ndomain: {length: "         \
    "1}\nequations:\n  u: " formula "\n  v: u"
#define AND_U "\nequations: {u: u}"

static const char *error_of(const char *text) {
    context->error = NULL;
    const Model *model = model_parse(context, "m", text, strlen(text));
    if (model)
        model_bind(context, model, NULL, 0);
    return context->error ? context->error : "accepted";
}

static void check(const Mistake *mistakes, int count) {
    int wrong = 0;
    for (const Mistake *m = mistakes; m < mistakes + count; m++) {
        const char *error = error_of(m->text), *offer = strstr(error, "\n    write: ");
        const char *start = text_format(context->arena, "m:%s: ", m->place);
        const char *line = offer ? offer + strlen("\n    write: ") : "";
        if (strncmp(error, start, strlen(start)) == 0 && strstr(error, m->cause) &&
            text_equal(line, m->mended ? m->mended : "") && context->status == STATUS_BAD_INPUT)
            continue;
        print_error("%s\ngave: %s\nwanted: %s%s\n\n", m->text, error, start, m->cause);
        wrong++;
    }
    assert_int_equal(wrong, 0);
}

static void doubtful_formulas_are_mended(void **state UNUSED) {
    static const Mistake CASES[] = {
        {WITH("2u  # twice"), "4:7", "operator is missing before 'u'", "  u: 2*u  # twice"},
        {WITH("u(1-u)"), "4:7", "a product needs '*'", "  u: u*(1-u)"},
        {WITH("r(1 - u)(u - K)"), "4:7", "operator is missing", "  u: r*(1 - u)*(u - K)"},
        {WITH("ru(1 − u/K) − bu(t − τ)v"), "4:6", "did you mean 'r*u'?",
         "  u: r*u*(1 − u/K) − b*u(t − τ)*v"},
        {WITH("rΔu + Ke^{−γτ}"), "4:7", "operator is missing", "  u: r*Δu + K*e^{−γ*τ}"},
        {WITH("bη"), "4:7", "operator is missing", "  u: b*η"},
        {WITH("0,5*u"), "4:7", "decimals take a point", "  u: 0.5*u"},
        {WITH("exp(-0,5*u)"), "4:12", "decimals take a point", "  u: exp(-0.5*u)"},
        {WITH("u(t - 0,5)"), "4:13", "decimals take a point", "  u: u(t - 0.5)"},
        {WITH("0·5*u"), "4:7", "'.' for a decimal", "  u: 0.5*u"},
        {WITH("u(t+tau)"), "4:9", "in the future", "  u: u(t-tau)"},
        {WITH("r*[1 - u)"), "4:14", "does not close '['", "  u: r*[1 - u]"},
        {WITH("- u"), "4:6", "start of a list", "  u: -u"},
        {WITH("\"2u\""), "4:8", "operator is missing", "  u: \"2*u\""},
        {WITH("r*u\n    - 2v"), "5:8", "operator is missing", "r*u - 2*v"},
    };
    check(CASES, LENGTH(CASES));
}

static void no_line_is_offered_that_may_change_the_meaning(void **state UNUSED) {
    static const Mistake CASES[] = {
        {WITH("u/2K"), "4:9", "a/(b*c) or (a/b)*c", NULL},
        {WITH("u/rK"), "4:8", "a/(b*c)", NULL},
        {WITH("u/K(1 - u)"), "4:9", "a/(b*c)", NULL},
        {WITH("u/(1 + u)(1 + v)"), "4:15", "a/(b*c)", NULL},
        {WITH("u/v(t - 1)u"), "4:16", "a/(b*c)", NULL},
        {WITH("u/K^2v"), "4:11", "a/(b*c)", NULL},
        {WITH("e^-bτ"), "4:10", "a/(b*c)", NULL},
        {WITH("2u/3v - 4v"), "4:7", "a/(b*c)", "  u: 2*u/3v - 4*v"},
        {WITH("u/(2K) - u^2v + e^{-bτ}v"), "4:10", "missing", "  u: u/(2*K) - u^2*v + e^{-b*τ}*v"},
        {WITH("10,000 - u"), "4:8", "thousands no separator", NULL},
        {WITH("exp(-1,500*u)"), "4:12", "thousands no separator", NULL},
        {WITH("0,125*u"), "4:7", "decimals take a point", "  u: 0.125*u"},
        {WITH("2u + 10 000"), "4:7", "missing", "  u: 2*u + 10 000"},
        {WITH("1e−3*u"), "4:8", "plain '-'", "  u: 1e-3*u"},
        {"parameters: {s: 10,000}" AND_U, "1:17", "thousands no separator", NULL},
        {"parameters: {d: 1, r: 0.5 d^-1}" AND_U, "1:27", "if 'd' is a unit", NULL},
        {"domain: {length: 2 π}" AND_U, "1:20", "missing", "domain: {length: 2*π}"},
    };
    check(CASES, LENGTH(CASES));
}

#define AGED(mortality, birth)                                                                     \
    "parameters: {b: 1}\nequations: {S: 1 - S}\nages:\n  i:\n    mortality: " mortality            \
    "\n    birth: " birth

static void the_notation_of_papers_is_translated(void **state UNUSED) {
    static const Mistake CASES[] = {
        {WITH("r*u_xx"), "4:8", "second derivative", "  u: r*lap(u)"},
        {WITH("vxx"), "4:6", "second derivative", "  u: lap(v)"},
        {WITH("∂²u/∂x²"), "4:6", "write lap(u)", NULL},
        {AGED("1", "∫ b*i da"), "6:12", "total(n, A, B)", NULL},
        {AGED("1", "total(b*i)"), "6:12", "b1*total(i, 0, A)", NULL},
        {AGED("1", "total(i*exp(-age))"), "6:12", "a weight stands outside", NULL},
        {AGED("1", "total(i(t, a))"), "6:12", "as in total(i)", NULL},
        {AGED("b*a", "1"), "5:18", "is called 'age'", NULL},
        {AGED("1", "1") "\nhistory: {i: exp(-a)}", "7:19", "is called 'age'",
         "history: {i: exp(-age)}"},
        {AGED("b(a)", "1"), "5:18", "is called 'age'", NULL},
    };
    check(CASES, LENGTH(CASES));
    write_model(AGED("1", "1") "\nfunctions:\n  old: total(i, 2, ∞) + total(i, 3, inf)");
    assert_close(number_at(run("evaluate model.yaml --expression old"), 0, "value"),
                 exp(-2) + exp(-3), 1e-15);
}

static void faulty_formulas_are_explained(void **state UNUSED) {
    static const Mistake CASES[] = {
        {WITH("-gama*u"), "4:7", "unknown name 'gama'; did you mean 'gamma'?", NULL},
        {WITH("τ·μ₂"), "4:8", "unknown name 'μ₂'", NULL},
        {WITH("u/k"), "4:8", "did you mean 'K'?", NULL},
        {WITH("e*u"), "4:6", "exp(...)", NULL},
        {WITH("e^2"), "4:6", "unknown name 'e'", NULL},
        {WITH("hill(u)"), "4:6", "under 'functions'", NULL},
        {WITH("'u + zz'"), "4:11", "unknown name 'zz'", NULL},
        {WITH(">\n    u +\n      u*zz"), "6:9", "unknown name 'zz'", NULL},
        {WITH("| # u\n    u + zz"), "5:9", "unknown name 'zz'", NULL},
        {WITH("\"u +\n    zz\""), "5:5", "unknown name 'zz'", NULL},
        {WITH("r*(1 - u"), "4:8", "never closed", NULL},
        {WITH("u)"), "4:7", "nothing to close", NULL},
        {WITH("u +"), "4:9", "ends too early", NULL},
        {WITH(""), "4:5", "missing", NULL},
        {WITH("u * / 2"), "4:10", "found '/'", NULL},
        {WITH("r*|u|"), "4:8", "abs(u)", NULL},
        {WITH("u ≤ 1"), "4:8", "U+2264", NULL},
        {WITH("\"u\\0 + 1\""), "4:6", "control character", NULL},
        {WITH("min(u)"), "4:6", "takes 2 arguments", NULL},
        {WITH("u²(t - tau)"), "4:8", "u(t - tau)^2", NULL},
        {WITH("u²^3"), "4:8", "needs brackets", NULL},
        {WITH("u(t - v)"), "4:7", "must be constant", NULL},
        {WITH("u(2*t)"), "4:7", "must be constant", NULL},
        {WITH("u(t - r + K)"), "4:3", "delay of 'u' is negative", NULL},
        {WITH("u*sin(t)"), "4:12", "cannot be used here", NULL},
        {WITH("eq(u)"), "4:6", "cannot be used here", NULL},
        {WITH("lap(u*v)"), "4:6", "one variable", NULL},
        {WITH("lap(u(t - 1))"), "4:6", "no delay", NULL},
        {WITH("Δu²"), "4:6", "one variable", NULL},
        {WITH("lap(U)"), "4:10", "did you mean 'u'?", NULL},
        {WITH("total(u)"), "4:12", "under 'ages'", NULL},
        {WITH("u/(K - 2)"), "4:3", "divides by zero", NULL},
        {WITH("u*log(r - K)"), "4:3", "not a finite real number", NULL},
        {WITH("1e99999"), "4:6", "exponent", NULL},
    };
    check(CASES, LENGTH(CASES));
}

static void faulty_yaml_is_explained(void **state UNUSED) {
    static const Mistake CASES[] = {
        {"```yaml" AND_U "\n```", "1:1", "Markdown", NULL},
        {"# nothing\n", "1:1", "empty", NULL},
        {"equations:\n\tu: u", "2:1", "not tabs", "  u: u"},
        {"equations:\n  u: u\n\tv: u", "3:1", "not tabs", "  v: u"},
        {"equations:\n  u = -u", "2:3", "'name: value'", "  u: -u"},
        {"equations:\n  du/dt: u", "2:3", "name alone", "  u: u"},
        {"equations:\n  ∂u/∂t: u", "2:3", "name alone", "  u: u"},
        {"equations:\n  u': u", "2:3", "name alone", "  u: u"},
        {"equations:\n  u: u\n  u: 1", "3:3", "twice (first on line 2)", NULL},
        {"Equations: {v: v}" AND_U, "2:1", "twice", NULL},
        {"Equation:\n  u: u", "1:1", "unknown key", "equations:"},
        {"colour: red" AND_U, "1:1", "the keys are name, source", NULL},
        {"name: A: b" AND_U, "1:8", "needs quotes", "name: \"A: b\""},
        {"parameters: {r: 0,5, K: 0,5}", "1:17", "decimals", "parameters: {r: 0.5, K: 0,5}"},
        {"parameters: {r=1, K: 2}", "1:14", "colon", "parameters: {r: 1, K: 2}"},
        {"equations: {u: min(u, 1) - u, v: u}", "1:16", "needs quotes",
         "equations: {u: \"min(u, 1) - u\", v: u}"},
        {"functions: {h(a, b): a}", "1:13", "needs quotes", "functions: {\"h(a, b)\": a}"},
        {"equations: {u: u*[1 - u]}", "1:18", "needs quotes", "equations: {u: \"u*[1 - u]\"}"},
        {"equations: {u: u", "2:1", "starts on line 1", NULL},
        {"equations: {u: u}\n---\nname: b", "2:1", "second YAML document", NULL},
        {"name: a\nsource: \x01", "2:9", "not text", NULL},
    };
    check(CASES, LENGTH(CASES));
}

static void faulty_sections_are_explained(void **state UNUSED) {
    static const Mistake CASES[] = {
        {"name: a", "1:1", "no 'equations'", NULL},
        {"parameters: {tau: 1, τ: 2}" AND_U, "1:22", "'tau' is given twice", NULL},
        {"parameters: {u: 1}" AND_U, "2:13", "also used on line 1", NULL},
        {"parameters: {a: b, b: a}" AND_U, "1:23", "in terms of itself", NULL},
        {"parameters: {a: u}" AND_U, "1:17", "cannot be used here", NULL},
        {"parameters: {a: sqrt(-1)}" AND_U, "1:17", "not a finite", NULL},
        {"parameters: {Δ: 1}\nequations:\n  u: Δu", "3:6", "'Delta*u'", "  u: Delta*u"},
        {"functions: {f(z): g(z), g(z): f(z)}" AND_U, "1:13", "in terms of itself", NULL},
        {"functions:\n  f(z, z): z" AND_U, "2:3", "distinct arguments", NULL},
        {"functions: {f(u): lap(u)}" AND_U, "1:23", "function's argument", NULL},
        {"functions: {f(u): u(t - 1)}" AND_U, "1:20", "g(u(t - tau))", NULL},
        {"functions: {A: 2}\nhistory: {u: A(t + 1)}" AND_U, "2:15", "operator is missing",
         "history: {u: A*(t + 1)}"},
        {"functions: {f: u}\nhistory: {u: 2*f}" AND_U, "2:16", "cannot be used here", NULL},
        {"history: {u: cos(x)}" AND_U, "1:14", "no 'domain'", NULL},
        {"history: {u: age}" AND_U, "1:14", "no age", NULL},
        {"history: {U: 1}" AND_U, "1:11", "did you mean 'u'?", NULL},
        {"equations: {u: lap(u)}", "1:16", "need a domain", NULL},
        {"domain: {length: -1}" AND_U, "1:18", "must be positive", NULL},
        {"domain: {length: log(-1)}" AND_U, "1:18", "must be positive", NULL},
        {"domain: {length: 1, boundary: robin}" AND_U, "1:31", "'neumann'", NULL},
        {"bounds: {u: [0,5, 2]}" AND_U, "1:13", "decimals", NULL},
        {"bounds: {u: [2, 1]}" AND_U, "2:13", "low < high", NULL},
        {"ages: {n: {birth: 1}}", "1:8", "needs 'mortality'", NULL},
        {"ages: {n: {birth: n, mortality: 1}}", "1:19", "write total(n)", NULL},
        {"ages: {n: {birth: 1, mortality: 0}}", "1:8", "oldest class", NULL},
        {"ages: {n: {birth: 'total(n, 2, 1)', mortality: 1}}", "1:8", "0 <= A <= B", NULL},
    };
    check(CASES, LENGTH(CASES));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(doubtful_formulas_are_mended),
        TEST(no_line_is_offered_that_may_change_the_meaning),
        TEST(the_notation_of_papers_is_translated),
        TEST(faulty_formulas_are_explained),
        TEST(faulty_yaml_is_explained),
        TEST(faulty_sections_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
