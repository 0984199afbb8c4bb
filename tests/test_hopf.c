#include "tests/support.h"

#include "core/mp.h"

#include <math.h>

/* Hutchinson: tau = pi/2 + 2 pi k, omega = 1. */
static void every_digit_is_right_from_one_to_a_thousand(void **state UNUSED) {
    const int digits[] = {1, 10, 17, 100, 1000};
    mpfr_ptr exact = mp_reals(context->arena, 1, 4000);
    for (int k = 0; k < LENGTH(digits); k++) {
        const Table *table = run("hopf hutchinson --vary tau=0:8 --digits %d", digits[k]);
        assert_int_equal(table->row_count, 2);
        char wanted[1100];
        mpfr_const_pi(exact, MPFR_RNDN);
        mpfr_mul_d(exact, exact, 2.5, MPFR_RNDN);
        mpfr_snprintf(wanted, sizeof wanted, "%.*Rf", digits[k] - 1, exact);
        assert_string_equal(text_at(table, 1, "tau"), wanted);
        assert_string_equal(text_at(table, 1, "omega"), "1");
        assert_string_equal(text_at(table, 1, "winding"), "1");
    }
}

/* lambda + d n^2 + exp(-lambda tau) = 0 */
static void every_mode_of_a_long_domain_is_listed(void **state UNUSED) {
    write_model("parameters: {tau: 1}\nequations: {u: lap(u)/1000 + u*(1 - u(t - tau))}\n"
                "domain: {length: pi}");
    const Table *table = run("hopf model.yaml --vary tau=0:10");
    int expected = 0;
    for (int n = 0; n * n < 1000; n++)
        for (int k = 0; k < 2; k++)
            expected +=
                acos(-n * n / 1000.0) + 2 * M_PI * k < 10 * sqrt(1 - pow(n * n / 1000.0, 2));
    assert_int_equal(table->row_count, expected);
    for (int row = 0; row < expected; row++) {
        const double damping = pow(number_at(table, row, "mode"), 2) / 1000;
        assert_close(number_at(table, row, "tau") * sqrt(1 - damping * damping),
                     acos(-damping) + 2 * M_PI * number_at(table, row, "winding"), 1e-14);
    }
}

/* The sign changes of the S-functions are the Hopf values by another route. */
static void the_zeros_of_the_s_functions_are_the_hopf_values(void **state UNUSED) {
    const char *const cases[] = {"fear-b --vary tau=0:40", "maturation-b --vary tau=0:12"};
    const int counts[] = {26, 11};
    for (int c = 0; c < 2; c++) {
        const Table *hopf = run("hopf %s", cases[c]), *s = run("sfunctions %s", cases[c]);
        int *last = NEW(context->arena, int, s->row_count), zeros = 0;
        assert_int_equal(hopf->row_count, counts[c]);
        for (int row = 0; row < s->row_count; row++) {
            const int curve = (int)number_at(s, row, "curve"), before = last[curve] - 1;
            last[curve] = row + 1;
            if (before < 0 || number_at(s, row, "S") * number_at(s, before, "S") > 0)
                continue;
            for (int k = 0; k < hopf->row_count; k++)
                zeros += number_at(hopf, k, "mode") == number_at(s, row, "mode") &&
                         number_at(hopf, k, "winding") == number_at(s, row, "winding") &&
                         number_at(hopf, k, "direction") * number_at(s, row, "S") > 0 &&
                         number_at(hopf, k, "tau") > number_at(s, before, "tau") &&
                         number_at(hopf, k, "tau") < number_at(s, row, "tau");
        }
        assert_int_equal(zeros, counts[c]);
    }
}

