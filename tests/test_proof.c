/* --certify: true tables are proved, and no false one is. */
#include "analysis/point_tables.h"
#include "analysis/prover.h"
#include "analysis/range_tables.h"
#include "analysis/sfunctions.h"
#include "cli/query.h"
#include "tests/support.h"

#include <stdlib.h>
#include <string.h>

static int proved_rows(const Table *table) {
    int count = 0;
    for (int row = 0; row < table->row_count; row++)
        count += text_equal(text_at(table, row, "proof"), "proved");
    return count;
}

static void assert_proved(const char *line, int rows) {
    const Table *table = run("%s --certify", line);
    assert_int_equal(table->row_count, rows);
    assert_int_equal(proved_rows(table), rows);
    assert_contains(messages(), "proved: ");
}

static void assert_undecided(const char *line, int proved, const char *reason) {
    const Table *table = attempt("%s --certify", line);
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_int_equal(proved_rows(table), proved);
    assert_contains(messages(), reason);
}

static void the_papers_tables_are_proved(void **state UNUSED) {
    assert_proved("hopf fear-b --vary tau=0:39 --digits 30", 26);
    assert_contains(messages(), "exactly 26 Hopf points for tau from 0 to 37.677");
    assert_proved("hopf maturation --vary tau=0:4 --normal-form", 1);
    assert_proved("stability maturation-b --vary tau=0:12", 12);
    assert_proved("equilibria antipredator --set r1=0.15", 5);
    assert_contains(messages(), "of whatever size");
    assert_proved("roots fear --digits 40", 10);
}

static void general_models_are_proved(void **state UNUSED) {
    assert_proved("hopf two-neurons --vary tau=0:10", 8);         /* rank 2, two delays */
    assert_proved("hopf age-structured --vary tau2=0.1:3", 1);    /* spurious roots */
    assert_proved("stability antipredator --vary eta=0:0.03", 3); /* a fold */
    assert_proved("hopf wright --vary alpha=0.1:pi/2", 1);        /* on the end of the range */
    assert_proved("stability wright --vary alpha=1:2 --equilibrium all", 3);     /* on a bound */
    assert_proved("roots hutchinson --set r=1 --set tau=1/exp(1) --count 2", 2); /* a double root */
    write_model("parameters: {b: 3}\ndomain: {length: 10, boundary: neumann}\nequations:\n"
                "  u: lap(u) + 1.5*lap(v) + 2 - (b + 1)*u + u^2*v\n"
                "  v: lap(v) - 2*lap(u) + b*u - u^2*v\n");
    assert_proved("roots model.yaml", 10); /* diffusion with complex eigenvalues */
    write_model("parameters: {b: 20}\nages:\n  u:\n    birth: b*total(u, 6)*exp(-3*total(u, 6))\n"
                "    mortality: [{until: 6, rate: 0.01 + 0.001*total(u)^2}, {rate: 1}]\n");
    assert_proved("hopf model.yaml --vary b=0.5:40", 2); /* a spurious root at 0 */
}

/* At u = 0.7, mode 1 has the root 0.3 - D. */
static void a_root_exactly_at_zero_is_proved(void **state UNUSED) {
    write_model("parameters: {D: 0.3}\ndomain: {length: 3*pi, boundary: neumann}\nequations:\n"
                "  u: 9*D*lap(u) + 0.3*(u - 0.7)*(1 + u(t - 1) - 0.7)\n");
    const Table *table = run("equilibria model.yaml --certify");
    assert_int_equal(proved_rows(table), 1);
    assert_string_equal(text_at(table, 0, "unstable_roots"), "1");
    assert_proved("roots model.yaml --mode 1 --count 1", 1);
    assert_proved("equilibria antipredator", 3);
}

static void the_sets_of_frequencies_are_proved(void **state UNUSED) {
    assert_proved("sfunctions fear-b --vary tau=0:40 --intervals --digits 25", 4);
    assert_proved("sfunctions sir --vary tau=0:300 --intervals", 2); /* two branches that meet */
    attempt("sfunctions fear --vary tau=0:11 --certify");
    assert_int_equal(context->status, STATUS_BAD_INPUT);
}

