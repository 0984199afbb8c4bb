/* Most claims here are about u' = r u (1 - u(t - tau)/K), whose Hopf values are (pi/2 + 2 pi k)/r.
 */
#include "tests/support.h"

#include <string.h>
#include <sys/stat.h>

#define LOGISTIC "{parameters: {r: 1, K: 10, tau: 1}, equations: {u: r*u*(1 - u(t - tau)/K)}}"
#define HOPF "run: hopf --vary tau=0:15, column: tau"

/* The first claim stands on line 3. */
static const Table *verify(const char *model, const char *claims) {
    write_file("claims.yaml", text_format(context->arena, "model: %s\nclaims:\n%s", model, claims));
    const Table *table = attempt("verify claims.yaml");
    assert_non_null(table);
    return table;
}

static void expect(const Table *table, const char *verdicts, Status status) {
    const char **words = NEW(context->arena, const char *, table->row_count);
    for (int row = 0; row < table->row_count; row++)
        words[row] = text_at(table, row, "verdict");
    assert_string_equal(text_join(context->arena, words, table->row_count), verdicts);
    assert_int_equal(context->status, status);
}

static void each_value_has_a_computed_one_of_its_own(void **state UNUSED) {
    const Table *table =
        verify(LOGISTIC, "- {" HOPF ", printed: [14.13, 1.571, 1.6], complete: true}");
    expect(table, "last-digit, agrees, differs", STATUS_CHECK_FAILED);
    assert_contains(text_at(table, 2, "evidence"), "already matched");
    table = verify(LOGISTIC, "- {" HOPF ", printed: [7.854], complete: true}");
    expect(table, "agrees, omitted, omitted", STATUS_CHECK_FAILED);
    assert_close(number_at(table, 2, "computed"), 14.13716694, 1e-9);
    expect(verify(LOGISTIC, "- {" HOPF ", printed: [7.85, 14.13]}"), "agrees, last-digit",
           STATUS_OK);
}

/* Taken in turn, 1.3 would use up 1.26 and leave nothing for 1.26 itself. */
static void the_pairing_is_not_greedy(void **state UNUSED) {
    expect(verify(LOGISTIC, "- {run: evaluate --expression 1.26 --expression 1.345, column: value,"
                            " printed: [1.3, 1.26]}"),
           "agrees, agrees", STATUS_OK);
}

static void commands_give_as_many_digits_as_are_printed(void **state UNUSED) {
    expect(verify(LOGISTIC, "- {" HOPF ", printed: 1.57}\n"
                            "- {" HOPF ", printed: 1.5707963267948966192313216916}\n"
                            "- {" HOPF ", printed: 1.5707963267948966192313216919}\n"
                            "- {run: hopf --vary tau=0:2 --digits 2, column: tau, printed: 1.600}"),
           "agrees, agrees, differs, differs", STATUS_CHECK_FAILED);
}

static void tuples_counts_words_and_conditions(void **state UNUSED) {
    expect(
        verify(
            LOGISTIC,
            "- {run: equilibria, column: [u, stability], printed: [[10, stable], [0, unstable]]}\n"
            "- {run: equilibria, column: [u, stability], printed: [10, unstable]}\n"
            "- {run: equilibria, where: {kind: interior}, count: 1}\n"
            "- {run: hopf --vary tau=0:15, where: {tau: '> 2'}, count: 3}\n"
            "- {run: stability --vary tau=0:2, column: stability, printed: stable}\n"
            "- {run: stability --vary tau=0:2, column: stability, printed: stable, every: true}\n"
            "- {run: evaluate --expression 'r*tau < 3/2', column: holds, printed: true}\n"
            "- {run: hopf --vary tau=0:15, where: {τ: 7.85}, column: winding, printed: 1}\n"
            "- {run: hopf --vary tau=0:1, column: tau, printed: [], complete: true}\n"
            "- {run: hopf --vary tau=0:1, column: tau, printed: 0.5}\n"),
        "agrees, agrees, differs, agrees, differs, agrees, differs, agrees, agrees, agrees, "
        "differs",
        STATUS_CHECK_FAILED);
}

