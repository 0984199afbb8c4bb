/* What `simulate` concludes, prints, draws and refuses. */
#include "tests/support.h"

#include "models/evaluate_block.h"
#include "models/expression.h"

#include <ctype.h>
#include <gsl/gsl_sf_ellint.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void assert_outcome(const Table *table, const char *outcome, const char *pattern) {
    assert_string_equal(text_at(table, 0, "outcome"), outcome);
    assert_string_equal(text_at(table, 0, "pattern"), pattern);
    if (!text_equal(outcome, "periodic"))
        assert_int_equal(table_row(table, 0)[table_find_column(table, "period")].kind, CELL_EMPTY);
}

static void assert_stops(const char *options, Status status, const char *words) {
    attempt("simulate model.yaml %s", options);
    assert_int_equal(context->status, status);
    assert_contains(messages(), words);
}

static void blocks_and_single_points_give_the_same_bits(void **state UNUSED) {
    enum { BLOCKS = 37 };
    const char *text =
        "equations: {u: 'min(u, v)^5 - exp(-u)/sqrt(v) + abs(sin(u*v))^v - 2', v: -u}";
    const Model *model = model_parse(context, "m", text, strlen(text));
    const Node inputs[] = {tape_state(model->tape, 0, NODE_ZERO),
                           tape_state(model->tape, 1, NODE_ZERO)};
    const Node rates[] = {model->variables[0].rate, model->variables[1].rate};
    const Program *program = program_compile(context->arena, model->tape, inputs, 2, rates, 2);
    const Evaluator single = evaluator_new(context->arena, program);
    const BlockEvaluator blocks = block_evaluator_new(context->arena, program);
    double *u = blocks_new(context->arena, BLOCKS), v[BLOCK];
    double *results[] = {blocks_new(context->arena, BLOCKS), blocks_new(context->arena, BLOCKS)};
    uint64_t seed = 4;
    for (int k = 0; k < BLOCKS * BLOCK; k++) {
        u[k] = random_between(&seed, -2, 2);
        v[k % BLOCK] = random_between(&seed, 0.1, 3);
    }
    block_evaluator_repeat(&blocks, 1, v);
    block_evaluator_run(&blocks, (const double *[]){u, NULL}, results, BLOCKS);
    for (int k = 0; k < BLOCKS * BLOCK; k++) {
        double want[2];
        assert_true(evaluator_run(&single, (double[]){u[k], v[k % BLOCK]}, want));
        assert_true(results[0][k] == want[0] && results[1][k] == want[1]);
    }
}

#define CIRCLE                                                                                     \
    "parameters: {a: 0.25}\nbounds: {p: [-9, 9], q: [-9, 9]}\nhistory: {p: 0.1, q: 0}\n"           \
    "equations: {p: p*(a - p^2 - q^2) - 3*q, q: q*(a - p^2 - q^2) + 3*p}\n"

static void a_cycle_has_its_period_and_range(void **state UNUSED) {
    write_model(CIRCLE);
    const Table *table = run("simulate model.yaml --until 150 --tolerance 1e-9");
    assert_outcome(table, "periodic", "uniform");
    assert_close(number_at(table, 0, "period"), 2 * M_PI / 3, 1e-9);
    assert_close(number_at(table, 0, "p_min"), -0.5, 1e-9);
    assert_close(number_at(table, 0, "q_max"), 0.5, 1e-9);
    write_model("equations: {p: q, q: -sin(p)}\nhistory: {p: 3, q: 0}");
    assert_close(number_at(run("simulate model.yaml --until 300"), 0, "period"),
                 4 * gsl_sf_ellint_Kcomp(sin(1.5), GSL_PREC_DOUBLE), 1e-6);
}

static void slow_transients_are_unsettled(void **state UNUSED) {
    write_model(CIRCLE);
    assert_outcome(run("simulate model.yaml --until 300 --set a=-1e-4 --history p=1e-3"),
                   "unsettled", "uniform");
    assert_outcome(run("simulate model.yaml --until 300 --set a=1e-3"), "unsettled", "uniform");
    assert_outcome(run("simulate model.yaml --until 300 --set a=-0.2"), "steady", "uniform");
    assert_outcome(run("simulate hutchinson --set r=1 --set tau=1.5707 --until 2000"), "unsettled",
                   "uniform");
}

