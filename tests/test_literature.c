/* Published models, typed as papers print them, over ranges that a first look would choose. */
#include "tests/support.h"

#include <math.h>

static const Table *run_quietly(const char *command) {
    const Table *table = run("%s", command);
    assert_int_equal(context->note_count, 0);
    return table;
}

static void expect_undecided(const char *command, const char *message) {
    attempt("%s", command);
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), message);
}

/* (lambda + 1)^3 = -8 exp(-3 lambda tau): omega = sqrt 3 and 3 omega tau = 2 pi k. */
static void a_ring_of_three_delayed_links_has_all_its_crossings(void **state UNUSED) {
    write_model("parameters: {tau: 1}\nequations:\n  x: -x - 2*tanh(z(t - tau))\n"
                "  y: -y - 2*tanh(x(t - tau))\n  z: -z - 2*tanh(y(t - tau))\n"
                "bounds: {x: [-3, 3], y: [-3, 3], z: [-3, 3]}");
    const Table *table = run_quietly("hopf model.yaml --vary tau=0.1:30");
    assert_int_equal(table->row_count, 24);
    for (int k = 1; k <= 24; k++)
        assert_close(number_at(table, k - 1, "tau"), 2 * M_PI * k / (3 * sqrt(3)), 1e-14);
}

/* At g = 0 any number of juveniles is at rest. The predator dies out where 2 exp(-g) = 5/28. */
static void a_juvenile_mortality_may_start_at_zero(void **state UNUSED) {
    write_model("parameters: {g: 0.3, tau: 1}\nequations:\n"
                "  xi: 2*xm - g*xi - 2*exp(-g*tau)*xm(t - tau)\n"
                "  xm: 2*exp(-g*tau)*xm(t - tau) - 0.5*xm^2 - 1.2*xm*y/(1 + 0.4*xm)\n"
                "  y: 0.8*1.2*xm*y/(1 + 0.4*xm) - 0.3*y");
    const Table *table = run_quietly("stability model.yaml --vary g=0:3");
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "from"), "0");
    assert_close(number_at(table, 0, "to"), log(11.2), 1e-14);
}

static void a_range_may_span_twelve_decades(void **state UNUSED) {
    write_model("parameters: {p0: 100}\nequations:\n"
                "  m: 1/(1 + (p(t - 18.5)/p0)^4.7) - 0.03*m\n  p: m - 0.03*p");
    const double hopf = number_at(run("hopf model.yaml --vary p0=10:100"), 0, "p0");
    const Table *table = run_quietly("stability model.yaml --vary p0=1e-6:1e6");
    assert_int_equal(table->row_count, 2);
    assert_close(number_at(table, 0, "from"), 1e-6, 1e-15);
    assert_close(number_at(table, 0, "to"), hopf, 1e-14);
}

static void sigmoids_that_overflow_hide_no_equilibrium(void **state UNUSED) {
    write_model("equations: {x: 2*exp(x)/(1 + exp(x)) - 1 - x/3}\nbounds: {x: [-inf, inf]}");
    const Table *table = run_quietly("equilibria model.yaml");
    assert_int_equal(table->row_count, 3);
    assert_close(3 * tanh(number_at(table, 2, "x") / 2), number_at(table, 2, "x"), 1e-14);

    write_model("parameters: {a: 1}\nequations: {x: a*(1 - exp(-x))/(1 + exp(-x)) - x}\n"
                "bounds: {x: [-inf, inf]}");
    table = run_quietly("branch model.yaml --vary a=0:4 --events");
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "a"), "2");
}

/* At the fold the Hill function h has 120 n h (1 - h) = x. */
static void a_hill_exponent_may_be_varied(void **state UNUSED) {
    write_model("parameters: {n: 2}\nequations: {x: 2 + 120*x^n/(50^n + x^n) - x}");
    const Table *table = run_quietly("branch model.yaml --vary n=1:12 --events");
    assert_int_equal(table->row_count, 1);
    const double x = number_at(table, 0, "x"), h = (x - 2) / 120;
    assert_close(120 * number_at(table, 0, "n") * h * (1 - h), x, 1e-13);
}

/* Lasota's equation. Its linearisation is u' = -s u + s (m - x) u(t - 10). */
static void a_high_power_times_an_exponential_is_followed_to_zero(void **state UNUSED) {
    write_model("parameters: {s: 0.1, m: 8}\nequations: {x: 2*x(t - 10)^m*exp(-x(t - 10)) - s*x}");
    assert_int_equal(run_quietly("equilibria model.yaml --set m=10")->row_count, 3);
    const Table *table = run_quietly("hopf model.yaml --vary s=0:0.05");
    assert_int_equal(table->row_count, 2);
    for (int row = 0; row < 2; row++) {
        const double s = number_at(table, row, "s"), gain = 8 - number_at(table, row, "x");
        assert_close(gain * cos(10 * number_at(table, row, "omega")), 1, 1e-11);
        assert_close(number_at(table, row, "omega"), s * sqrt(gain * gain - 1), 1e-13);
    }
}

