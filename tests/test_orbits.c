/* `orbits` against closed forms, the normal form, simulation, and itself at a finer tolerance. */
#include "tests/orbit_support.h"

#include <math.h>
#include <string.h>

#define EXAMPLE_B "maturation-uniform --set r=10 --set c=15 --set s=0.05 --set mu=6.75"

static void circles_fold_where_the_formula_says(void **state UNUSED) {
    write_circle_model("a + 2*s - s^2", 0.5, 9);
    const Table *table = run("orbits model.yaml --vary a=-2:1");
    const int fold = find_event(table, "fold", 0);
    assert_close(number_at(table, fold, "a"), -1, 1e-8);
    for (int row = 1; row < table->row_count; row++) {
        const double s = pow(number_at(table, row, "x_max"), 2), period = 2 * M_PI / (1 + s / 2);
        assert_close(number_at(table, row, "a") + 3, 3 + s * s - 2 * s, 1e-7);
        assert_close(number_at(table, row, "period"), period, 1e-7);
        assert_string_equal(text_at(table, row, "stability"), row < fold ? "unstable" : "stable");
        if (row < fold)
            assert_close(number_at(table, row, "multiplier"), exp(4 * s * (1 - s) * period), 1e-6);
    }
    assert_int_equal(find_event(table, "range-end", 0), table->row_count - 1);
    /* Both solutions are found even within one step of the fold. */
    table = run("orbits model.yaml --vary a=-2:1 --at a=-0.999999");
    assert_int_equal(table->row_count, 2);
    assert_close(number_at(table, 0, "x_max"), sqrt(0.999), 1e-7);
    assert_close(number_at(table, 1, "x_max"), sqrt(1.001), 1e-7);
}

/* With equal diffusion, mode n shifts the trivial exponent by -d n^2. */
static void the_largest_multiplier_may_belong_to_a_higher_mode(void **state UNUSED) {
    write_circle_model("a - s", 0, 0.1);
    const Table *table = run("orbits model.yaml --vary a=-1:1 --mode 0 --at a=1");
    assert_close(number_at(table, 0, "multiplier"), exp(-0.2 * M_PI), 1e-8);
    assert_int_equal(number_at(table, 0, "critical_mode"), 1);
}

/* Ginzburg-Landau with dispersion b and twist c loses mode 1 at (1 + b^2) = 2 a (b c - 1). */
static void cross_diffusion_breaks_a_uniform_cycle(void **state UNUSED) {
    write_model("parameters: {a: 1}\nfunctions: {s: x^2 + y^2, w: 3 + 2*s}\nequations:\n"
                "  x: lap(x) - 2*lap(y) + (a - s)*x - w*y\n"
                "  y: lap(y) + 2*lap(x) + w*x + (a - s)*y\ndomain: {length: pi}\n" FREE);
    const Table *table = run("orbits model.yaml --vary a=-1:1.2 --mode 0 --events");
    const int row = find_event(table, "branch-point", 0);
    assert_close(number_at(table, row, "a"), 5.0 / 6, 1e-7);
    assert_int_equal(number_at(table, row, "critical_mode"), 1);
    assert_string_equal(text_at(table, row, "stability"), "unstable");
}

static void small_cycles_follow_the_normal_form(void **state UNUSED) {
    assert_normal_forms("fear-b --vary tau=0:0.2", 3, 1e-7);
    assert_normal_forms("age-structured --vary tau1=0.3:0.4", 1, 1e-7);
}

/* A supercritical cycle inherits the equilibrium's other unstable roots, in whichever mode. */
static void small_cycles_count_the_roots_of_all_modes(void **state UNUSED) {
    for (int mode = 0; mode <= 3; mode++) {
        const Table *table = run("orbits fear-b --vary tau=0:0.4 --mode %d --max-period 1", mode);
        assert_int_equal(number_at(table, 0, "unstable_multipliers"), 2 * mode);
    }
}