static void an_instability_below_the_tolerance_is_not_steady(void **state UNUSED) {
    assert_outcome(
        run("simulate hutchinson --set r=1 --set K=1 --set tau=1.6 --history u=1+1e-9 --until 400"),
        "unsettled", "uniform");
    write_model("equations: {u: 1 - u, v: 0.1*v*(1 - v)}\nhistory: {u: 1, v: 1e-30}");
    assert_outcome(run("simulate model.yaml --until 200"), "unsettled", "uniform");
    assert_outcome(
        run("simulate brusselator --history u=eq(u)+1e-9*cos(pi*x/L) --history v=eq(v) --until 1"),
        "unsettled", "uniform");
}

static void chaos_and_two_frequencies_have_no_period(void **state UNUSED) {
    assert_outcome(run("simulate mackey-glass --set tau=17 --until 5000"), "unsettled", "uniform");
    write_model("equations: {a: b, b: -a, c: d, d: -2*c}\nhistory: {a: 1, b: 0, c: 1, d: 0}");
    assert_outcome(run("simulate model.yaml --until 600"), "unsettled", "uniform");
    write_model("equations: {a: b, b: -a, c: d, d: -2.25*c}\nhistory: {a: 1, b: 0, c: 1, d: 0}");
    assert_close(number_at(run("simulate model.yaml --until 600"), 0, "period"), 4 * M_PI, 1e-6);
}

/* The mean is constant, and the peaks lie between cells. */
static void a_standing_wave_is_periodic_and_patterned(void **state UNUSED) {
    write_model("equations: {u: v, v: lap(u)}\ndomain: {length: pi}\n"
                "history: {u: 3 + cos(3*x), v: 0}\nbounds: {v: [-inf, inf]}");
    const Table *table = run("simulate model.yaml --until 40");
    assert_outcome(table, "periodic", "patterned");
    assert_close(number_at(table, 0, "period"), 2 * M_PI / 3, 1e-6);
    assert_close(number_at(table, 0, "u_max"), 4, 1e-6);
    assert_close(number_at(table, 0, "v_min"), -3, 1e-6);
}

/* Half a period of u'' = u^3 - u with amplitude A takes 2 K(k) / sqrt(1 - A^2/2). */
static void a_steady_pattern_has_its_range(void **state UNUSED) {
    const double amplitude = 0.8, rest = 1 - amplitude * amplitude / 2;
    const double length =
        2 * gsl_sf_ellint_Kcomp(sqrt((1 - rest) / rest), GSL_PREC_DOUBLE) / sqrt(rest);
    write_model("equations: {u: lap(u) + u - u^3}\ndomain: {length: %.17g}\n"
                "history: {u: cos(pi*x/%.17g)}\nbounds: {u: [-2, 2]}",
                length, length);
    const Table *table = run("simulate model.yaml --until 30");
    assert_outcome(table, "steady", "patterned");
    assert_close(number_at(table, 0, "u_max"), amplitude, 1e-6);
}

static void the_default_history_finds_a_turing_pattern_in_high_modes(void **state UNUSED) {
    write_model("equations: {u: lap(u) + 0.1 - u + u^2*v, v: 20*lap(v) + 0.9 - u^2*v}\n"
                "domain: {length: 150}");
    assert_string_equal(
        text_at(run("simulate model.yaml --until 300 --tolerance 1e-4"), 0, "pattern"),
        "patterned");
}

/* Rounding in the Laplacian must not be taken for motion, on any kind of grid. */
static void a_pattern_at_rest_takes_long_steps(void **state UNUSED) {
    write_model("parameters: {d: 0.001, e: 0.01}\ndomain: {length: 3}\n"
                "equations: {a: d*lap(a) + a^2/h - a + e, h: lap(h) + 2*(a^2 - h)}\n"
                "history: {a: 1 + cos(2*pi*x/3)/2, h: 1}");
    static const char *const OPTIONS[] = {"", "--set e=1e-6", "--set d=0.05 --cells 32"};
    for (int k = 0; k < LENGTH(OPTIONS); k++) {
        assert_outcome(run("simulate model.yaml --until 1e5 --work %s", OPTIONS[k]), "steady",
                       "patterned");
        const char *text = messages(), *count = strstr(text, " steps");
        while (count > text && isdigit((unsigned char)count[-1]))
            count--;
        assert_in_range(strtol(count, NULL, 10), 64, 400);
    }
}