/* lambda^2 + a lambda + 1 + b exp(-lambda tau): two frequencies from b = a sqrt(1 - a^2/4) to 1. */
static void two_frequencies_cross_in_opposite_directions(void **state UNUSED) {
    write_model("parameters: {b: 0.5, tau: 1}\nequations: {x: y, y: -x - y/5 - b*x(t - tau)}\n"
                "bounds: {x: [-1, 1], y: [-1, 1]}");
    const Table *sets = run("sfunctions model.yaml --vary b=0:2 --intervals");
    assert_int_equal(sets->row_count, 2);
    assert_close(number_at(sets, 0, "from"), 0.2 * sqrt(0.99), 1e-15);
    assert_string_equal(text_at(sets, 0, "to"), "2");
    assert_string_equal(text_at(sets, 1, "to"), "1");
    const Table *hopf = run("hopf model.yaml --vary tau=0:30");
    assert_true(hopf->row_count > 6);
    for (int row = 0; row < hopf->row_count; row++)
        assert_close(pow(number_at(hopf, row, "omega"), 2),
                     0.98 + number_at(hopf, row, "direction") * sqrt(0.98 * 0.98 - 0.75), 1e-14);
}

static void units_do_not_matter(void **state UNUSED) {
    const char *const MODEL =
        "parameters: {tau: 1, U: %s, V: %s, T: %s}\nequations:\n"
        "  u: (0.8*u*(1 - u/(3*U)) - u/(U + u)*v*U/V)/T\n"
        "  v: (exp(-0.6*tau/T)*u(t - tau)/(U + u(t - tau))*v(t - tau) - 0.2*v)/T";
    write_file("model.yaml", text_format(context->arena, MODEL, "1e9", "1e-9", "1e6"));
    const Table *scaled = run("stability model.yaml --vary tau=0:4e6");
    const Table *plain = run("stability maturation-uniform --vary tau=0:4");
    assert_int_equal(scaled->row_count, 2);
    for (int row = 0; row < 2; row++)
        assert_close(number_at(scaled, row, "to"), 1e6 * number_at(plain, row, "to"), 1e-15);
}

static void write_hutchinson_with_rate(const char *rate) {
    write_model("parameters: {p: 0}\nequations:\n  u: (%s)*u*(1 - u(t - 1))", rate);
}

static void a_pair_of_crossings_is_found_however_close(void **state UNUSED) {
    write_hutchinson_with_rate("pi/2 + 1e-18 - (p - 1)^2");
    const Table *table = run("stability model.yaml --vary p=0:2 --digits 15");
    assert_int_equal(table->row_count, 3);
    assert_string_equal(text_at(table, 1, "from"), "0.999999999");
    assert_string_equal(text_at(table, 1, "to"), "1.000000001");
    assert_int_equal(number_at(table, 1, "unstable_roots"), 2);
    for (int decade = 10; decade <= 30; decade += 2) {
        write_hutchinson_with_rate(text_format(context->arena, "pi/2 + 1e-%d - (p - 1)^2", decade));
        table = run("hopf model.yaml --vary p=%g:2", 0.01 * (decade - 10));
        assert_int_equal(table->row_count, 2);
        assert_close(number_at(table, 1, "p"), 1 + pow(10, -0.5 * decade), 4e-16);
    }
    write_hutchinson_with_rate("pi/2 - (p - 1)^2");
    assert_int_equal(run("hopf model.yaml --vary p=0:2")->row_count, 0);
    assert_contains(messages(), "touches");
    write_hutchinson_with_rate("1 + exp(-((p - 3.3)/0.001)^2)");
    table = run("hopf model.yaml --vary p=0:10");
    assert_int_equal(table->row_count, 2);
    assert_close(number_at(table, 1, "p"), 3.3 + 0.001 * sqrt(-log(M_PI_2 - 1)), 1e-15);
}

static void a_crossing_at_exactly_zero_is_printed_as_zero(void **state UNUSED) {
    write_model("parameters: {p: 0}\nequations: {x: (p + p^2)*x - y, y: x}\nbounds: {x: [-1, 1], "
                "y: [-1, 1]}");
    assert_string_equal(text_at(run("hopf model.yaml --vary p=-0.3:0.4"), 0, "p"), "0");
    assert_string_equal(text_at(run("hopf model.yaml --vary p=0:0.4"), 0, "p"), "0");
}