static void stable_cycles_are_what_simulation_finds(void **state UNUSED) {
    assert_same_cycle(run("orbits mackey-glass --vary tau=0:8 --at tau=8"), 0,
                      run("simulate mackey-glass --set tau=8 --until 1500 --tolerance 1e-9"), 1e-6);
    assert_same_cycle(run("orbits age-structured --vary tau1=0:1 --at tau1=0.5"), 0,
                      run("simulate age-structured --until 1500 --tolerance 1e-8"), 1e-5);
}

/* The reduction adds a state with a neutral multiplier, and one with exp(-0.1 period) or so. */
static void spurious_multipliers_of_ages_are_left_out(void **state UNUSED) {
    write_model("parameters: {b: 60}\nages:\n  u:\n"
                "    mortality: [{until: 2, rate: 0.1 + 0.02*total(u)}, {rate: 1}]\n"
                "    birth: b*total(u, 2)*exp(-total(u, 2))\n");
    const Table *cycle = run("orbits model.yaml --vary b=20:60 --at b=60");
    assert_same_cycle(cycle, 0, run("simulate model.yaml --until 300 --tolerance 1e-8"), 1e-5);
    /* With constant mortality the adults obey Nicholson's equation. */
    write_model(
        "parameters: {b: 60}\nages:\n  u:\n    mortality: [{until: 2, rate: 0.01}, {rate: 1}]\n"
        "    birth: b*total(u, 2)*exp(-total(u, 2))\n");
    cycle = run("orbits model.yaml --vary b=2:30 --at b=30");
    const Table *adults =
        run("orbits nicholson --set delta=1 --set tau=2 --vary P=2:30 --at P=30*exp(-0.02)");
    assert_close(number_at(cycle, 0, "multiplier"), number_at(adults, 0, "multiplier"), 1e-6);
}

/* A short-range activator with two inhibitors, one of them fast: mode 1 oscillates first. */
static void a_stable_standing_wave_is_what_simulation_finds(void **state UNUSED) {
    write_model(
        "parameters: {a: 1.5}\nequations:\n  u: 0.1*lap(u) + a*u - u^3 + 0.3*u^2 - 4*v - 3*w\n"
        "  v: 0.1*lap(v) + u - 0.2*v\n  w: 40*lap(w) + 10*(u - w)\n"
        "bounds: {u: [-0.1, 0.1], v: [-1, 1], w: [-1, 1]}\ndomain: {length: 2}\n"
        "history: {u: 0.5*cos(pi*x/2) + 0.01, v: 0, w: 0}\n");
    const Table *cycle = run("orbits model.yaml --vary a=0:1.2 --at a=1.2 --mode 1");
    const Table *settled = run("simulate model.yaml --set a=1.2 --until 150");
    assert_string_equal(text_at(settled, 0, "pattern"), "patterned");
    assert_same_cycle(cycle, 0, settled, 1e-4);
}

/* It is stable only between a torus point and one where its own symmetry breaks. */
static void a_standing_wave_is_followed_through_its_branch_point(void **state UNUSED) {
    const Table *table = run("orbits hutchinson-diffusive --vary tau=0:2 --mode 1 --events");
    assert_int_equal(table->row_count, 4);
    assert_int_equal(find_event(table, "torus", 0), 1);
    assert_int_equal(find_event(table, "branch-point", 0), 2);
    assert_string_equal(text_at(table, 1, "stability"), "stable");
    assert_string_equal(text_at(table, 2, "stability"), "unstable");
}

static void a_branch_between_two_hopf_points_is_listed_once(void **state UNUSED) {
    const Table *table = run("orbits " EXAMPLE_B " --vary tau=1.2:4.65 --events");
    assert_contains(messages(), "curve 1, from the Hopf point of mode 0 at tau = 1.21888, ends in "
                                "the Hopf point at tau = 4.62926");
    assert_int_equal(table->row_count, 8);
    assert_int_equal(number_at(table, 7, "curve"), 2);
    const double tori[] = {1.6430050729, 2.4679727784, 4.2988227985, 4.5919358481};
    for (int k = 0; k < LENGTH(tori); k++)
        assert_close(number_at(table, find_event(table, "torus", k), "tau"), tori[k], 2e-7);
}