static void too_few_cells_for_the_history_are_pointed_out(void **state UNUSED) {
    run("simulate fear --until 1 --cells 2");
    assert_contains(messages(), "2 cells miss the tolerance");
}

static void a_species_that_dies_out_does_not_keep_the_rest_unsettled(void **state UNUSED) {
    const Table *table =
        run("simulate fear --set tau=11 --history u=1+cos(x)/2 --history v=1 --until 3000");
    assert_outcome(table, "steady", "uniform");
    assert_close(number_at(table, 0, "u_min"), (8 - 0.1) / 0.2, 1e-6);
}

static void the_history_may_name_its_equilibrium(void **state UNUSED) {
    write_model("equations: {u: -u*(u - 1)*(u - 2)*(u - 3)}\nhistory: {u: eq(u) + 0.1}");
    assert_close(number_at(run("simulate model.yaml --until 50"), 0, "u_max"), 1, 1e-6);
    assert_contains(messages(), "--equilibrium N chooses another");
    assert_close(number_at(run("simulate model.yaml --until 50 --equilibrium 3"), 0, "u_max"), 3,
                 1e-6);
    assert_stops("--until 1 --equilibrium 5", STATUS_BAD_INPUT, "the model has 4");
    write_model("equations: {u: 1}");
    assert_stops("--until 1", STATUS_BAD_INPUT, "--history u=1");
    assert_close(number_at(run("simulate model.yaml --until 2 --series 1 --history u=1"), 1, "u"),
                 3, 1e-9);
}

static void ages_start_from_their_resting_profile(void **state UNUSED) {
    write_model("ages:\n  u:\n    mortality: [{until: 2, rate: 0.1}, {rate: 0.3 + total(u)}]\n"
                "    birth: total(u, 2)");
    const double rest = exp(-0.2) - 0.3;
    const Table *table = run("simulate model.yaml --until 300 --series 300");
    for (int row = 0; row < table->row_count; row++)
        assert_close(number_at(table, row, "u"), rest, row < 300 ? 0.01 : 1e-6);
}

static void a_run_that_cannot_go_on_says_when_and_why(void **state UNUSED) {
    write_model("equations: {w: -w, u: u^2}\nhistory: {u: 0.5, w: 1}");
    assert_stops("--until 3", STATUS_UNDECIDED, "blow-up at t = 2: 'u'");
    write_model("equations: {u: -1, v: sqrt(u)}\nhistory: {u: 1, v: 1}");
    assert_stops("--until 3", STATUS_UNDECIDED, "the rate of 'v' is not a finite number at t = 1,");
    write_model("equations: {u: -u/abs(u)}\nhistory: {u: 1.5}");
    assert_stops("--until 3", STATUS_UNDECIDED, "at t = 1.5,");
    write_model("equations: {u: u^2}\nhistory: {u: 1}");
    write_file("out.csv", "earlier");
    assert_int_equal(spawn("simulate model.yaml --until 2 --series 20000 --output out.csv").status,
                     STATUS_UNDECIDED);
    assert_string_equal(read_file("out.csv"), "earlier");
}

/* With r tau = 7.5 the trough is near exp(-1800). */
static void a_dip_beyond_the_range_of_doubles_is_not_called_extinction(void **state UNUSED) {
    write_model("equations: {u: 7.5*u*(1 - u(t - 1))}\nhistory: {u: 0.5}");
    assert_stops("--until 2000", STATUS_UNDECIDED, "would come back");
    write_model("equations: {u: -u}\nhistory: {u: 1}");
    assert_outcome(run("simulate model.yaml --until 2000"), "steady", "uniform");
}

