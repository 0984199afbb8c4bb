/* Equilibria along a parameter: where they begin and end, R0, and Turing instability. */
#include "tests/support.h"

#include <math.h>
#include <string.h>

static void expect_one_interval(const char *options, const char *from, const char *to) {
    const Table *table = run("stability model.yaml %s --digits 30", options);
    assert_int_equal(context->note_count, 0);
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "from"), from);
    assert_string_equal(text_at(table, 0, "to"), to);
}

static void a_small_closed_loop_is_found(void **state UNUSED) {
    write_model("parameters: {p: 0}\nequations: {u: 1e-4 - (u - 1)^2 - (p - 3.3)^2}");
    expect_one_interval("--vary p=0:10 --equilibrium 2", "3.29", "3.31");
    const Table *curve = run("branch model.yaml --vary p=0:10");
    for (int row = 0; row < curve->row_count; row++) {
        assert_int_equal(number_at(curve, row, "curve"), 1);
        assert_close(hypot(number_at(curve, row, "u") - 1, number_at(curve, row, "p") - 3.3), 0.01,
                     1e-9);
    }
    assert_string_equal(text_at(curve, 0, "p"), text_at(curve, curve->row_count - 1, "p"));
    const Table *events = run("branch model.yaml --vary p=0:10 --events");
    assert_int_equal(events->row_count, 2);
    assert_string_equal(text_at(events, 0, "event"), "fold");
    assert_string_equal(text_at(events, 0, "stability"), "critical");
}

static void a_narrow_window_of_existence_is_found(void **state UNUSED) {
    write_model("parameters: {p: 0}\nequations: {u: u*(1e-6 - (p - 3.3)^2 - u)}");
    expect_one_interval("--vary p=0:10", "3.299", "3.301");
    /* also beside a boundary equilibrium that spans the whole range */
    write_model(
        "parameters: {p: 0}\nequations: {u: u*(1 - u - v), v: v*(u - 0.999 - (p - 3.3)^2 - v)}");
    const Table *events = run("branch model.yaml --vary p=0:10 --events");
    assert_int_equal(events->row_count, 2);
    const Table *rows = run("stability model.yaml --vary p=0:10 --equilibrium all");
    int found = 0;
    for (int row = 0; row < rows->row_count; row++)
        found += text_equal(text_at(rows, row, "stability"), "stable");
    assert_int_equal(found, 3);
}

static void an_equilibrium_ends_at_a_bound_or_at_infinity(void **state UNUSED) {
    write_model("parameters: {p: 0.5}\nequations: {u: p^2 - u}\nbounds: {u: [0.04, 2.25]}");
    expect_one_interval("--vary p=0:3", "0.2", "1.5");
    write_model("parameters: {c: 2}\nequations: {u: 1 - u*v/(1 + u), v: v*(c*u/(1 + u) - 0.7)}");
    expect_one_interval("--vary c=0:3", "0.7", "3");
    write_model("parameters: {K: 5}\nequations: {u: u*(1 - u/K)}");
    expect_one_interval("--vary K=0:1e7", "0", "10000000");
}

static void a_pitchfork_has_exact_digits_and_one_event(void **state UNUSED) {
    write_model(
        "parameters: {r: 28}\nequations: {x: 10*(y - x), y: r*x - y - x*z, z: x*y - 8/3*z}\n"
        "bounds: {x: [-inf, inf], y: [-inf, inf], z: [-inf, inf]}");
    expect_one_interval("--vary r=0:20 --equilibrium 3", "1", "20");
    const Table *events = run("branch model.yaml --vary r=0:30 --events");
    assert_int_equal(events->row_count, 3);
    assert_string_equal(text_at(events, 0, "event"), "transcritical");
    assert_close(number_at(events, 2, "r"), 470.0 / 19, 1e-15);
}

static void a_double_zero_root_is_passed(void **state UNUSED) {
    write_model("parameters: {a: 0.5}\nequations: {x: a*x - x(t - 1) - x^3}\nbounds: {x: [-3, 3]}");
    const Table *table = run("stability model.yaml --vary a=0:2");
    assert_int_equal(table->row_count, 4);
    for (int row = 1; row < 4; row++)
        assert_string_equal(text_at(table, row, "from"), "1");
}

static void an_equilibrium_keeps_its_number_across_a_kink(void **state UNUSED) {
    write_model("parameters: {p: 0.5}\nequations:\n  u: u*(2 - u) - p*min(u, 1)");
    expect_one_interval("--vary p=0:1.9", "0", "1.9");
}

/* The Hopf values are p = 1/(pi/2 + 2 pi k), for every k. */
static void endless_crossings_are_cut_short_and_reported(void **state UNUSED) {
    write_model("parameters: {p: 1}\nequations: {u: u*(1 - p*u(t - 1))/p}");
    const Table *table = attempt("stability model.yaml --vary p=-1:1");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "ever more numerous");
    assert_string_equal(text_at(table, 0, "stability"), "undecided");
    assert_string_equal(text_at(table, 0, "from"), "0");
    assert_close(number_at(table, table->row_count - 1, "from"), 2 / M_PI, 1e-15);
}