/* A cycle of period T at delay tau is one at delay tau + 2 T too. */
static void more_points_lie_on_the_same_branch(void **state UNUSED) {
    write_circle_model("a*(1 - a) - s", 0, 9);
    const Table *table = run("orbits model.yaml --vary a=-1:2 --points 150");
    assert_in_range(table->row_count, 150, 190);
    assert_int_equal(find_event(table, "hopf", 1), table->row_count - 1);
    for (int row = 1; row + 1 < table->row_count; row++) {
        const double a = number_at(table, row, "a");
        assert_true(a > number_at(table, row - 1, "a"));
        assert_close(number_at(table, row, "x_max"), sqrt(a * (1 - a)), 1e-6);
    }
}

static void delays_longer_than_the_period_repeat_the_cycle(void **state UNUSED) {
    const Table *first = run("orbits hutchinson --vary tau=0:2 --at tau=2");
    const double delay = 2 + 2 * number_at(first, 0, "period");
    const Table *again = run("orbits hutchinson --vary tau=10:20 --at tau=%.15g", delay);
    assert_close(number_at(again, 0, "period"), number_at(first, 0, "period"), 1e-8);
    assert_close(number_at(again, 0, "u_min"), number_at(first, 0, "u_min"), 1e-8);
    assert_string_equal(text_at(again, 0, "stability"), "unstable");
}

static void period_doubling_shows_in_simulation(void **state UNUSED) {
    const Table *table = run("orbits mackey-glass --vary tau=0:15 --events");
    const int row = find_event(table, "period-doubling", 0);
    const double tau = number_at(table, row, "tau"), period = number_at(table, row, "period");
    for (int side = -1; side <= 1; side += 2)
        assert_close(
            number_at(run("simulate mackey-glass --set tau=%g --until 15000", tau + 0.2 * side), 0,
                      "period"),
            side < 0 ? period : 2 * period, 0.03);
}

/* Wright's equation is Hutchinson's for u = 1 + y. */
static void deep_dips_keep_their_digits(void **state UNUSED) {
    const Table *deep = run("orbits hutchinson --vary tau=1:4 --at tau=4");
    const Table *shifted = run("orbits wright --vary alpha=1:4 --at alpha=4");
    assert_true(number_at(deep, 0, "u_min") < 1e-19);
    assert_close(number_at(deep, 0, "period"), 4 * number_at(shifted, 0, "period"), 1e-8);
    write_model(
        "parameters: {a: 1}\nequations: {w: 1 - exp(w(t - a))}\nbounds: {w: [-inf, inf]}\n");
    assert_close(log(number_at(deep, 0, "u_min")),
                 number_at(run("orbits model.yaml --vary a=1:4 --at a=4"), 0, "w_min"), 1e-8);
}

/* An odd feedback gives the period 4 tau exactly. */
static void units_do_not_matter(void **state UNUSED) {
    double first = 0;
    for (int power = -6; power <= 6; power += 6) {
        write_model("parameters: {a: 1, k: 1e%d}\nequations: {x: -a/k*tanh(k*x(t - k))}\nbounds: "
                    "{x: [-inf, inf]}\n",
                    power);
        const Table *table = run("orbits model.yaml --vary a=1/k:3/k --at a=3/k");
        const double size = number_at(table, 0, "x_max") * pow(10, power);
        assert_close(number_at(table, 0, "period"), 4 * pow(10, power), 1e-9);
        assert_close(size, first = first > 0 ? first : size, 1e-8);
    }
}

