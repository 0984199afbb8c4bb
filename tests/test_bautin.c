#include "tests/support.h"

#include <math.h>

static int count_events(const Table *table, const char *event, int *last) {
    int count = 0;
    for (int row = 0; row < table->row_count; row++)
        if (text_equal(text_at(table, row, "event"), event)) {
            *last = row;
            count++;
        }
    return count;
}

static void write_planar(const char *terms) {
    write_model("parameters: {a: 0, b: 0}\nbounds: {x: [-0.01, 0.01], y: [-0.01, 0.01]}\n"
                "equations:\n  x: (a - b^2)*x - y + %s\n  y: x + (a - b^2)*y\n",
                terms);
}

/* On the Hopf curve a = b^2, the planar formula gives l1 = (3 b + 1) / 4. */
static void the_planar_point_has_all_its_digits(void **state UNUSED) {
    write_planar("x^2 + x*y + b*x^3");
    const Table *events = run("map model.yaml --vary a=-1:1 --vary b=-1:0.5 --events --digits 30");
    assert_int_equal(events->row_count, 1);
    assert_string_equal(text_at(events, 0, "event"), "bautin");
    assert_string_equal(text_at(events, 0, "a"), "0.111111111111111111111111111111");
    assert_string_equal(text_at(events, 0, "b"), "-0.333333333333333333333333333333");
    const Table *curves = run("map model.yaml --vary a=-1:1 --vary b=-1:0.5");
    assert_true(curves->row_count > 50);
    for (int row = 0; row < curves->row_count; row++)
        assert_string_equal(text_at(curves, row, "criticality"),
                            number_at(curves, row, "b") > -1.0 / 3 ? "subcritical"
                                                                   : "supercritical");
    spawn("map model.yaml --vary a=-1:1 --vary b=-1:0.5 --plot-script map.gp");
    assert_contains(read_file("map.gp"), "subcritical");
}

static void a_centre_has_no_bautin_points(void **state UNUSED) {
    write_planar("(2 + b)*x*y");
    assert_int_equal(run("map model.yaml --vary a=-1:1 --vary b=-1:1 --events")->row_count, 0);
    assert_string_equal(
        text_at(run("map model.yaml --vary a=-1:1 --vary b=-1:1"), 7, "criticality"), "degenerate");
}

/* Mode 1 has its Hopf curve at a = 0, and mode 2 is singular where it meets b = 2.5. There l1
   changes sign through a pole, and again through a zero close by. */
static void a_pole_is_told_from_the_zero_beside_it(void **state UNUSED) {
    write_model("parameters: {a: 0, b: 2.5}\ndomain: {length: pi}\nequations:\n"
                "  u: lap(u) + (14 + a)*u - 100*v + u^2/100 - u^3\n  v: 4*lap(v) + b*u - 9*v\n"
                "bounds: {u: [-1e-6, 1e-6], v: [-1e-6, 1e-6]}\n");
    const Table *events =
        run("map model.yaml --vary a=-0.1:0.2 --vary b=2.3:2.8 --events --digits 25");
    int row = 0;
    assert_int_equal(count_events(events, "turing-hopf", &row), 1);
    assert_int_equal(count_events(events, "bautin", &row), 1);
    assert_string_equal(text_at(events, row, "modes"), "1");
    assert_close(number_at(events, row, "b"), 2.5, 1e-4);
    const char *b = text_format(context->arena, "%s", text_at(events, row, "b"));
    const Table *hopf = run("hopf model.yaml --vary a=-0.1:0.2 --set b=%s", b);
    assert_close(number_at(hopf, 0, "l1"), 0, 1e-17);
}

static void an_age_structured_point_agrees_with_its_reduction(void **state UNUSED) {
    static const char WINDOW[] = "--vary tau1=0.2:0.4 --vary tau2=0.6:0.9 --events --digits 20";
    const Table *events = run("map two-delays %s", WINDOW);
    assert_int_equal(events->row_count, 1);
    const char *tau2 = text_format(context->arena, "%s", text_at(events, 0, "tau2"));
    assert_string_equal(text_at(run("map age-structured %s", WINDOW), 0, "tau2"), tau2);
    assert_close(number_at(run("hopf two-delays --vary tau1=0.2:0.4 --set tau2=%s", tau2), 0, "l1"),
                 0, 1e-17);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_planar_point_has_all_its_digits),
        TEST(a_centre_has_no_bautin_points),
        TEST(a_pole_is_told_from_the_zero_beside_it),
        TEST(an_age_structured_point_agrees_with_its_reduction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
