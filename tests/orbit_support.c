#include "tests/orbit_support.h"

#include <math.h>

int find_event(const Table *table, const char *event, int index) {
    for (int row = 0; row < table->row_count; row++)
        if (text_equal(text_at(table, row, "event"), event) && index-- == 0)
            return row;
    fail_msg("no such %s", event);
    return 0;
}

void write_circle_model(const char *growth, double twist, double d) {
    write_model("parameters: {a: 1}\nfunctions: {s: x^2 + y^2, g: '%s', w: 1 + %g*s}\n"
                "equations: {x: %g*lap(x) + g*x - w*y, y: %g*lap(y) + w*x + g*y}\n"
                "domain: {length: pi}\n" FREE,
                growth, twist, d, d);
}

void assert_same_cycle(const Table *cycle, int row, const Table *run_table, double tolerance) {
    static const char *const COLUMNS[] = {"period", "u_min", "u_max"};
    assert_string_equal(text_at(cycle, row, "stability"), "stable");
    assert_string_equal(text_at(run_table, 0, "outcome"), "periodic");
    for (int k = 0; k < LENGTH(COLUMNS); k++)
        assert_close(number_at(cycle, row, COLUMNS[k]), number_at(run_table, 0, COLUMNS[k]),
                     tolerance);
}

void assert_normal_forms(const char *subject, int count, double tolerance) {
    const Table *hopf = run("hopf %s --normal-form", subject);
    const char *name = hopf->columns[0].name;
    assert_int_equal(hopf->row_count, count);
    for (int row = 0; row < hopf->row_count; row++) {
        const double gap = number_at(hopf, row, "mu_2") > 0 ? 1e-6 : -1e-6;
        const Table *cycle =
            run("orbits %s --mode %s --at %s=%.15g --tolerance %g --max-period %g", subject,
                text_at(hopf, row, "mode"), name, number_at(hopf, row, name) + gap, tolerance,
                1.002 * number_at(hopf, row, "period"));
        assert_close((number_at(cycle, 0, "u_max") - number_at(cycle, 0, "u_min")) / 2,
                     number_at(hopf, row, "u_amplitude") * sqrt(fabs(gap)), 2e-3);
        assert_close(number_at(cycle, 0, "period") - number_at(hopf, row, "period"),
                     number_at(hopf, row, "period_slope") * gap, 1e-2);
    }
}