/* Without prey the predators obey Hutchinson's equation, and prey invade at the rate 1 - 0.1 w. */
static void a_cycle_on_the_boundary_can_be_invaded(void **state UNUSED) {
    const Table *table = run("orbits leslie-gower --equilibrium 2 --vary tau=1:2 --at tau=2");
    assert_int_equal(number_at(table, 0, "unstable_multipliers"), 1);
    assert_close(number_at(table, 0, "multiplier"), exp(0.8 * number_at(table, 0, "period")), 1e-7);
}

static void a_homoclinic_end_is_told_from_a_canard(void **state UNUSED) {
    write_model(
        "parameters: {r: 20}\nequations: {x: 10*(y - x), y: r*x - y - x*z, z: x*y - 8/3*z}\n" FREE);
    const Table *table = run("orbits model.yaml --vary r=10:30 --start r=25 --events");
    assert_close(number_at(table, find_event(table, "homoclinic", 0), "r"), 13.9265574, 1e-6);
    write_model("parameters: {a: 1}\nequations: {x: 50*(x - x^3/3 - y), y: x - a}\n" FREE);
    table = run("orbits model.yaml --vary a=0.9:1.1 --events --tolerance 1e-6");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 1, "event"), "range-end");
    assert_string_equal(text_at(table, 1, "stability"), "stable");
}

static void printed_digits_survive_a_finer_tolerance(void **state UNUSED) {
    static const char *const COLUMNS[] = {"period", "u_min", "u_max",
                                          "v_min",  "v_max", "multiplier"};
    const Table *table = run("orbits maturation-uniform --vary tau=0:2 --tolerance 1e-6");
    for (int row = 4; row < table->row_count; row += 9) {
        const Table *fine = run("orbits maturation-uniform --vary tau=0:2 --at tau=%.17g",
                                number_at(table, row, "tau"));
        for (int k = 0; k < LENGTH(COLUMNS); k++) {
            const Cell cell = table_row(table, row)[table_find_column(table, COLUMNS[k])];
            assert_close(cell.value, number_at(fine, 0, COLUMNS[k]), 2 * pow(10, -cell.digits));
        }
    }
}

static void a_branch_that_cannot_go_on_is_undecided(void **state UNUSED) {
    write_circle_model("a - s + 1e-9*sqrt(1 - s)", 0, 9);
    const Table *table = attempt("orbits model.yaml --vary a=-1:2");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "cannot be followed beyond a = ");
    assert_close(number_at(table, find_event(table, "lost", 0), "a"), 1, 1e-3);
}

static void limits_and_mistakes_are_named(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"--at tau=3", "outside the range"},      {"--at r=1", "the varied parameter is 'tau'"},
        {"--profile 10", "--profile needs --at"}, {"--tolerance 0.1", "expected 1e-12 to 1e-3"},
        {"--max-period 0", "a positive number"},  {"--at tau=2 --events", "exclude each other"}};
    for (int k = 0; k < LENGTH(CASES); k++) {
        attempt("orbits hutchinson --vary tau=0:2 %s", CASES[k][0]);
        assert_int_equal(context->status, STATUS_BAD_INPUT);
        assert_contains(messages(), CASES[k][1]);
    }
    assert_int_equal(run("orbits hutchinson --vary tau=2:3")->row_count, 0);
    assert_contains(messages(), "there is no Hopf point");
    find_event(run("orbits hutchinson --vary tau=0:9 --start tau=0 --max-period 8"), "max-period",
               0);
}

static void profiles_and_figures_show_the_cycle(void **state UNUSED) {
    write_circle_model("a - s", 0, 0.5);
    const Table *table = run("orbits model.yaml --vary a=-1:0.4 --at a=0.25 --profile 7");
    assert_int_equal(table->row_count, 8);
    assert_close(number_at(table, 7, "t"), 2 * M_PI, 1e-8);
    for (int row = 0; row < table->row_count; row++)
        assert_close(hypot(number_at(table, row, "x"), number_at(table, row, "y")), 0.5, 1e-8);
    assert_int_equal(spawn("orbits fear-b --vary tau=0:0.1 --plot branches.svg").status, 0);
    assert_contains(read_file("branches.svg"), "unstable");
    assert_int_equal(spawn("orbits fear-b --vary tau=0:0.1 --at tau=0.1 --plot cycles.svg").status,
                     0);
    assert_contains(read_file("cycles.svg"), "curve 2, unstable");
}