static void the_nearer_setting_wins(void **state UNUSED) {
    expect(verify(LOGISTIC "\nset: {r: 2}",
                  "- {run: evaluate --expression r, column: value, printed: 2.00}\n"
                  "- {run: evaluate --expression r --set r=3, column: value, printed: 3.00}\n"
                  "- {run: evaluate --expression r, set: {r: 4}, column: value, printed: 4.00}\n"
                  "- {run: evaluate --expression r, model: fear, column: value, printed: 8.00}\n"),
           "agrees, agrees, agrees, agrees", STATUS_OK);
}

/* For u' = -u - 2 u(t - tau), omega = sqrt 3 and theta = 2 pi/3. With the opposite sign of the
   delayed term, theta is 5 pi/3, and arccos gives pi/3. */
static void a_wrong_quadrant_is_named(void **state UNUSED) {
    static const char MODEL[] = "{parameters: {b: -2, tau: 1}, bounds: {u: [-1, 1]},"
                                " equations: {u: -u + b*u(t - tau)}}";
    const Table *table = verify(MODEL, "- {" HOPF ", set: {b: 2}, printed: 0.6046}\n"
                                       "- {" HOPF ", printed: 0.6046}\n"
                                       "- {" HOPF ", printed: 3.0230}\n"
                                       "- {" HOPF ", printed: 0.7777}\n");
    assert_contains(text_at(table, 0, "evidence"), "theta from arccos alone gives 0.6045998");
    assert_contains(text_at(table, 1, "evidence"), "theta from arcsin alone gives 0.6045998");
    assert_contains(text_at(table, 2, "evidence"), "theta from arctan alone gives 3.022999");
    assert_null(strstr(text_at(table, 3, "evidence"), "theta"));
    assert_contains(text_at(table, 3, "evidence"), "the nearest is 1.209200");
    assert_contains(text_at(table, 3, "evidence"), "at tau=0.7777 the rightmost root is -0.");
}

static void another_mode_or_equilibrium_is_named(void **state UNUSED) {
    const Table *table = verify("fear-b", "- {" HOPF ", where: {mode: 0}, printed: 2.308}");
    assert_contains(text_at(table, 0, "evidence"), "another mode: 2.307909 (mode 2");
    table = verify("antipredator", "- {run: equilibria --set r1=0.15 --equilibrium 2,"
                                   " column: [u, v], printed: [10.4034, 1.2874]}");
    assert_contains(text_at(table, 0, "evidence"), "another equilibrium");
}

static void a_faulty_claim_is_reported_and_stops_nothing(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"{run: equilibria, column: stabilty, printed: stable}", "did you mean 'stability'"},
        {"{" HOPF ", where: {mode: 7}, printed: 1.571}", "no row fits"},
        {"{" HOPF ", where: {mood: 0}, printed: 1.571}", "unknown column 'mood'"},
        {"{" HOPF ", printed: '1,571'}", "not a number"},
        {"{" HOPF ", printed: []}", "empty"},
        {"{" HOPF ", printed: }", "empty"},
        {"{" HOPF ", printed: [[1, 2]]}", "expected 1 value"},
        {"{" HOPF ", printed: 1.571, complete: perhaps}", "true or false"},
        {"{" HOPF ", printed: 1.571, compleet: true}", "did you mean 'complete'"},
        {"{" HOPF ", printed: 1.571, set: {rr: 1}}", "rr"},
        {"{" HOPF ", printed: 1.571, model: missing.yaml}", "neither a file nor"},
        {"{" HOPF ", printed: 1.571, model: --output=made}", "neither a file nor"},
        {"{" HOPF "}", "'column' and 'printed'"},
        {"{run: equilibria, count: 1.5}", "whole number"},
        {"{run: equilibria, count: []}", "'count'"},
        {"{count: 1}", "'run' is missing"},
        {"just words", "must be"},
        {"{run: hopf, count: 0}", "--vary"},
        {"{run: hopf --vary 'tau=0:1, count: 0}", "quote"},
        {"{run: equilibria; touch made, count: 2}", "unknown command"},
        {"{run: equilibria --set r=$(touch made), count: 2}", "unexpected"},
        {"{run: equilibria --output made, count: 2}", "not allowed"},
        {"{run: equilibria --plot=made.svg, count: 2}", "not allowed"},
        {"{run: equilibria --plot-script made, count: 2}", "not allowed"},
        {"{run: verify, count: 2}", "cannot be run"},
        {"{run: reproduce, count: 2}", "cannot be run"},
        {"{run: report, count: 2}", "cannot be run"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        const Table *table =
            verify(LOGISTIC,
                   text_format(context->arena, "- %s\n- {" HOPF ", printed: 1.571}", CASES[i][0]));
        assert_contains(text_at(table, 0, "evidence"), CASES[i][1]);
        assert_contains(messages(), "claims.yaml:3:");
        expect(table, "faulty, agrees", STATUS_BAD_INPUT);
    }
    assert_null(read_file("made"));
    assert_null(read_file("made.svg"));
}

