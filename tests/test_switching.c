#include "tests/map_support.h"

#include <math.h>

#define WINDOW "--vary tau1=0:8 --vary tau2=0:8"

static void assert_curves_lie_on(const Table *curves, const Table *others) {
    for (int row = 0; row < curves->row_count; row += 1 + curves->row_count / 40)
        assert_true(distance_to_curves(others, (int)number_at(curves, row, "mode"),
                                       plane_at(curves, row, 0),
                                       plane_at(curves, row, 1)) < 8 * 2e-5);
}

static int unstable_roots_at(double tau1, double tau2) {
    return (int)number_at(run("equilibria model.yaml --set tau1=%.9f --set tau2=%.9f", tau1, tau2),
                          0, "unstable_roots");
}

static void assert_side_has_more_roots(const Table *curves, int row) {
    const double x = plane_at(curves, row, 0), y = plane_at(curves, row, 1);
    const double dx = plane_at(curves, row + 1, 0) - x, dy = plane_at(curves, row + 1, 1) - y;
    const double step = 1e-5 / hypot(dx, dy);
    const int gain = unstable_roots_at(x - step * dy, y + step * dx) -
                     unstable_roots_at(x + step * dy, y - step * dx);
    assert_int_equal(gain, text_equal(text_at(curves, row, "unstable_side"), "left") ? 2 : -2);
}

/* A note would tell that continuation had taken the place of the formulas. */
static void assert_both_routes_agree(void) {
    const Table *formulas = run("switching model.yaml " WINDOW);
    assert_int_equal(context->note_count, 0);
    const Table *continued = run("map model.yaml " WINDOW);
    assert_int_equal(count_curves(formulas, NULL), count_curves(continued, NULL));
    assert_curves_lie_on(formulas, continued);
    assert_curves_lie_on(continued, formulas);
    for (int row = 1; row < formulas->row_count; row += 1 + formulas->row_count / 4)
        if (curve_goes_on(formulas, row - 1) && curve_goes_on(formulas, row))
            assert_side_has_more_roots(formulas, row);
}

static void write_pair(const char *first, const char *second) {
    write_model("parameters: {tau1: 1, tau2: 1}\nequations: {x: '%s', y: '%s'}\n"
                "bounds: {x: [-inf, inf], y: [-inf, inf]}\ndomain: {length: 4}\n",
                first, second);
}

/* Each delay acts in its own row, so that all four terms occur; later trials lack some. */
static void random_equations_agree_with_continuation_and_counts(void **state UNUSED) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 6; trial++) {
        double a[4];
        for (int k = 0; k < LENGTH(a); k++)
            a[k] = random_between(&seed, 0.3, 1.2);
        char first[100], second[100];
        snprintf(first, sizeof first, "lap(x) - x/3 - %.2f*x(t - tau1) - %.2f*y(t - tau1)",
                 trial == 4 ? 0 : a[0], a[1]);
        snprintf(second, sizeof second, "lap(y) - y/5 - %.2f*y(t - tau2) + %.2f*x%s",
                 trial == 5 ? 0 : a[2], a[3], trial % 2 ? "(t - tau2)" : "");
        write_pair(first, second);
        assert_both_routes_agree();
    }
}

/* |i w + 1| lies between 2 - 1/2 and 2 + 1/2. The sum of the delays is written twice over. */
static void the_crossing_set_has_every_digit(void **state UNUSED) {
    write_pair("-x - 2*x(t - tau1) - x(t - tau1 - tau2)/4 - x(t - tau2 - tau1)/4", "-y");
    const Table *set = run("switching model.yaml " WINDOW " --intervals --digits 30");
    assert_int_equal(set->row_count, 1);
    assert_string_equal(text_at(set, 0, "from"), "1.11803398874989484820458683437");
    assert_string_equal(text_at(set, 0, "to"), "2.29128784747792000329402359686");
    assert_both_routes_agree();
}

static void a_crossing_set_may_start_at_zero_or_be_empty(void **state UNUSED) {
    write_pair("-x/2 - x(t - tau1) - 0.8*x(t - tau2)", "-y");
    const Table *set = run("switching model.yaml " WINDOW " --intervals");
    assert_string_equal(text_at(set, 0, "from"), "0");
    assert_close(number_at(set, 0, "to"), sqrt(1.8 * 1.8 - 0.25), 1e-12);
    assert_both_routes_agree();
    write_pair("-2*x - x(t - tau1) - 0.8*x(t - tau2)", "-y");
    assert_int_equal(run("switching model.yaml " WINDOW " --intervals")->row_count, 0);
    assert_int_equal(run("switching model.yaml " WINDOW)->row_count, 0);
}

/* lambda^2 + 2 lambda + 1 + 2 exp(-lambda (tau1 + tau2)) has omega = 1, and tau1 + tau2 = pi/2. */
static void an_equation_of_two_terms_has_straight_lines(void **state UNUSED) {
    write_pair("-x - 2*y(t - tau1)", "-y + x(t - tau2)");
    const Table *set = run("switching model.yaml " WINDOW " --intervals --digits 40");
    assert_int_equal(set->row_count, 1);
    assert_string_equal(text_at(set, 0, "from"), "1");
    assert_string_equal(text_at(set, 0, "to"), "1");
    const Table *curves = run("switching model.yaml " WINDOW);
    assert_int_equal(count_curves(curves, NULL), 3);
    for (int row = 0; row < curves->row_count; row++)
        assert_close(cos(plane_at(curves, row, 0) + plane_at(curves, row, 1)), 0, 1e-8);
    assert_side_has_more_roots(curves, 3);
}

static void other_equations_are_continued(void **state UNUSED) {
    write_pair("-x/4 - 2*exp(-tau1/3)*x(t - tau1) - x(t - tau2)/2", "-y");
    const Table *curves = run("switching model.yaml " WINDOW);
    assert_contains(messages(), "depend on tau1 or tau2");
    assert_side_has_more_roots(curves, 5);
    write_pair("-x - 2*x(t - tau1) - x(t - 2*tau2)/2", "-y");
    const Table *set = run("switching model.yaml " WINDOW " --intervals");
    assert_contains(messages(), "a delay other than");
    assert_close(number_at(set, 0, "from"), sqrt(1.25), 1e-9);
    assert_close(number_at(set, 0, "to"), sqrt(5.25), 1e-9);
}

static void ages_give_the_curves_of_their_reduction(void **state UNUSED) {
    const Table *aged = run("switching age-structured " WINDOW);
    assert_int_equal(context->note_count, 0);
    assert_curves_lie_on(aged, run("map two-delays " WINDOW));
    assert_true(distance_to_curves(aged, 0, 0.38275053723176, 1) < 2e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_equations_agree_with_continuation_and_counts),
        TEST(the_crossing_set_has_every_digit),
        TEST(a_crossing_set_may_start_at_zero_or_be_empty),
        TEST(an_equation_of_two_terms_has_straight_lines),
        TEST(other_equations_are_continued),
        TEST(ages_give_the_curves_of_their_reduction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
