/* Branches that start from a simulation, a period doubling or a branch point. */
#include "tests/orbit_support.h"

#include <math.h>

/* The circles lie on a^2 + (s - 2)^2 = 1, a loop that meets no equilibrium. */
static void an_isolated_loop_is_followed_round(void **state UNUSED) {
    write_circle_model("1 - a^2 - (s - 2)^2", 0, 9);
    const Table *table =
        run("orbits model.yaml --set a=0.2 --until 100 --history x=2 --history y=0 --vary a=-2:2");
    assert_contains(messages(), "closes to a loop at a = 0.2");
    assert_int_equal(find_event(table, "loop", 0), 0);
    assert_int_equal(find_event(table, "start", 0), table->row_count - 1);
    const int first = find_event(table, "fold", 0), second = find_event(table, "fold", 1);
    assert_close(number_at(table, first, "a"), 1, 1e-7);
    assert_close(number_at(table, second, "a"), -1, 1e-7);
    for (int row = 0; row < table->row_count; row++) {
        assert_close(hypot(number_at(table, row, "a"), pow(number_at(table, row, "x_max"), 2) - 2),
                     1, 1e-6);
        assert_string_equal(text_at(table, row, "stability"),
                            row >= first && row < second ? "unstable" : "stable");
    }
    table = run("orbits model.yaml --set a=0 --until 100 --history x=2 --history y=0 --vary a=-2:2 "
                "--at a=0");
    assert_int_equal(table->row_count, 2);
}

static void a_run_leads_to_the_cycle_from_the_hopf_point(void **state UNUSED) {
    static const char *const COLUMNS[] = {"period", "u_min", "multiplier"};
    static const char *const CASES[][2] = {{"hutchinson --set tau=3", "--vary tau=1:3 --at tau=3"},
                                           {"age-structured", "--vary tau1=0:0.5 --at tau1=0.5"},
                                           {"model.yaml", "--vary b=20:60 --at b=60"}};
    write_model("parameters: {b: 60}\nages:\n  u:\n"
                "    mortality: [{until: 2, rate: 0.1 + 0.02*total(u)}, {rate: 1}]\n"
                "    birth: b*total(u, 2)*exp(-total(u, 2))\n");
    for (int k = 0; k < LENGTH(CASES); k++) {
        const Table *settled = run("orbits %s --until 800", CASES[k][0]);
        const Table *born = run("orbits %s %s", CASES[k][0], CASES[k][1]);
        for (int i = 0; i < LENGTH(COLUMNS); i++)
            assert_close(1e-3 + number_at(settled, 0, COLUMNS[i]),
                         1e-3 + number_at(born, 0, COLUMNS[i]), 1e-6);
    }
    const Table *table = run("orbits hutchinson --set tau=2 --until 300 --vary tau=1:2.5 --events");
    assert_close(number_at(table, find_event(table, "hopf", 0), "tau"), M_PI / 2, 1e-8);
    assert_int_equal(find_event(table, "range-end", 0), 2);
}

static void a_doubled_cycle_is_what_simulation_finds(void **state UNUSED) {
    const Table *table = run("orbits mackey-glass --vary tau=0:14 --depth 1 --at tau=14");
    assert_int_equal(table->row_count, 2);
    assert_same_cycle(
        table, 1, run("simulate mackey-glass --set tau=14 --until 4000 --tolerance 1e-8"), 1e-5);
    table = run("orbits mackey-glass --set tau=14 --until 3000 --vary tau=12:14 --events");
    assert_contains(messages(), "ends near tau = 13.25 on a cycle of half its period");
    assert_int_equal(find_event(table, "branch-point", 0), 0);
}

