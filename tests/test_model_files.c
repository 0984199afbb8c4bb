/* Files as editors save them, and files past the limits. */
#include "tests/support.h"

#include "core/limits.h"
#include "models/program.h"

#include <iconv.h>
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

/* `head`, then `format` with (i, i - 1, i - 1) for i = 1 to `count`, then `tail`. */
static const char *outcome_of(const char *head, const char *format, int count, const char *tail) {
    FILE *file = fopen("model.yaml", "w");
    fputs(head, file);
    for (int i = 1; i <= count; i++)
        fprintf(file, format, i, i - 1, i - 1);
    fputs(tail, file);
    fclose(file);
    context->error = NULL;
    const Model *model = model_load(context, "model.yaml");
    return model && model_bind(context, model, NULL, 0) ? "accepted" : context->error;
}

#define AND_U "equations: {u: u}"

static void sizes_are_limited(void **state UNUSED) {
    assert_contains(outcome_of("", "# 345678901234567890\n", 60000, AND_U),
                    "larger than the limit");
    assert_contains(outcome_of("equations:\n  u: ", "(", 5000, ""), "nested more than 200");
    assert_contains(outcome_of("equations:\n  u: ", "-", 5000, "u"), "nested more than 200");
    assert_contains(outcome_of("equations:\n  u: ", "u^", 5000, "u"), "nested more than 200");
    assert_contains(outcome_of("name: ", "[", 5000, ""), "nested more than 200");
    assert_contains(outcome_of("equations:\n  u: ", "9", 5000, ""), "a number may have");
    assert_contains(outcome_of("equations:\n", "  u%d: 1\n", LIMIT_VARIABLES, ""), "accepted");
    assert_contains(outcome_of("equations:\n", "  u%d: 1\n", 65, ""), "more than 64 variables");
    assert_contains(outcome_of("parameters:\n", "  p%d: 1\n", 50000, AND_U), "more than 2000");
    assert_contains(outcome_of("functions:\n", "  f%2$d: 1 + f%1$d\n", 500, AND_U), "nested more");
    assert_contains(outcome_of("functions:\n  f(z", ", z%d", 70, "): z\n" AND_U), "64 arguments");
}

static void what_would_explode_is_refused_or_shared(void **state UNUSED) {
    assert_contains(outcome_of("a0: &a0 [1, 1]\n", "a%1$d: &a%1$d [*a%2$d, *a%3$d]\n", 60, ""),
                    "aliases expand");
    assert_contains(
        outcome_of("functions:\n  f0(z): sin(z)\n", "  f%d(z): f%d(f%d(z))\n", 60, AND_U),
        "too large");
    const char *mentions = "";
    for (int i = 0; i < 10; i++)
        mentions = text_format(context->arena, "%s%s + f", mentions, mentions);
    assert_contains(outcome_of("functions:\n  f: 0", " + sin(%d)", 5000,
                               text_format(context->arena, "\nequations:\n  u: %s", mentions)),
                    "too many names, calls and delays");
    assert_contains(outcome_of("equations:\n  u: 0", " + %de1999", 20000, ""), "too large");
    assert_contains(
        outcome_of("functions:\n  f0: u\n", "  f%d: f%d*sin(f%d)\n", 150, "equations: {u: f150}"),
        "accepted");
    assert_contains(outcome_of("parameters:\n  p0: 0.9\n", "  p%d: p%d*p%d\n", 100, AND_U),
                    "accepted");
    assert_contains(outcome_of("parameters:\n  p0: 1\n", "  p%d: sin(p%d)\n", 500, AND_U),
                    "accepted");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_gives_the_same_model),
        TEST(places_count_characters_in_any_encoding),
        TEST(sizes_are_limited),
        TEST(what_would_explode_is_refused_or_shared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