/* Kaldor's model: Y = 0.2/g overflows exp(Y) below g = 0.0003. */
static void an_overflow_at_one_end_leaves_the_rest_decided(void **state UNUSED) {
    write_model("parameters: {g: 0.25}\nfunctions:\n  f(z): exp(z)/(1 + exp(z))\nequations:\n"
                "  Y: 3*(f(Y) - 0.2*K - g*Y)\n  K: f(Y(t - 2)) - 0.25*K");
    const double hopf = number_at(run("hopf model.yaml --vary g=0.2:0.5"), 0, "g");
    const Table *table = attempt("stability model.yaml --vary g=0:0.5");
    assert_close(number_at(table, table->row_count - 1, "from"), hopf, 1e-14);
    assert_string_equal(text_at(table, table->row_count - 1, "stability"), "stable");
}

/* Van der Pol's oscillator: at k = 1 every x is at rest. */
static void a_line_of_equilibria_at_one_value_is_passed(void **state UNUSED) {
    write_model("parameters: {k: 0.3}\nequations: {x: y, y: 0.1*(1 - x^2)*y - x + k*x(t - 1)}\n"
                "bounds: {x: [-inf, inf], y: [-inf, inf]}");
    const Table *table = run_quietly("stability model.yaml --vary k=-2:2");
    assert_int_equal(table->row_count, 3);
    assert_string_equal(text_at(table, 2, "from"), "1");
}

/* The mussels grow without bound as r tends to 10. */
static void few_modes_matter_to_an_equilibrium_that_escapes(void **state UNUSED) {
    write_model("parameters: {r: 2}\nequations:\n"
                "  m: 0.01*lap(m) + m*(r*a(t - 1) - 1/(1 + m(t - 1)))\n"
                "  a: 2*(lap(a) + 0.1*(1 - a) - m*a)\ndomain: {length: 3}");
    const Table *table = run_quietly("stability model.yaml --vary r=0:12");
    assert_string_equal(text_at(table, table->row_count - 1, "to"), "10");
    assert_string_equal(text_at(table, table->row_count - 1, "stability"), "stable");
}

/* Infinitely many crossings lie beside e = 0. */
static void a_pole_at_the_end_of_the_range_is_reported(void **state UNUSED) {
    write_model("parameters: {e: 0.5}\nequations: {x: (3/(1 + x(t - 1e-8)^6) - x)/e}");
    expect_undecided("stability model.yaml --vary e=0:1", "ever more numerous");
}

/* R0 = 1 at b = 0.03/A for I, and at 0.05/A for J. */
static void thresholds_too_near_zero_are_reported(void **state UNUSED) {
    write_model("parameters: {A: 1e8, b: 0.5}\nequations:\n  S: A - b*S*I - 0.6*b*S*J - 0.1*S\n"
                "  I: b*S*I - 0.3*I\n  J: 0.6*b*S*J - 0.3*J");
    expect_undecided("stability model.yaml --vary b=0:1 --equilibrium 3", "much shorter");
    expect_undecided("stability model.yaml --vary b=0:1 --equilibrium 1 --set A=1e12",
                     "about 3e-14 short of b = 0");
    const Table *table = run("branch model.yaml --vary b=0:1e-8 --events");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 0, "b"), "3e-10");
    assert_string_equal(text_at(table, 1, "b"), "5e-10");

    write_model("parameters: {h: 0.5}\nequations: {u: h*u^2/(1 + u^2) - 1e-15*u}");
    expect_undecided("stability model.yaml --vary h=0:1", "about 2e-15 short of h = 0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_ring_of_three_delayed_links_has_all_its_crossings),
        TEST(a_juvenile_mortality_may_start_at_zero),
        TEST(a_range_may_span_twelve_decades),
        TEST(sigmoids_that_overflow_hide_no_equilibrium),
        TEST(a_hill_exponent_may_be_varied),
        TEST(a_high_power_times_an_exponential_is_followed_to_zero),
        TEST(an_overflow_at_one_end_leaves_the_rest_decided),
        TEST(a_line_of_equilibria_at_one_value_is_passed),
        TEST(few_modes_matter_to_an_equilibrium_that_escapes),
        TEST(a_pole_at_the_end_of_the_range_is_reported),
        TEST(thresholds_too_near_zero_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