/* Ginzburg-Landau past its Benjamin-Feir point: the uniform cycle hands its stability to mode 1. */
static void a_uniform_cycle_gives_birth_to_an_uneven_one(void **state UNUSED) {
    write_model(
        "parameters: {a: 1}\nfunctions: {s: u^2 + v^2, w: 3 + 2*s}\nequations:\n"
        "  u: lap(u) - 2*lap(v) + (a - s)*u - w*v\n  v: lap(v) + 2*lap(u) + w*u + (a - s)*v\n"
        "domain: {length: pi}\nbounds: {u: [-2, 2], v: [-2, 2]}\n");
    const Table *table = run("orbits model.yaml --vary a=-1:0.95 --depth 1 --at a=0.95");
    assert_int_equal(table->row_count, 2);
    assert_int_equal(number_at(table, 1, "mode"), 1);
    assert_same_cycle(table, 1, run("simulate model.yaml --set a=0.95 --until 300"), 1e-4);
}

/* Between two doublings lies one branch, which is listed once. */
static void an_offshoot_between_two_events_is_listed_once(void **state UNUSED) {
    write_model("parameters: {a: 0}\nfunctions: {z: u(t - 2)}\nequations: {u: 2*z/(1 + z^(7.7 - "
                "a^2)) - u}\n");
    const Table *table = run("orbits model.yaml --vary a=-2:2 --depth 1 --events");
    assert_int_equal(number_at(table, table->row_count - 1, "curve"), 2);
    assert_close(number_at(table, table->row_count - 1, "a"),
                 -number_at(table, find_event(table, "period-doubling", 0), "a"), 1e-3);
}

static void a_run_leads_to_the_pattern_from_the_turing_point(void **state UNUSED) {
    const Table *settled = run("patterns brusselator --set b=3.1 --until 1500");
    const Table *born = run("patterns brusselator --vary b=2:3.1 --at b=3.1 --mode %s",
                            text_at(settled, 0, "mode"));
    assert_string_equal(text_at(settled, 0, "stability"), "stable");
    assert_close(number_at(settled, 0, "u_max"), number_at(born, 0, "u_max"), 1e-8);
}

static void threads_change_no_byte(void **state UNUSED) {
    const Outcome one = spawn("patterns brusselator --vary b=2:3.3 --depth 1 --threads 1");
    const Outcome three = spawn("patterns brusselator --vary b=2:3.3 --depth 1 --threads 3");
    assert_int_equal(one.status, 0);
    assert_contains(one.err, "from the branch-point of curve");
    assert_string_equal(one.out, three.out);
    assert_string_equal(one.err, three.err);
}

static void a_run_that_gives_no_start_says_why(void **state UNUSED) {
    static const struct {
        const char *words, *message;
        Status status;
    } CASES[] = {
        {"orbits hutchinson --set tau=1 --until 300", "settles on a uniform steady state",
         STATUS_UNDECIDED},
        {"orbits mackey-glass --set tau=17 --until 500", "has not settled", STATUS_UNDECIDED},
        {"patterns hutchinson-diffusive --set tau=2 --until 300 --history u=2",
         "which 'orbits' takes", STATUS_UNDECIDED},
        {"orbits hutchinson", "needs --vary NAME=FROM:TO, or --until", STATUS_BAD_INPUT},
        {"orbits hutchinson --history u=1", "--history needs --until", STATUS_BAD_INPUT},
        {"orbits hutchinson --until 9 --at tau=2", "--at needs --vary", STATUS_BAD_INPUT},
        {"orbits hutchinson --until 0", "a positive time", STATUS_BAD_INPUT},
        {"orbits hutchinson --until 9 --set tau=1 --vary tau=2:3", "outside the range",
         STATUS_BAD_INPUT}};
    for (int k = 0; k < LENGTH(CASES); k++) {
        attempt("%s", CASES[k].words);
        assert_int_equal(context->status, CASES[k].status);
        assert_contains(messages(), CASES[k].message);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_isolated_loop_is_followed_round),
        TEST(a_run_leads_to_the_cycle_from_the_hopf_point),
        TEST(a_doubled_cycle_is_what_simulation_finds),
        TEST(a_uniform_cycle_gives_birth_to_an_uneven_one),
        TEST(an_offshoot_between_two_events_is_listed_once),
        TEST(a_run_leads_to_the_pattern_from_the_turing_point),
        TEST(threads_change_no_byte),
        TEST(a_run_that_gives_no_start_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
