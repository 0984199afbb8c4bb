/* `patterns` against closed forms, root counts of the uniform state, and simulation. */
#include "tests/support.h"

#include <gsl/gsl_sf_ellint.h>
#include <math.h>

#define FIGURE_3                                                                                   \
    "maturation --set d1=0.5 --set r=6.5 --set K=2.8 --set c=6 --set s=10 --set mu=1e-4 --set "    \
    "tau=1 --set L=6*pi"

/* u'' + u - u^3 = 0 is solved by A sn(x sqrt(1 - A^2 / 2), k) with k^2 = A^2 / (2 - A^2), and the
   pattern of mode n has n unstable roots. The length is the parameter. */
static void chafee_infante_patterns_are_elliptic_functions(void **state UNUSED) {
    write_model("parameters: {L: 1}\nequations: {u: lap(u) + u - u^3}\nbounds: {u: [-0.5, "
                "0.5]}\ndomain: {length: L}\n");
    const Table *table = run("patterns model.yaml --vary L=1:13");
    assert_int_equal(number_at(table, table->row_count - 1, "curve"), 6);
    for (int row = 0; row < table->row_count; row++) {
        const double top = number_at(table, row, "u_max"), mode = number_at(table, row, "mode");
        const double k = top / sqrt(2 - top * top);
        assert_close(2 * mode * gsl_sf_ellint_Kcomp(k, GSL_PREC_DOUBLE) / sqrt(1 - top * top / 2),
                     number_at(table, row, "L"), 1e-8 / (1 - top));
        assert_int_equal(number_at(table, row, "unstable_roots"), mode);
    }
}

/* Beside its Turing point a pattern has the uniform state's unstable roots on the other side. */
static void root_counts_with_a_delay_join_those_of_the_uniform_state(void **state UNUSED) {
    const Table *table = run("patterns " FIGURE_3 " --vary d2=0.002:0.008 --events");
    int starts = 0;
    for (int row = 0; row < table->row_count; row++) {
        if (!text_equal(text_at(table, row, "event"), "turing"))
            continue;
        const double at = number_at(table, row, "d2");
        const double side = number_at(table, row + 1, "d2") > at ? -1 : 1;
        const Table *uniform =
            run("equilibria " FIGURE_3 " --set d2=%.15g --equilibrium 2", at * (1 + 1e-5 * side));
        assert_int_equal(number_at(table, row, "unstable_roots"),
                         number_at(uniform, 0, "unstable_roots"));
        starts++;
    }
    assert_int_equal(starts, 8);
}

/* Peaks or troughs at the walls make different patterns. A step may hide no crossing. */
static void events_account_for_every_change_in_the_count(void **state UNUSED) {
    const Table *table = run("patterns " FIGURE_3 " --vary d2=0.002:0.03 --mode 2");
    int events[3] = {0};
    for (int row = 1; row < table->row_count; row++) {
        const char *event = text_at(table, row, "event");
        const double jump = fabs(number_at(table, row, "unstable_roots") -
                                 number_at(table, row - 1, "unstable_roots"));
        if (!text_equal(event, "turing"))
            assert_int_equal(jump,
                             text_equal(event, "hopf") ? 2 : text_equal(event, "branch-point"));
        events[(int)number_at(table, row, "curve")] += jump > 0 && !text_equal(event, "turing");
    }
    assert_int_equal(events[1], 4);
    assert_int_equal(events[2], 4);
}

/* Mode 0 is stable by a wide margin here, and mode 1 is unstable where mode 2 sets in. */
static void cross_diffusion_keeps_the_unstable_roots_of_other_modes(void **state UNUSED) {
    write_model("parameters: {chi: 1}\nequations:\n  u: lap(u) - chi*lap(v) + (1 - u^3)/3\n  v: "
                "lap(v) + u - v\ndomain: {length: 4}\n");
    const Table *table = run("patterns model.yaml --vary chi=4.85:4.9 --events");
    const double sigma = M_PI * M_PI / 4;
    assert_close(number_at(table, 0, "chi"), (1 + sigma) * (1 + sigma) / sigma, 1e-9);
    assert_true(number_at(table, 0, "unstable_roots") >= 1);
}

static void a_stable_pattern_is_what_simulation_finds(void **state UNUSED) {
    const Table *pattern = run("patterns brusselator --set L=4 --vary b=2:4 --at b=3.5");
    const Table *settled = run("simulate brusselator --set L=4 --until 200 --tolerance 1e-8");
    assert_int_equal(pattern->row_count, 1);
    assert_string_equal(text_at(pattern, 0, "stability"), "stable");
    assert_close(number_at(pattern, 0, "u_max"), number_at(settled, 0, "u_max"), 1e-6);
    assert_close(number_at(pattern, 0, "v_min"), number_at(settled, 0, "v_min"), 1e-6);
}

/* The pattern does not depend on the delay in this model, but its stability does. */
static void a_delay_makes_a_pattern_oscillate(void **state UNUSED) {
    for (int k = 0; k < 2; k++) {
        write_model("parameters: {b: 3.5}\nequations:\n  u: lap(u) + 2 - b*u - u(t - %g) + u^2*v\n"
                    "  v: 8*lap(v) + b*u - u^2*v\ndomain: {length: 4}\n"
                    "history: {u: 2 + cos(pi*x/4), v: 1.6}\n",
                    k ? 1.0 : 0.1);
        const Table *pattern = run("patterns model.yaml --vary b=2:4 --at b=3.5");
        const Table *settled = attempt("simulate model.yaml --until 200");
        assert_string_equal(text_at(pattern, 0, "stability"), k ? "unstable" : "stable");
        assert_int_equal(text_equal(text_at(settled, 0, "outcome"), "steady"), !k);
    }
}

static void a_branch_between_two_turing_points_is_listed_once(void **state UNUSED) {
    const Table *table = run("patterns brusselator --set b=3 --vary L=2:6 --mode 1 --events");
    assert_contains(messages(), "ends in the Turing point");
    const Table *turing = run("turing brusselator --set b=3 --vary L=2:6");
    assert_int_equal(table->row_count, 2);
    for (int row = 0; row < 2; row++)
        assert_close(number_at(table, row, "L"), number_at(turing, row, "L"), 1e-9);
}

static void profiles_and_figures_show_the_pattern(void **state UNUSED) {
    const Table *table = run("patterns brusselator --set L=8 --vary b=2:3 --at b=3 --profile 4");
    assert_int_equal(table->row_count, 10);
    assert_close(number_at(table, 4, "x"), 8, 1e-12);
    assert_close(number_at(table, 0, "u"), number_at(table, 7, "u"), 1e-8);
    assert_int_equal(spawn("patterns brusselator --vary b=2:3 --plot branches.svg").status, 0);
    assert_contains(read_file("branches.svg"), "Turing");
    assert_int_equal(spawn("patterns brusselator --vary b=2:2.5 --at b=2.5 --plot none.svg").status,
                     0);
    assert_contains(read_file("none.svg"), "no solution");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(chafee_infante_patterns_are_elliptic_functions),
        TEST(root_counts_with_a_delay_join_those_of_the_uniform_state),
        TEST(events_account_for_every_change_in_the_count),
        TEST(cross_diffusion_keeps_the_unstable_roots_of_other_modes),
        TEST(a_stable_pattern_is_what_simulation_finds),
        TEST(a_delay_makes_a_pattern_oscillate),
        TEST(a_branch_between_two_turing_points_is_listed_once),
        TEST(profiles_and_figures_show_the_pattern),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
