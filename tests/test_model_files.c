/* Model and claims files as editors save them, on machines of any locale. */
#include "tests/support.h"

#include "models/program.h"

#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#define CLEAN                                                                                      \
    "name: Café\nparameters: {mu: 0.5, K: 2}\nequations:\n  u: (K - u)*mu*u^2\n"                  \
    "domain: {length: 1, boundary: neumann}\nbounds: {u: [-inf, inf]}\n"
#define PASTED                                                                                     \
    "NAME: Café\r\nParameters: {\u00B5: 0.5, K: [2]}\r\nEquations:\r\n\u00A0 u: [K – "          \
    "u]·\u00B5×u²\r\n"                                                                          \
    "Domain: {Length: 1, BOUNDARY: Neumann}\rbounds: {u: [–Inf, .inf]}"

static const Model *saved_as(const char *encoding, const char *text) {
    size_t length = strlen(text), room = 4 * length;
    char *in = text_format(context->arena, "%s", text);
    char *bytes = NEW(context->arena, char, room), *end = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &length, &end, &room), 0);
    iconv_close(converter);
    return model_parse(context, "m", bytes, (size_t)(end - bytes));
}

static void assert_clean(const Model *model) {
    if (!model) {
        fail_msg("%s", messages());
        return;
    }
    const Model *clean = saved_as("UTF-8", CLEAN);
    assert_string_equal(model->name, "Café");
    assert_string_equal(model->parameters[0].name, "mu");
    assert_int_equal(model->variables[0].low, NODE_NONE);
    assert_int_equal(model->variables[0].rate, clean->variables[0].rate);
    const Model *bound = model_bind(context, model, NULL, 0);
    const Node u = tape_state(model->tape, 0, NODE_ZERO);
    const Evaluator evaluator =
        evaluator_new(context->arena, program_compile(context->arena, model->tape, &u, 1,
                                                      &bound->variables[0].rate, 1));
    double value = 3;
    assert_true(evaluator_run(&evaluator, &value, &value));
    assert_close(value, -4.5, 0);
}

static void every_encoding_gives_the_same_model(void **state UNUSED) {
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    for (int i = 0; i < LENGTH(ENCODINGS); i++) {
        assert_clean(saved_as(ENCODINGS[i], PASTED));
        assert_clean(saved_as(ENCODINGS[i], "\uFEFF" PASTED));
    }
    assert_int_equal(context->note_count, 0);
    assert_clean(saved_as("WINDOWS-1252", PASTED));
    assert_contains(messages(), "read as Windows-1252");
}

static void places_count_characters_in_any_encoding(void **state UNUSED) {
    assert_null(saved_as("UTF-16LE", "\uFEFFname: é\r\nequations:\r\n  θ: θ·zz\r\n"));
    assert_contains(messages(), "m:3:8: unknown name 'zz'");
}

static void a_stray_byte_is_shown_where_it_stands(void **state UNUSED) {
    write_model("parameters: {τ: 1}\nequations:\n  u: 1 − u(t − τ)\nname: Caf\xE9\n");
    assert_null(attempt("equilibria model.yaml"));
    assert_contains(messages(), "model.yaml:4:10: this is not text");
}

static void a_claims_file_may_come_from_a_word_processor(void **state UNUSED) {
    write_file(
        "c.yaml",
        "\uFEFFModel:\r\n  Parameters: {τ: 1, spare: 1}\r\n  Equations: {u: u·(1 − u(t − τ))}\r\n"
        "CLAIMS:\r\n"
        "- {Run: hopf –vary τ=0:9, Column: τ, Printed: [1571×10⁻³, ≈ 7.854]}\r\n"
        "- {Run: evaluate —expression “τ > 0”, Column: holds, Printed: True}\r\n"
        "- {Run: 'hopf --vary τ=0:9', Column: winding, Printed: [0,1]}\r\n");
    assert_int_equal(run("verify c.yaml")->row_count, 5);
    assert_contains(messages(), "verdicts: 5 agrees");
    assert_contains(messages(), "warning: c.yaml: unused parameter: spare");
}

static void a_doubtful_claim_is_explained(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"[1,571]", "the comma after 1 is in doubt"},
        {"1,571", "decimals take a point"},
        {"1.571, 7.854", "several values go in brackets"},
        {">= 1", "write:   printed: \">= 1\""},
        {"\"\\x9b\"", "a backslash makes a control character"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        write_model("model: hutchinson\nclaims:\n- run: hopf --vary tau=0:9\n  column: tau\n"
                    "  printed: %s\n",
                    CASES[i][0]);
        attempt("verify model.yaml");
        assert_int_equal(context->status, STATUS_BAD_INPUT);
        assert_contains(messages(), CASES[i][1]);
    }
}

/* All that the commands print and draw, and the figure that a kept script draws. */
static const char *everything_written(void) {
    const Outcome table =
        spawn("hopf model.yaml --set r=1.25 --vary tau=0.5:2.5 --format csv --plot f.svg");
    const Outcome series =
        spawn("simulate model.yaml --until 1.5 --series 3 --plot-script g.gp --plot g.svg");
    const Outcome verdicts = spawn("verify model.yaml --format json");
    assert_int_equal(table.status + series.status + verdicts.status, STATUS_OK);
    assert_int_equal(remove("g.svg"), 0);
    assert_int_equal(system("gnuplot g.gp 2>errors"), 0); // NOLINT(cert-env33-c)
    return text_format(context->arena, "%s%s%s%s%s%s", table.out, series.out, verdicts.out,
                       read_file("f.svg"), read_file("g.gp"), read_file("g.svg"));
}

/* Turkish has a decimal comma, and an I whose small letter is not i. */
static void the_locale_changes_nothing(void **state UNUSED) {
    write_model("CLAIMS: [{run: hopf --vary tau=0:2.5, column: tau, PRINTED: 1.047}]\n"
                "MODEL: {parameters: {r: 1.5, tau: 0.5}, EQUATIONS: {u: r*u*(1 - u(t - tau))}}\n");
    setenv("LC_ALL", "C", 1);
    const char *plain = everything_written();
#ifdef __GLIBC__
    // NOLINTNEXTLINE(cert-env33-c)
    assert_int_equal(system("localedef -i tr_TR -f ISO-8859-9 ./tr_TR.ISO8859-9"), 0);
    setenv("LOCPATH", ".", 1);
#endif
    setenv("LC_ALL", "tr_TR.ISO8859-9", 1);
    assert_non_null(setlocale(LC_NUMERIC, ""));
    const char point = *localeconv()->decimal_point;
    setlocale(LC_NUMERIC, "C");
    assert_int_equal(point, ',');
    assert_string_equal(everything_written(), plain);
    unsetenv("LC_ALL");
    unsetenv("LOCPATH");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_gives_the_same_model),
        TEST(places_count_characters_in_any_encoding),
        TEST(a_stray_byte_is_shown_where_it_stands),
        TEST(a_claims_file_may_come_from_a_word_processor),
        TEST(a_doubtful_claim_is_explained),
        TEST(the_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