/* The pair stays within 1e-7 of the axis, and crosses where cos(omega) = 0. */
static void weak_damping_costs_no_crossing(void **state UNUSED) {
    write_model("parameters: {k: 1}\nequations: {x: y, y: -k*x - 1e-7*y(t - 1)}\n"
                "bounds: {x: [-1, 1], y: [-1, 1]}");
    const Table *table = run("hopf model.yaml --vary k=0.5:30");
    assert_int_equal(table->row_count, 2);
    assert_close(number_at(table, 1, "omega"), 1.5 * M_PI, 1e-15);
    assert_int_equal(number_at(table, 1, "direction"), -1);
}

static void a_centre_is_critical_all_along(void **state UNUSED) {
    write_model("parameters: {a: 1}\nequations: {u: u*(a - v), v: v*(u - 1)}");
    const Table *table = run("stability model.yaml --vary a=0.5:2");
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "stability"), "critical");
}

/* At the origin, mode 1 has the roots 0 and alpha - 1. */
static void a_root_may_pass_one_that_stays_at_zero(void **state UNUSED) {
    const Table *table = run("stability leslie-gower --vary alpha=0:3 --equilibrium 1 --digits 40");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 1, "from"), "1");
    assert_int_equal(number_at(table, 1, "unstable_roots"), 3);
}

/* Goodwin's loop: (lambda + 1)^20 + g exp(-lambda tau) = 0, with g = 2 at the equilibrium 1. */
static void twenty_variables_are_no_obstacle(void **state UNUSED) {
    const char *text = "parameters: {tau: 1}\nequations:\n  x1: 2/(1 + x20(t - tau)^4) - x1\n";
    for (int i = 2; i <= 20; i++)
        text = text_format(context->arena, "%s  x%d: x%d - x%d\n", text, i, i - 1, i);
    write_model("%s", text);
    const double omega = sqrt(pow(2, 0.1) - 1);
    const Table *table = run("hopf model.yaml --vary tau=0:30");
    assert_int_equal(table->row_count, 1);
    assert_close(number_at(table, 0, "tau"), (3 * M_PI - 20 * atan(omega)) / omega, 1e-13);
}

static void s_functions_are_refused_for_two_delays(void **state UNUSED) {
    assert_null(attempt("sfunctions two-delays --vary tau1=0:2"));
    assert_contains(messages(), "'hopf' finds its crossings");
}

/* As a falls to 0, a pair of roots tends to the axis faster than doubles follow. */
static void a_singular_limit_spoils_only_its_sliver(void **state UNUSED) {
    const double onset = number_at(run("hopf antipredator --vary a=0.01:3.3"), 0, "a");
    const Table *table = attempt("stability antipredator --vary a=0:3.3");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_string_equal(text_at(table, 0, "stability"), "undecided");
    assert_true(number_at(table, 0, "to") < 1e-6);
    assert_int_equal(number_at(table, 1, "unstable_roots"), 2);
    assert_close(number_at(table, 1, "to"), onset, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_digit_is_right_from_one_to_a_thousand),
        TEST(every_mode_of_a_long_domain_is_listed),
        TEST(the_zeros_of_the_s_functions_are_the_hopf_values),
        TEST(two_frequencies_cross_in_opposite_directions),
        TEST(units_do_not_matter),
        TEST(a_pair_of_crossings_is_found_however_close),
        TEST(a_crossing_at_exactly_zero_is_printed_as_zero),
        TEST(weak_damping_costs_no_crossing),
        TEST(a_centre_is_critical_all_along),
        TEST(a_root_may_pass_one_that_stays_at_zero),
        TEST(twenty_variables_are_no_obstacle),
        TEST(a_singular_limit_spoils_only_its_sliver),
        TEST(s_functions_are_refused_for_two_delays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