static void verify_marks_the_verdicts_that_are_proved(void **state UNUSED) {
    write_file(
        "claims.yaml",
        "model: maturation\nclaims:\n"
        "  - {claim: a, run: hopf --vary tau=0:2.2, column: tau, printed: [0.7725, 1.6522]}\n"
        "  - {claim: b, run: r0 --vary tau=0:3, column: tau, printed: [2.2029]}\n"
        "  - {claim: c, run: hopf --vary tau=0:2.2 --proof-bits 2, column: tau, printed: [1]}\n");
    const Table *table = attempt("verify claims.yaml --certify");
    assert_string_equal(text_at(table, 0, "verdict"), "differs");
    assert_string_equal(text_at(table, 0, "proof"), "proved");
    assert_string_equal(text_at(table, 1, "proof"), "proved");
    assert_string_equal(text_at(table, 2, "proof"), "");
    assert_string_equal(text_at(table, 3, "proof"), "undecided");
}

static void several_variables_may_vanish_together(void **state UNUSED) {
    write_model("parameters: {beta: 2}\nequations:\n  S: 1 - S - beta*S*I + I(t - 1)/2\n"
                "  E: beta*S*I - 2*E\n  I: E - I\n");
    assert_proved("stability model.yaml --vary beta=1:5", 1);
    assert_contains(messages(), "for beta from 2 to 5");
    assert_proved("stability model.yaml --vary beta=2:5", 1);
    write_model("parameters: {beta: 2}\nequations:\n  S: 1 - S - beta*S*(1 - exp(-I))\n"
                "  E: beta*S*(1 - exp(-I)) - pi*E\n  I: E(t - 1) - I\n");
    assert_proved("stability model.yaml --vary beta=1:5 --digits 30", 1); /* no factor shows */
    assert_contains(messages(), "for beta from 3.141592654 to 5");
    write_model("parameters: {a: 1}\nequations:\n  u: u*(1 - u) - a*u*v/(u + v)\n"
                "  v: v*(0.8*u(t - 1)/(u(t - 1) + v(t - 1)) - 0.4)\n");
    assert_proved("stability model.yaml --vary a=0.5:3", 2);
    assert_contains(messages(), "for a from 0.5 to 2,");
}

static void an_empty_table_says_whether_it_is_proved(void **state UNUSED) {
    assert_proved("hopf hutchinson --vary tau=0:0.1", 0);
    assert_contains(messages(), "has no Hopf point");
    assert_proved("hopf fear --vary tau=10:11", 0);
    assert_contains(messages(), "no interior equilibrium within the bounds");
    assert_proved("roots fear --set tau=10", 0);
    assert_undecided("hopf hutchinson --vary tau=0:0.1 --proof-work 1", 0, "work limit");
}

/* The growth rate exceeds pi/2 where |p - 1| < 5e-10. */
static void a_pair_of_crossings_1e_9_apart_is_proved(void **state UNUSED) {
    write_model("parameters: {p: 1}\nequations:\n"
                "  u: (pi/2 + 2.5e-19 - (p - 1)^2)*u*(1 - u(t - 1))\n");
    const Table *table = run("hopf model.yaml --vary p=0:2 --digits 15 --certify");
    assert_int_equal(proved_rows(table), 2);
    assert_string_equal(text_at(table, 0, "p"), "0.9999999995");
    assert_string_equal(text_at(table, 1, "p"), "1.0000000005");
    assert_proved("stability model.yaml --vary p=0:2", 3);
}

/* The search and the checker share no arithmetic, so each tests the other. */
static void random_models_are_proved(void **state UNUSED) {
    uint64_t seed = 11;
    int crossings = 0;
    for (int trial = 0; trial < 4; trial++) {
        double x[7];
        for (int k = 0; k < LENGTH(x); k++)
            x[k] = random_between(&seed, 0.3, 2);
        write_model("parameters: {p: 1}\ndomain: {length: 4, boundary: neumann}\nequations:\n"
                    "  u: %.2f*lap(u) + %.2f*u*(1 - u(t - %.2f)/3) - p*u*v/(%.2f + u)\n"
                    "  v: %.2f*lap(v) + 2*p*u(t - p)*v(t - p)/(%.2f + u(t - p)) - %.2f*v\n",
                    x[0] / 4, 2 * x[1], x[2], x[3], x[4] / 4, x[5], x[6]);
        const Table *table =
            run("%s model.yaml --vary p=0:4 --certify", trial % 2 ? "hopf" : "stability");
        assert_int_equal(proved_rows(table), table->row_count);
        crossings += table->row_count;
    }
    assert_true(crossings > 8);
}

