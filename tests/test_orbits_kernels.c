/* Cycles and patterns of models with kernels, against closed forms, roots and simulation. */
#include "tests/orbit_support.h"

#include <math.h>

/* Averaged competition steadies mode 0 more than mode 1, which so oscillates first. */
#define WAVES                                                                                      \
    "parameters: {a: 1.6}\nkernels: {m: %s}\ndomain: {length: 3}\n"                                \
    "equations: {u: lap(u)/10 + u*(a*(1 - u(t - 1)) + 0.6*(1 - m(u)))}\n"

/* The spatial mean, and kernels that differ from it just enough to mix the even modes, or all. */
static const char *const MEANS[] = {"1", "1 + 1e-8*(x - y)^2", "1 + 1e-8*x*y^2"};

/* The cycle of mode n is A cos(n x) exp(i t), with A^2 mean(cos^2) = a - n^2 / 10. Against it,
   mode m grows at the rate (n^2 - m^2) / 10. */
static void cycles_under_a_mean_have_closed_forms(void **state UNUSED) {
    for (int k = 0; k < LENGTH(MEANS); k++) {
        write_model("parameters: {a: 1}\nkernels: {m: %s}\nfunctions: {g: a - m(u^2 + v^2)}\n"
                    "equations: {u: lap(u)/10 + g*u - v, v: lap(v)/10 + u + g*v}\n"
                    "bounds: {u: [-1, 1], v: [-1, 1]}\ndomain: {length: pi}\n",
                    MEANS[k]);
        const Table *table = run("orbits model.yaml --vary a=-0.1:0.5 --at a=0.5");
        assert_int_equal(table->row_count, 3);
        for (int n = 0; n < 3; n++) {
            assert_int_equal(number_at(table, n, "mode"), n);
            assert_close(number_at(table, n, "u_max"), sqrt((n ? 2 : 1) * (0.5 - 0.1 * n * n)),
                         1e-5);
            assert_close(number_at(table, n, "multiplier"), exp(0.2 * M_PI * (n ? n * n : -1)),
                         1e-4);
        }
        assert_int_equal(number_at(table, 0, "critical_mode"), 1);
    }
}

static void patterns_under_a_mean_have_closed_forms(void **state UNUSED) {
    for (int k = 0; k < LENGTH(MEANS); k++) {
        write_model(
            "parameters: {a: 1}\nkernels: {m: %s}\nequations: {u: lap(u) + (a - m(u^2))*u}\n"
            "bounds: {u: [-0.1, 0.1]}\ndomain: {length: pi}\n",
            MEANS[k]);
        const Table *table = run("patterns model.yaml --vary a=0.5:10 --at a=10");
        assert_int_equal(table->row_count, k < 2 ? 4 : 6);
        for (int row = 0; row < table->row_count; row++) {
            const double n = number_at(table, row, "mode");
            assert_close(number_at(table, row, "u_max"), sqrt(2 * (10 - n * n)), 1e-6);
            assert_int_equal(number_at(table, row, "unstable_roots"), n);
        }
    }
}

/* A cycle of amplitude 0 has the multipliers exp(lambda period). */
static void a_small_uniform_cycle_has_the_coupled_roots(void **state UNUSED) {
    const Table *hopf = run("hopf fear-nonlocal --vary tau=1.8:1.9 --digits 12");
    const double tau = number_at(hopf, 0, "tau") + 1e-6;
    const Table *cycle = run("orbits fear-nonlocal --vary tau=1.8:1.884 --at tau=%.15g", tau);
    const Table *equilibria = run("equilibria fear-nonlocal --set tau=%.15g", tau);
    assert_int_equal(number_at(cycle, 0, "unstable_multipliers") + 2,
                     number_at(equilibria, 1, "unstable_roots"));
    write_model(WAVES, "exp(-abs(x - y)/3)");
    const double a =
        number_at(run("orbits model.yaml --vary a=1:2.2 --mode 0 --max-period 1"), 0, "a");
    cycle = run("orbits model.yaml --vary a=1:%.15g --mode 0 --at a=%.15g", a + 1e-3, a + 1e-7);
    const Table *roots = run("roots model.yaml --set a=%.15g --count 1", a);
    assert_close(number_at(cycle, 0, "multiplier"),
                 exp(number_at(cycle, 0, "period") * number_at(roots, 0, "re")), 2e-6);
    assert_int_equal(number_at(cycle, 0, "critical_mode"), number_at(roots, 0, "mode"));
}