static void what_is_undecided_never_agrees(void **state UNUSED) {
    expect(
        verify(LOGISTIC,
               "- {run: evaluate --expression 1 --expression log(-r), column: value, printed: 1}\n"
               "- {run: simulate --set tau=2 --until 5, column: outcome, printed: periodic}\n"
               "- {run: sfunctions --vary tau1=0:1, model: two-delays, count: 0}\n"
               "- {" HOPF ", printed: 1.571}"),
        "undecided, undecided, undecided, agrees", STATUS_UNDECIDED);
    assert_contains(messages(), "claims.yaml:4:");
}

static void an_unsettled_run_has_no_period_yet(void **state UNUSED) {
    expect(verify(LOGISTIC "\nset: {tau: 2}",
                  "- {run: simulate --until 5, column: period, printed: 8.8}\n"
                  "- {run: simulate --until 5, where: {outcome: periodic}, count: 0}\n"
                  "- {run: simulate --until 5, column: outcome, printed: unsettled}\n"),
           "undecided, undecided, agrees", STATUS_UNDECIDED);
}

static void a_boundary_equilibrium_shows_its_own_root(void **state UNUSED) {
    const Table *table =
        verify(LOGISTIC, "- {run: equilibria, where: {u: 0}, column: stability, printed: stable}");
    assert_contains(text_at(table, 0, "evidence"), "the rightmost root is 1 (mode 0)");
}

static void models_are_found_beside_the_file(void **state UNUSED) {
    assert_int_equal(mkdir("paper", 0700), 0);
    write_file("paper/own.yaml", LOGISTIC);
    write_file("own.yaml", "not a model");
    write_file("fear", "not a model");
    write_file("paper/claims.yaml", "claims:\n- {model: own.yaml, " HOPF ", printed: 1.571}\n"
                                    "- {model: fear, " HOPF ", printed: 0.830}\n");
    expect(run("verify paper/claims.yaml"), "agrees, agrees", STATUS_OK);
    assert_null(attempt("verify paper/own.yaml"));
    assert_contains(messages(), "this is a model");
    assert_null(attempt("verify tian"));
    assert_contains(messages(), "tian-2014");
}

static void printed_values_keep_their_text_in_every_format(void **state UNUSED) {
    verify(LOGISTIC, "- {run: evaluate --expression=-r/2 --expression r/2, column: value, printed: "
                     "[-0.50, .5]}");
    assert_contains(spawn("verify claims.yaml --format csv").out, ",-0.50,-0.5,agrees");
    assert_contains(spawn("verify claims.yaml --format json").out, "\"printed\": \".5\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_value_has_a_computed_one_of_its_own),
        TEST(the_pairing_is_not_greedy),
        TEST(commands_give_as_many_digits_as_are_printed),
        TEST(tuples_counts_words_and_conditions),
        TEST(the_nearer_setting_wins),
        TEST(a_wrong_quadrant_is_named),
        TEST(another_mode_or_equilibrium_is_named),
        TEST(a_faulty_claim_is_reported_and_stops_nothing),
        TEST(what_is_undecided_never_agrees),
        TEST(an_unsettled_run_has_no_period_yet),
        TEST(a_boundary_equilibrium_shows_its_own_root),
        TEST(models_are_found_beside_the_file),
        TEST(printed_values_keep_their_text_in_every_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