static void degenerate_cases_are_undecided(void **state UNUSED) {
    write_model("parameters: {p: 1}\nequations: {u: (pi/2 - (p - 1)^2)*u*(1 - u(t - 1))}\n");
    assert_undecided("hopf model.yaml --vary p=0:2", 0, "unresolved for p in [0.9999");
    assert_undecided("equilibria model.yaml", 1, "cannot be told from the line");
    write_model("parameters: {a: 2}\nequations: {u: 1 - u + a*abs(u(t - 1) - u)}\n");
    assert_undecided("equilibria model.yaml", 0, "kink");
    assert_undecided("stability model.yaml --vary a=0:3", 0, "kink");
    write_model("parameters: {a: 2}\nequations: {u: 1 - a*u(t - 1)}\n");
    assert_undecided("hopf model.yaml --vary a=1:2", 0, "not its l1");
    write_model("equations: {u: (u - 1)^2}\n");
    assert_undecided("equilibria model.yaml", 0, "is complete");
    write_model("equations: {u: (u^2 - 2)^2}\n");
    assert_undecided("equilibria model.yaml", 0, "Krawczyk");
    write_model("parameters: {p: 1}\ndomain: {length: 1, boundary: neumann}\n"
                "equations: {u: lap(u) + 1 - u, v: u - p*v(t - 1) - v^2/9}\n");
    assert_undecided("hopf model.yaml --vary p=1:2", 0, "no bound on the modes");
    assert_undecided("equilibria fear-nonlocal", 0, "nonlocal");
}

static void starved_precision_proves_nothing_false(void **state UNUSED) {
    assert_undecided("hopf fear --vary tau=0:11 --proof-bits 4", 0, "unresolved");
    assert_undecided("stability fear --vary tau=0:11 --proof-bits 4", 0, "unresolved");
    assert_undecided("equilibria fear --proof-bits 2", 0, "not proved");
    assert_undecided("roots fear --proof-bits 2", 0, "not proved");
    assert_undecided("hopf fear-b --vary tau=0:39 --proof-work 2000", 0, "work limit");
}

typedef struct {
    Query query;
    ClaimedTable claim;
} Case;

/* The search's table, not yet checked. */
static Case claim_of(ClaimedKind kind, const char *model, const char *range) {
    static const char *const COMMAND[] = {"equilibria", "roots", "hopf", "stability", "sfunctions"};
    const char *const words[] = {COMMAND[kind], model, "--vary", range};
    Request *request = NEW(context->arena, Request, 1);
    Case c = {.claim = {.kind = kind, .mode = ALL_MODES, .bits = PROOF_BITS, .work = PROOF_WORK}};
    assert_true(request_parse(context, range ? 4 : 2, words, request) &&
                query_from_request(context, request, &c.query) &&
                (!range || arcs_select(&c.query, &c.claim.arcs)));
    if (kind == CLAIM_EQUILIBRIA)
        c.query.selection = SELECT_ALL;
    c.claim.table = kind == CLAIM_EQUILIBRIA  ? equilibria_table(&c.query)
                    : kind == CLAIM_ROOTS     ? roots_table(&c.query, ALL_MODES, 5)
                    : kind == CLAIM_HOPF      ? hopf_table(&c.query, c.claim.arcs)
                    : kind == CLAIM_INTERVALS ? sfunctions_intervals(&c.query, c.claim.arcs)
                                              : stability_table(&c.query, c.claim.arcs);
    return c;
}

/* A copy in which row `changed` stands `copies` times. */
static Case with_copies(Case c, int changed, int copies) {
    const Table *old = c.claim.table;
    Table *table = c.claim.table = table_new(context->arena);
    for (int k = 0; k < old->column_count; k++)
        table_add_columns(table, old->columns[k].name);
    for (int row = 0; row < old->row_count; row++)
        for (int k = 0; k < (row == changed ? copies : 1); k++)
            memcpy(table_add_row(table), table_row(old, row),
                   (size_t)old->column_count * sizeof(Cell));
    return c;
}

static bool is_accepted(Case c) {
    context->status = STATUS_OK;
    context->note_count = 0;
    assert_true(prover_check(&c.query, &c.claim));
    return context->status == STATUS_OK;
}