static void small_waves_follow_the_coupled_normal_form(void **state UNUSED) {
    assert_normal_forms("fear-nonlocal --vary tau=0.08:0.2", 2, 1e-7);
}

/* Three parameters lead to one pattern; two of them change the kernel's matrix. */
static void a_pattern_is_the_same_along_any_parameter(void **state UNUSED) {
    static const char *const WAYS[] = {"--vary d=0.0008:0.01 --at d=0.0008",
                                       "--vary w=0.46:0.5 --at w=0.5",
                                       "--until 2000 --vary L=1.49:1.51 --at L=1.5"};
    write_model("parameters: {d: 0.0008, w: 0.5, L: 1.5}\nkernels: {m: 'exp(-((x - y)/w)^4)'}\n"
                "equations: {u: d*lap(u) + u*(1 - m(u))}\ndomain: {length: L}\n");
    const Table *settled = run("simulate model.yaml --until 2000 --tolerance 1e-5");
    for (int k = 0; k < LENGTH(WAYS); k++) {
        const Table *table = run("patterns model.yaml %s --tolerance 1e-5", WAYS[k]);
        int found = 0;
        for (int row = 0; row < table->row_count; row++)
            found +=
                text_equal(text_at(table, row, "stability"), "stable") &&
                fabs(number_at(table, row, "u_max") / number_at(settled, 0, "u_max") - 1) < 1e-4;
        assert_int_equal(found, 1);
    }
}

static void a_stable_nonlocal_wave_is_what_simulation_finds(void **state UNUSED) {
    write_model(WAVES, "exp(-(x - y)^2/4)");
    assert_same_cycle(
        run("orbits model.yaml --vary a=1:1.87 --at a=1.87"), 0,
        run("simulate model.yaml --set a=1.87 --until 400 --tolerance 1e-5 --history u=1+cos(x)/2"),
        1e-4);
}

static double highest_at_left_end(const Table *field) {
    double highest = 0;
    for (int row = 0; row < field->row_count; row++)
        highest =
            number_at(field, row, "x") == 0 ? fmax(highest, number_at(field, row, "u")) : highest;
    return highest;
}

static void a_lopsided_kernel_keeps_left_and_right(void **state UNUSED) {
    write_model(WAVES, "exp(-(x - y - 0.3)^2/4)");
    assert_close(
        highest_at_left_end(run("orbits model.yaml --vary a=1:1.87 --at a=1.87 --profile 60")),
        highest_at_left_end(run("simulate model.yaml --set a=1.87 --until 154 --from 150 "
                                "--tolerance 1e-4 --field --points 1 --history u=1+cos(x)/2")),
        3e-3);
}

/* A kernel with no weight in the equations only changes the basis. */
static void an_offshoot_in_coupled_modes_is_that_in_plain_ones(void **state UNUSED) {
    const Table *tables[2];
    for (int k = 0; k < 2; k++) {
        write_model(
            "parameters: {a: 1}\nkernels: {m: exp(-(x - y)^2)}\nfunctions: {s: u^2 + v^2, w: 3 + "
            "2*s}\nequations:\n"
            "  u: lap(u) - 2*lap(v) + (a - s)*u - w*v%s\n  v: lap(v) + 2*lap(u) + w*u + (a - s)*v\n"
            "domain: {length: pi}\nbounds: {u: [-2, 2], v: [-2, 2]}\n",
            k ? " + 1e-8*(m(u) - u)" : "");
        tables[k] =
            run("orbits model.yaml --vary a=-9:0.9 --mode 0 --depth 1 --at a=0.9 --tolerance 1e-4");
        assert_int_equal(tables[k]->row_count, 2);
    }
    for (int row = 0; row < 2; row++) {
        assert_close(number_at(tables[1], row, "u_max"), number_at(tables[0], row, "u_max"), 1e-5);
        assert_close(number_at(tables[1], row, "multiplier"),
                     number_at(tables[0], row, "multiplier"), 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cycles_under_a_mean_have_closed_forms),
        TEST(patterns_under_a_mean_have_closed_forms),
        TEST(a_small_uniform_cycle_has_the_coupled_roots),
        TEST(small_waves_follow_the_coupled_normal_form),
        TEST(a_pattern_is_the_same_along_any_parameter),
        TEST(a_stable_nonlocal_wave_is_what_simulation_finds),
        TEST(a_lopsided_kernel_keeps_left_and_right),
        TEST(an_offshoot_in_coupled_modes_is_that_in_plain_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
