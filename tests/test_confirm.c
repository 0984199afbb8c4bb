/* Growth rates measured in nonlinear runs, against closed forms and against the roots. */
#include "tests/support.h"

#include "pde/exponents.h"
#include "pde/growth.h"

#include <math.h>
#include <string.h>

static void the_pencil_finds_the_rightmost_of_close_terms(void **state UNUSED) {
    enum { COUNT = 400 };
    double values[COUNT];
    for (int k = 0; k < COUNT; k++) {
        const double t = 0.25 * k;
        values[k] = 7 + exp(-0.02 * t) * cos(1.3 * t) + 3 * exp(-0.025 * t) * sin(1.35 * t) +
                    5 * exp(-0.03 * t);
    }
    const double complex found =
        exponents_dominant(context->arena, (Samples){values, 1, COUNT, 0.25, 20});
    assert_close(creal(found), -0.02, 1e-7);
    assert_close(cimag(found), 1.3, 1e-7);
}

/* lambda = a + 2i solves lambda = -b exp(-lambda tau) for these b and tau. */
static void a_known_root_is_observed(void **state UNUSED) {
    write_model("parameters: {a: 0, tau: (pi/2 + atan(a/2))/2, b: sqrt(a^2 + 4)*exp(a*tau)}\n"
                "equations: {u: b*u*(1 - u(t - tau)/1e6)}");
    static const double RATES[] = {-0.4, -1e-4, 1e-4, 0.4};
    for (int k = 0; k < LENGTH(RATES); k++) {
        const Table *table = run("confirm model.yaml --set a=%g", RATES[k]);
        assert_string_equal(text_at(table, 0, "observed"), RATES[k] < 0 ? "stable" : "unstable");
        assert_close(number_at(table, 0, "growth_observed"), RATES[k], 1e-4);
        assert_close(number_at(table, 0, "omega_observed"), 2, 1e-5);
        assert_string_equal(text_at(table, 0, "verdict"), "agrees");
    }
    assert_string_equal(text_at(run("confirm model.yaml"), 0, "observed"), "critical");
}

static void a_real_root_is_observed_without_a_frequency(void **state UNUSED) {
    write_model("equations:\n  S: 20 - 0.02*S - 0.003*S*I + 1.5*total(R, 4)\n"
                "  I: 0.003*S*I - 0.83*I\n"
                "ages: {R: {mortality: [{until: 4, rate: 0.02}, {rate: 1.52}], birth: 0.8*I}}");
    const Table *table = run("confirm model.yaml");
    assert_string_equal(text_at(table, 0, "omega_predicted"), "0");
    assert_string_equal(text_at(table, 0, "omega_observed"), "0");
}

/* The disturbance falls by e^10 within two delays. */
static void a_fast_decay_beside_a_long_delay_is_measured(void **state UNUSED) {
    write_model("equations:\n  P: 2*P*(1 - P/10) - P*Z/(2 + P)\n"
                "  Z: 0.8*P*Z/(2 + P) - 0.3*Z^2 - 0.1*P(t - 20)*Z/(2 + P(t - 20))");
    const Table *table = run("confirm model.yaml");
    assert_close(number_at(table, 0, "growth_observed"), number_at(table, 0, "growth_predicted"),
                 1e-4);
}

static void the_dominant_turing_mode_is_observed(void **state UNUSED) {
    write_model("equations: {u: lap(u) + 0.1 - u + u^2*v, v: 20*lap(v) + 0.9 - u^2*v}\n"
                "domain: {length: 60}");
    double fastest = 0;
    int best = 0;
    for (int mode = 0; mode < 40; mode++) {
        const double sigma = pow(mode * M_PI / 60, 2), a = 0.8 - sigma, d = -1 - 20 * sigma;
        const double rate = (a + d) / 2 + creal(csqrt((a - d) * (a - d) / 4 - 1.8));
        best = rate > fastest ? mode : best;
        fastest = fmax(rate, fastest);
    }
    const Table *table = run("confirm model.yaml");
    assert_int_equal(number_at(table, 0, "mode_observed"), best);
    assert_close(number_at(table, 0, "growth_observed"), fastest, 1e-4);
}

static void every_interval_is_visited(void **state UNUSED) {
    static const char *const LINES[] = {"maturation-b --vary tau=0:8",
                                        "age-structured --vary tau2=0:3",
                                        "sir --equilibrium all --vary tau=0:1"};
    for (int k = 0; k < LENGTH(LINES); k++) {
        const Table *intervals = run("stability %s", LINES[k]),
                    *checks = run("confirm %s", LINES[k]);
        assert_int_equal(checks->row_count, intervals->row_count);
        for (int row = 0; row < checks->row_count; row++) {
            assert_string_equal(text_at(checks, row, "observed"),
                                text_at(checks, row, "predicted"));
            assert_string_equal(text_at(checks, row, "verdict"), "agrees");
        }
    }
}