/* One unit in the tenth digit, the next integer, or another word. */
static Cell slightly_wrong(Cell cell) {
    if (cell.kind == CELL_DECIMAL && cell.value != 0)
        return cell_decimal(
            text_format(context->arena, "%.10g",
                        strtod(cell.text, NULL) + pow(10, floor(log10(fabs(cell.value))) - 9)));
    return cell.kind == CELL_DECIMAL   ? cell_decimal("1e-12")
           : cell.kind == CELL_INTEGER ? cell_integer((long)cell.value + 1)
                                       : cell_text("critical");
}

static void assert_every_change_is_rejected(Case c, int row, const char *when_left_out) {
    assert_true(is_accepted(with_copies(c, row, 1)));
    assert_false(is_accepted(with_copies(c, row, 2)));
    assert_false(is_accepted(with_copies(c, row, 0)));
    assert_contains(messages(), when_left_out);
    for (int column = 0; column < c.claim.table->column_count; column++) {
        const Case changed = with_copies(c, row, 1);
        if (text_equal(c.claim.table->columns[column].name, "equilibrium"))
            continue;
        Cell *cell = table_row(changed.claim.table, row) + column;
        *cell = slightly_wrong(*cell);
        assert_false(is_accepted(changed));
        assert_string_equal(text_at(changed.claim.table, row, "proof"), "undecided");
    }
}

static void false_tables_are_rejected(void **state UNUSED) {
    assert_every_change_is_rejected(claim_of(CLAIM_EQUILIBRIA, "fear", NULL), 1,
                                    "is an equilibrium too");
    assert_every_change_is_rejected(claim_of(CLAIM_EQUILIBRIA, "fear", NULL), 0, "(u, v) = (0, 0)");
    assert_every_change_is_rejected(claim_of(CLAIM_ROOTS, "fear", NULL), 1, "refuted");
    assert_every_change_is_rejected(claim_of(CLAIM_HOPF, "fear", "tau=0:11"), 1,
                                    "tau = 3.526570525");
    assert_every_change_is_rejected(claim_of(CLAIM_STABILITY, "fear", "tau=0:11"), 1,
                                    "no row has those ends");
    assert_every_change_is_rejected(claim_of(CLAIM_INTERVALS, "fear", "tau=0:11"), 1,
                                    "mode 1 runs from 0 to 3.0277");
}

static void no_crossing_of_a_high_mode_can_be_left_out(void **state UNUSED) {
    const Case c = claim_of(CLAIM_HOPF, "maturation-b", "tau=0:12");
    for (int row = 0; row < c.claim.table->row_count; row++) {
        const Case shorter = with_copies(c, row, 0);
        if (number_at(c.claim.table, row, "mode") == 0)
            continue;
        assert_false(is_accepted(shorter));
        assert_int_equal(proved_rows(shorter.claim.table), 0);
    }
}

static void a_missing_equilibrium_is_not_proved_absent(void **state UNUSED) {
    Case c = claim_of(CLAIM_HOPF, "fear", "tau=9.9:11");
    c.claim.arcs.count = 0;
    assert_false(is_accepted(c));
    assert_contains(messages(), "not proved that the table is empty");
}

static void the_program_loads_its_prover(void **state UNUSED) {
    const Outcome outcome = spawn("hopf hutchinson --vary tau=0:2 --certify --format csv");
    assert_int_equal(outcome.status, STATUS_OK);
    assert_contains(outcome.out, "supercritical,proved");
    assert_int_equal(spawn("hopf hutchinson --vary tau=0:2 --proof-bits 64").status,
                     STATUS_BAD_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_papers_tables_are_proved),
        TEST(general_models_are_proved),
        TEST(a_root_exactly_at_zero_is_proved),
        TEST(the_sets_of_frequencies_are_proved),
        TEST(verify_marks_the_verdicts_that_are_proved),
        TEST(several_variables_may_vanish_together),
        TEST(an_empty_table_says_whether_it_is_proved),
        TEST(a_pair_of_crossings_1e_9_apart_is_proved),
        TEST(random_models_are_proved),
        TEST(degenerate_cases_are_undecided),
        TEST(starved_precision_proves_nothing_false),
        TEST(false_tables_are_rejected),
        TEST(no_crossing_of_a_high_mode_can_be_left_out),
        TEST(a_missing_equilibrium_is_not_proved_absent),
        TEST(the_program_loads_its_prover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