/* In this food chain the multiplier goes from 16 to -30 in one step, at the fourth fold. */
static void a_fold_next_to_a_period_doubling_is_found(void **state UNUSED) {
    write_model("parameters: {K: 1}\nfunctions: {f: 5*x*y/(1 + 3*x), g: 0.1*y*z/(1 + 2*y)}\n"
                "equations: {x: x*(1 - x/K) - f, y: f(t - 0.1) - 0.4*y - g, z: g(t - 1) - 0.01*z}");
    const Table *table = run("orbits model.yaml --vary K=0.1:1.2 --max-period 400");
    const int fold = find_event(table, "fold", 3);
    assert_string_equal(text_at(table, fold + 1, "event"), "period-doubling");
    assert_true(number_at(table, fold, "K") < number_at(table, fold - 1, "K"));
    assert_true(number_at(table, fold, "K") < number_at(table, fold + 1, "K"));
    assert_contains(messages(), "runs through both 1 and -1");
    /* Towards a loop at a saddle-focus, the folds come at even gaps in the period. */
    double periods[4];
    for (int k = 0; k < LENGTH(periods); k++)
        periods[k] = number_at(table, find_event(table, "fold", 4 + k), "period");
    assert_close(periods[2] - periods[1], periods[1] - periods[0], 0.01);
    assert_close(periods[3] - periods[2], periods[1] - periods[0], 0.01);
}

/* Circles of radius sqrt(a) round (1, 3). At the Hopf point x cannot reach 0; later it does. */
static void a_cycle_below_its_bounds_gets_a_note(void **state UNUSED) {
    write_model("parameters: {a: 1}\nfunctions: {p: x - 1, q: y - 3, g: a - p^2 - q^2}\n"
                "equations: {x: g*p - q, y: p + g*q}");
    const Table *table = run("orbits model.yaml --vary a=-1:2 --at a=1.1");
    assert_close(number_at(table, 0, "x_min"), 1 - sqrt(1.1), 1e-6);
    assert_contains(messages(), "at a = 1.1 on curve 1, 'x' is below 0");
    assert_null(strstr(messages(), "'y' is below"));
    run("orbits model.yaml --vary a=-1:2 --at a=0.9");
    assert_null(strstr(messages(), "is below"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(circles_fold_where_the_formula_says),
        TEST(the_largest_multiplier_may_belong_to_a_higher_mode),
        TEST(cross_diffusion_breaks_a_uniform_cycle),
        TEST(small_cycles_follow_the_normal_form),
        TEST(small_cycles_count_the_roots_of_all_modes),
        TEST(stable_cycles_are_what_simulation_finds),
        TEST(spurious_multipliers_of_ages_are_left_out),
        TEST(a_stable_standing_wave_is_what_simulation_finds),
        TEST(a_standing_wave_is_followed_through_its_branch_point),
        TEST(a_branch_between_two_hopf_points_is_listed_once),
        TEST(more_points_lie_on_the_same_branch),
        TEST(delays_longer_than_the_period_repeat_the_cycle),
        TEST(period_doubling_shows_in_simulation),
        TEST(deep_dips_keep_their_digits),
        TEST(a_fold_next_to_a_period_doubling_is_found),
        TEST(a_cycle_below_its_bounds_gets_a_note),
        TEST(units_do_not_matter),
        TEST(a_cycle_on_the_boundary_can_be_invaded),
        TEST(a_homoclinic_end_is_told_from_a_canard),
        TEST(printed_digits_survive_a_finer_tolerance),
        TEST(a_branch_that_cannot_go_on_is_undecided),
        TEST(limits_and_mistakes_are_named),
        TEST(profiles_and_figures_show_the_cycle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