static void bad_requests_are_named(void **state UNUSED) {
    write_model("equations: {u: -u}\nhistory: {u: 1}");
    assert_stops("", STATUS_BAD_INPUT, "--until");
    assert_stops("--until -1", STATUS_BAD_INPUT, "must be positive");
    assert_stops("--until 1 --tolerance 0", STATUS_BAD_INPUT, "1e-13 to 1e-3");
    assert_stops("--until 1 --field", STATUS_BAD_INPUT, "'domain' or 'ages'");
    assert_stops("--until 1 --series 2 --from 1", STATUS_BAD_INPUT, "before --until");
    assert_stops("--until 1 --history u=x", STATUS_BAD_INPUT, "domain");
    assert_stops("--until 1 --history u=log(t)", STATUS_BAD_INPUT, "not a finite number");
    assert_stops("--until 1 --plot a.png --view phase", STATUS_BAD_INPUT, "two variables");
    write_model("ages: {u: {mortality: 1, birth: v}}\nequations: {v: lap(v)}\n"
                "domain: {length: pi}\nhistory: {u: exp(-age), v: 1}");
    assert_stops("--until 1 --history u=1", STATUS_BAD_INPUT, "no finite total");
    assert_stops("--until 1 --field --along y", STATUS_BAD_INPUT, "expected x");
    assert_stops("--until 1 --along x", STATUS_BAD_INPUT, "--field or --plot");
    assert_stops("--until 1 --field --along x --oldest 3", STATUS_BAD_INPUT, "--along age");
    assert_close(number_at(run("simulate model.yaml --until 9"), 0, "u_max"), 1, 1e-6);
}

static void the_check_tells_a_faithful_run_from_a_sensitive_one(void **state UNUSED) {
    run("simulate brusselator --until 30 --series 1 --check");
    assert_contains(messages(), "within the tolerance");
    attempt("simulate brusselator --until 1 --check --tolerance 1e-12");
    assert_int_equal(context->status, STATUS_BAD_INPUT);
    attempt("simulate mackey-glass --set tau=30 --until 5000 --series 1 --check");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "exceeds the tolerance from t = ");
}

static void a_long_series_is_streamed_whole_and_without_a_bar(void **state UNUSED) {
    write_model("equations: {u: -u}\nhistory: {u: 1}");
    const Outcome outcome =
        spawn("simulate model.yaml --until 2 --from 1 --series 10000 --format csv");
    int lines = 0;
    for (const char *at = outcome.out; *at; at++)
        lines += *at == '\n';
    assert_int_equal(lines, 10002);
    assert_contains(outcome.out, "t,u\n1,0.3678794\n");
    assert_contains(outcome.out, "\n2,0.1353353\n");
    assert_string_equal(outcome.err, "");
}

static void every_view_is_drawn(void **state UNUSED) {
    static const char *const RUNS[][2] = {
        {"simulate hutchinson-diffusive --until 9", "with image"},
        {"simulate age-structured --until 9 --view surface", "with pm3d"},
        {"simulate hutchinson --until 9", "({/:Italic t}"},
        {"simulate fear --until 9 --view phase", "mean"},
        {"confirm fear", "rightmost root"},
        {"confirm fear --vary tau=0:2", "growth rate"},
    };
    for (int k = 0; k < LENGTH(RUNS); k++) {
        assert_int_equal(spawn("%s --plot a.svg --plot-script a.gp", RUNS[k][0]).status, STATUS_OK);
        assert_contains(read_file("a.gp"), RUNS[k][1]);
        assert_contains(read_file("a.svg"), "</svg>");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(blocks_and_single_points_give_the_same_bits),
        TEST(a_cycle_has_its_period_and_range),
        TEST(slow_transients_are_unsettled),
        TEST(an_instability_below_the_tolerance_is_not_steady),
        TEST(chaos_and_two_frequencies_have_no_period),
        TEST(a_standing_wave_is_periodic_and_patterned),
        TEST(a_steady_pattern_has_its_range),
        TEST(the_default_history_finds_a_turing_pattern_in_high_modes),
        TEST(a_pattern_at_rest_takes_long_steps),
        TEST(too_few_cells_for_the_history_are_pointed_out),
        TEST(a_species_that_dies_out_does_not_keep_the_rest_unsettled),
        TEST(the_history_may_name_its_equilibrium),
        TEST(ages_start_from_their_resting_profile),
        TEST(a_run_that_cannot_go_on_says_when_and_why),
        TEST(a_dip_beyond_the_range_of_doubles_is_not_called_extinction),
        TEST(bad_requests_are_named),
        TEST(the_check_tells_a_faithful_run_from_a_sensitive_one),
        TEST(a_long_series_is_streamed_whole_and_without_a_bar),
        TEST(every_view_is_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