static Verdict verdict_on(double complex exponent, int mode) {
    const char *text = "equations: {u: lap(u) + u*(1 - u)*(u - 0.25)}\ndomain: {length: pi}";
    const Model *model =
        model_bind(context, model_parse(context, "m", text, strlen(text)), NULL, 0);
    const Growth claim = {exponent, mode};
    Measurement seen;
    int match;
    assert_true(growth_measure(context, model, (double[]){0.25}, claim, 8, &seen));
    assert_close(creal(seen.growth.exponent), 0.1875, 1e-3);
    return growth_compare(&seen, &claim, 1, &match);
}

static void a_wrong_prediction_is_caught(void **state UNUSED) {
    assert_int_equal(verdict_on(0.1875, 0), VERDICT_AGREES);
    assert_int_equal(verdict_on(0.1875, 1), VERDICT_DIFFERS);
    assert_int_equal(verdict_on(0.1875 + 0.1 * I, 0), VERDICT_DIFFERS);
    assert_int_equal(verdict_on(0.2, 0), VERDICT_DIFFERS);
    assert_int_equal(verdict_on(-0.01, 0), VERDICT_DIFFERS);
}

static void only_the_modes_that_the_prediction_covers_are_compared(void **state UNUSED) {
    write_model("equations: {u: lap(u) + u*(1 - u)*(u - 0.1) - w, w: 0.005*(u - 2*w)}\n"
                "domain: {length: 50}\nbounds: {u: [-1, 2], w: [-1, 2]}");
    assert_string_equal(text_at(run("confirm model.yaml"), 0, "verdict"), "agrees");
    assert_contains(messages(), "does not diffuse");
}

static void modes_that_a_kernel_couples_are_observed(void **state UNUSED) {
    write_model("kernels: {j: exp(-(x - y)^2), k: exp(-abs(x - y))}\ndomain: {length: 6}\n"
                "equations: {u: 0.2*lap(u) + u*(1 - 0.7*j(u(t - 7)) - 0.3*k(u(t - 0.3)^2))}");
    const Table *table = run("confirm model.yaml");
    assert_string_equal(text_at(table, 0, "mode_observed"), "1");
    assert_string_equal(text_at(table, 0, "verdict"), "agrees");
}

/* The kernel's corners at |x - y| = 1/2 fall next to the edges of cells. */
static void a_kernel_with_corners_gives_the_predicted_rate(void **state UNUSED) {
    write_model("kernels: {k: 'max(0, 0.25 - (x - y)^2)'}\ndomain: {length: 3}\n"
                "equations: {u: 0.000606*lap(u) + u*(1 - k(u))}");
    const Table *table = run("confirm model.yaml");
    assert_close(number_at(table, 0, "growth_observed"), number_at(table, 0, "growth_predicted"),
                 1e-3);
}

/* The five rightmost roots lie within 6% of each other. */
static void roots_that_nearly_tie_are_told_apart(void **state UNUSED) {
    write_model("kernels: {k: 'max(0, 0.25 - (x - y)^2)'}\ndomain: {length: 6}\n"
                "equations: {u: 0.005*lap(u) + u*(1 - k(u))}");
    const Table *table = run("confirm model.yaml");
    assert_string_equal(text_at(table, 0, "verdict"), "agrees");
    assert_close(number_at(table, 0, "growth_observed"), number_at(table, 0, "growth_predicted"),
                 1e-3);
}

static void a_turing_mode_of_a_model_with_ages_is_observed(void **state UNUSED) {
    write_model("ages: {w: {mortality: [{until: 1, rate: 1}, {rate: 2}], birth: u}}\n"
                "equations:\n  u: lap(u) + 0.1 - u + u^2*v - 0.1*total(w, 1)\n"
                "  v: 20*lap(v) + 0.9 - u^2*v\ndomain: {length: 10}");
    const Table *table = run("confirm model.yaml");
    assert_true(number_at(table, 0, "mode_observed") > 0);
    assert_string_equal(text_at(table, 0, "verdict"), "agrees");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_pencil_finds_the_rightmost_of_close_terms),
        TEST(a_known_root_is_observed),
        TEST(a_real_root_is_observed_without_a_frequency),
        TEST(a_fast_decay_beside_a_long_delay_is_measured),
        TEST(the_dominant_turing_mode_is_observed),
        TEST(every_interval_is_visited),
        TEST(a_wrong_prediction_is_caught),
        TEST(only_the_modes_that_the_prediction_covers_are_compared),
        TEST(modes_that_a_kernel_couples_are_observed),
        TEST(a_kernel_with_corners_gives_the_predicted_rate),
        TEST(roots_that_nearly_tie_are_told_apart),
        TEST(a_turing_mode_of_a_model_with_ages_is_observed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