static const char SEIR[] = "parameters: {beta: 2e-6}\nequations:\n"
                           "  S: 1000 - beta*S*I - S/1000 + R(t - 5)/100\n"
                           "  E: beta*S*I - 0.201*E\n  I: 0.2*E - 0.101*I\n"
                           "  R: 0.1*I - R/1000 - R(t - 5)/100\nbirths: {E: beta*S*I}";

/* The stage I counts as an invader although it has no births. */
static void r0_of_an_epidemic_marks_where_it_appears(void **state UNUSED) {
    write_model("%s", SEIR);
    assert_close(number_at(run("r0 model.yaml"), 0, "R0"), 2 * 0.2 / (0.201 * 0.101), 1e-15);
    assert_string_equal(text_at(run("r0 model.yaml --vary beta=0:1e-5"), 0, "beta"), "1.01505e-07");
    expect_one_interval("--vary beta=0:1e-5", "1.01505e-07", "1e-05");
}

static void r0_needs_sound_births(void **state UNUSED) {
    assert_null(attempt("r0 leslie-gower"));
    assert_contains(messages(), "'births'");
    write_model("equations: {u: 1 - u, v: 2*u*v - v}\nbirths: {v: u*v/2}");
    attempt("r0 model.yaml");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(messages(), "do not decline");
}

static void r0_does_not_take_the_recovered_for_invaders(void **state UNUSED) {
    static const char SIRS[] = "parameters: {b: 3}\nequations:\n"
                               "  S: 1 - S - b*S*I + total(R)\n  I: b*S*I - 2*I\n"
                               "ages: {R: {mortality: 2, birth: I}}\n";
    write_model("%s", SIRS);
    static const char *const OPTIONS[] = {"", "--set b=1", "--vary b=1:3"};
    for (int i = 0; i < LENGTH(OPTIONS); i++) {
        assert_null(attempt("r0 model.yaml %s", OPTIONS[i]));
        assert_contains(messages(), "(R) does not invade by its own offspring, so R0 needs");
    }
    run("report model.yaml --output page.html");
    assert_null(strstr(read_file("page.html"), "<h3>R0"));
    write_model("%sbirths: {I: b*S*I}", SIRS);
    assert_close(number_at(run("r0 model.yaml"), 0, "R0"), 1.5, 1e-15);
}

/* A share 2/3 of e reaches i, and stays there for 1/4. */
static void births_may_name_one_of_two_stages_with_ages(void **state UNUSED) {
    static const char STAGES[] = "parameters: {b: 24}\nequations: {S: 1 - S - b*S*total(i)}\n"
                                 "ages:\n  e: {mortality: 2 + S, birth: b*S*total(i)}\n"
                                 "  i: {mortality: 4, birth: 2*total(e)}\n";
    write_model("%s", STAGES);
    assert_close(number_at(run("r0 model.yaml"), 0, "R0"), 2, 1e-15);
    assert_contains(messages(), "all the newborns of e, i");
    write_model("%sbirths: {e: b*S*total(i)}", STAGES);
    assert_close(number_at(run("r0 model.yaml"), 0, "R0"), 4, 1e-15);
    assert_null(strstr(messages(), "newborns"));
    assert_close(number_at(run("r0 model.yaml --vary b=1:9"), 0, "b"), 6, 1e-15);
}

/* Brusselator: det = 8 sigma^2 + (4 - 8 (b - 1)) sigma + 4, and sigma_n = n^2/100. */
static void the_turing_band_has_its_closed_form(void **state UNUSED) {
    write_model("parameters: {b: 3}\ndomain: {length: 10*pi}\nequations:\n"
                "  u: lap(u) + 2 - (b + 1)*u + u^2*v\n  v: 8*lap(v) + b*u - u^2*v");
    const Table *band = run("turing model.yaml");
    assert_string_equal(text_at(band, 0, "sigma_from"), "0.5");
    assert_string_equal(text_at(band, 0, "sigma_to"), "1");
    assert_string_equal(text_at(band, 0, "modes"), "8 9");
    const Table *critical = run("turing model.yaml --vary b=1:3.2");
    assert_int_equal(critical->row_count, 5);
    for (int row = 0; row < 5; row++) {
        const double sigma = pow(number_at(critical, row, "mode"), 2) / 100;
        assert_close(number_at(critical, row, "b"), 1.5 + sigma + 0.5 / sigma, 1e-15);
    }
    assert_int_equal(run("turing model.yaml --set b=2")->row_count, 0);
    assert_null(attempt("turing hutchinson"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_small_closed_loop_is_found),
        TEST(a_narrow_window_of_existence_is_found),
        TEST(an_equilibrium_ends_at_a_bound_or_at_infinity),
        TEST(a_pitchfork_has_exact_digits_and_one_event),
        TEST(a_double_zero_root_is_passed),
        TEST(an_equilibrium_keeps_its_number_across_a_kink),
        TEST(endless_crossings_are_cut_short_and_reported),
        TEST(r0_of_an_epidemic_marks_where_it_appears),
        TEST(r0_needs_sound_births),
        TEST(r0_does_not_take_the_recovered_for_invaders),
        TEST(births_may_name_one_of_two_stages_with_ages),
        TEST(the_turing_band_has_its_closed_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
