#include "tests/support.h"

#include "roots/cosine_basis.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static void write_scalar(const char *kernel, const char *rate, const char *length) {
    write_model("parameters: {tau: 1, w: 1, L: %s}\nkernels: {k: '%s'}\n"
                "equations: {u: '%s + 0*w*tau'}\ndomain: {length: L}\n",
                length, kernel, rate);
}

static int row_of_mode(const Table *table, int mode) {
    for (int row = 0; row < table->row_count; row++)
        if (number_at(table, row, "mode") == mode)
            return row;
    fail_msg("no row of mode %d", mode);
    return 0;
}

static double complex root_at(const Table *table, int row) {
    return number_at(table, row, "re") + I * number_at(table, row, "im");
}

static void the_low_functions_are_cosines(void **state UNUSED) {
    CosineBasis basis;
    assert_true(cosine_basis_new(context->arena, 66, &basis));
    double values[67], spare[67];
    cosine_basis_at(&basis, 0.3137, values, spare);
    for (int m = 1; m <= 20; m++) {
        assert_close(basis.weights[m], m * m, 1e-13);
        assert_close(fabs(values[m]) - fabs(sqrt(2) * cos(m * M_PI * 0.3137)), 0, 1e-11);
    }
}

/* With s = x - 1/2, the average is the mean plus 60 x <s, u>. An eigenfunction is then
   s - sinh(mu s) / (mu cosh(mu / 2)) and a constant, where mu^2 = lambda / d. */
static double separable_residual(double complex lambda, double tau) {
    const double complex mu = csqrt(lambda / 0.05);
    const double complex moment = 1.0 / 12 - 1 / (mu * mu) + 2 * ctanh(mu / 2) / (mu * mu * mu);
    return cabs(1 + 60 * cexp(-lambda * tau) * moment / lambda);
}

static void a_separable_kernel_has_its_closed_form(void **state UNUSED) {
    write_scalar("1 + 60*x*(y - 1/2)", "0.05*lap(u) + u*(1 - k(u(t - tau)))", "1");
    const Table *roots = run("roots model.yaml --mode 1 --count 3 --digits 13");
    assert_int_equal(roots->row_count, 3);
    for (int row = 0; row < roots->row_count; row++)
        assert_close(separable_residual(root_at(roots, row), 1), 0, 1e-12);
    const Table *hopf = run("hopf model.yaml --vary tau=0:1.7 --digits 25");
    assert_int_equal(hopf->row_count, 3);
    assert_contains(messages(), "fewer than 25 digits");
    for (int row = 0; row < hopf->row_count; row++)
        if (number_at(hopf, row, "mode") == 0)
            assert_string_equal(text_at(hopf, row, "tau"), "1.570796326794896619231322");
        else
            assert_close(
                separable_residual(I * number_at(hopf, row, "omega"), number_at(hopf, row, "tau")),
                0, 1e-12);
    assert_in_range(strlen(text_at(hopf, 0, "tau")), 13, 15);
}

/* The value is the limit of 160 and 320 plain cosines, whose error falls like the fifth power. */
static void the_fear_model_converges(void **state UNUSED) {
    const Table *hopf = run("hopf fear-nonlocal --vary tau=0:0.7 --digits 12");
    assert_int_equal(hopf->row_count, 4);
    assert_string_equal(text_at(hopf, row_of_mode(hopf, 1), "tau"), "0.0872454123562");
    const double uniform = number_at(hopf, 0, "l1");
    assert_close(number_at(run("hopf fear-b --vary tau=0:0.07"), 0, "l1"), uniform, 1e-15);
    const Table *intervals = run("stability fear-nonlocal --vary tau=0:0.7");
    assert_int_equal(intervals->row_count, 5);
    assert_string_equal(text_at(intervals, 3, "unstable_roots"), "6");
    assert_string_equal(text_at(run("equilibria fear-nonlocal --set tau=0.3"), 1, "unstable_roots"),
                        "6");
    assert_close(number_at(run("r0 fear-nonlocal"), 0, "R0"), 31.25 * exp(-0.0515) / 4.75, 1e-14);
}

/* The crossing at 0.08724541236 lies at 0.0872452 in the usual small system. */
static void the_ends_of_a_range_are_sharp(void **state UNUSED) {
    assert_int_equal(run("hopf fear-nonlocal --vary tau=0.07:0.0872454")->row_count, 0);
    assert_int_equal(run("hopf fear-nonlocal --vary tau=0.0872454:0.1")->row_count, 1);
    assert_string_equal(text_at(run("hopf fear-nonlocal --vary tau=0.0872454:0.0872455"), 0, "tau"),
                        "0.08724541236");
}

/* The spatial mean hides from every mode but 0, so mode n has trace 0 where v / 6.25 = 0.012 n^2.
 */
static void the_spatial_mean_has_its_closed_form(void **state UNUSED) {
    write_model("parameters: {K: 3}\nkernels: {mean: 1}\ndomain: {length: 5*pi}\nequations:\n"
                "  u: 0.1*lap(u) + u*(1 - mean(u)/K) - u*v/(1 + u)\n"
                "  v: 0.2*lap(v) + v*(u/(1 + u) - 0.2)\n");
    const Table *hopf = run("hopf model.yaml --vary K=0.255:4 --digits 12");
    assert_int_equal(hopf->row_count, 4);
    for (int n = 1; n <= 3; n++)
        assert_close(number_at(hopf, row_of_mode(hopf, n), "K"), 0.25 / (1 - 0.06 * n * n), 1e-13);
}

/* This kernel is Green's function of 1 - lap, so the average is a variable that is very quick. */
static void a_green_function_is_a_quick_variable(void **state UNUSED) {
    write_scalar("cosh(min(x, y))*cosh(L - max(x, y))",
                 "0.1*(1 + u)*lap(u) + u*(1 - k(u(t - tau)^2)^2)", "4");
    const Table *averaged = run("hopf model.yaml --vary tau=0.5:0.8 --normal-form");
    const char *const columns[] = {"tau", "omega", "speed_re", "u_amplitude", "period_slope"};
    double expected[LENGTH(columns)];
    for (int k = 0; k < LENGTH(columns); k++)
        expected[k] = number_at(averaged, row_of_mode(averaged, 1), columns[k]);
    write_model("parameters: {tau: 1}\ndomain: {length: 4}\nequations:\n"
                "  u: 0.1*(1 + u)*lap(u) + u*(1 - a^2)\n  a: 1e9*(lap(a) - a + u(t - tau)^2)\n");
    const Table *quick = run("hopf model.yaml --vary tau=0.5:0.8 --normal-form");
    for (int k = 0; k < LENGTH(columns); k++)
        assert_close(number_at(quick, row_of_mode(quick, 1), columns[k]), expected[k], 2e-8);
}

/* No symmetry is left here, and mode 1 is the first to cross. */
static void the_small_cycle_agrees_with_a_run(void **state UNUSED) {
    write_scalar("1 + 18*(x^2 + 0.2)*(y - 1/2)", "0.05*lap(u) + u*(1 - k(u(t - tau)^2))/2", "1");
    const Table *hopf = run("hopf model.yaml --vary tau=0:1.5 --normal-form");
    assert_int_equal(hopf->row_count, 1);
    const double tau = number_at(hopf, 0, "tau"), period = number_at(hopf, 0, "period");
    const double amplitude = number_at(hopf, 0, "u_amplitude");
    const double slope = number_at(hopf, 0, "period_slope"), step = 0.01;
    assert_string_equal(text_at(hopf, 0, "side"), "above");
    const Table *cycle = run("simulate model.yaml --set tau=%.12g --until 4000 --cells 24 "
                             "--history 'u=1 + 0.1*cos(pi*x)'",
                             tau + step);
    assert_close((number_at(cycle, 0, "u_max") - number_at(cycle, 0, "u_min")) / 2,
                 amplitude * sqrt(step), 0.02);
    assert_close(number_at(cycle, 0, "period") - period, slope * step, 0.02);
}

static void check_varied(const char *name, const char *range) {
    const Table *hopf = run("hopf model.yaml --vary %s=%s --normal-form", name, range);
    const int row = row_of_mode(hopf, 1);
    const double value = number_at(hopf, row, name), omega = number_at(hopf, row, "omega");
    const double speed = number_at(hopf, row, "speed_re");
    double complex roots[2];
    for (int side = 0; side < 2; side++)
        roots[side] = root_at(run("roots model.yaml --mode 1 --count 1 --set %s=%.17g", name,
                                  value + (side ? 1e-5 : -1e-5)),
                              0);
    assert_close(cabs(roots[0] + roots[1] - 2 * I * omega), 0, 1e-9);
    assert_close(creal(roots[1] - roots[0]) / 2e-5, speed, 1e-7);
}

static void the_kernel_and_the_length_may_vary(void **state UNUSED) {
    write_scalar("exp(-abs(x - y)/w)", "lap(u) + 3*u*(1 - k(u(t - tau)))", "5");
    check_varied("w", "1:2");
    check_varied("L", "4:5");
}

/* An average with weights 1/4 and 3/4 of two scaled kernels is one with their mixture. */
static void two_kernels_add_up(void **state UNUSED) {
    write_scalar("1 + (x - 1/2)*(y - 1/2) + 45*x*(y^2 - 1/3)", "0.1*lap(u) + u*(1 - k(u))", "1");
    const double one = number_at(run("roots model.yaml --mode 1 --count 1"), 0, "re");
    write_model("kernels: {a: 1 + 4*(x - 1/2)*(y - 1/2), b: 1 + 60*x*(y^2 - 1/3)}\n"
                "equations: {u: 0.1*lap(u) + u*(1 - a(u)/4 - 3*b(u)/4)}\ndomain: {length: 1}\n");
    assert_close(number_at(run("roots model.yaml --mode 1 --count 1"), 0, "re"), one, 1e-10);
}

static void competition_makes_patterns(void **state UNUSED) {
    write_scalar("exp(-(x - y)^4)", "0.002*w*lap(u) + u*(1 - k(u))", "4");
    const Table *intervals = run("stability model.yaml --vary w=1:4");
    const int last = intervals->row_count - 1;
    assert_string_equal(text_at(intervals, last, "stability"), "stable");
    const double onset = number_at(intervals, last, "from");
    const double count = number_at(intervals, 0, "unstable_roots");
    assert_close(number_at(run("equilibria model.yaml"), 1, "unstable_roots"), count, 0);
    assert_close(number_at(run("roots model.yaml --count 1 --set w=%.17g", onset), 0, "re"), 0,
                 1e-10);
    assert_string_equal(text_at(run("confirm model.yaml"), 0, "verdict"), "agrees");
}

static void expect_refusal(const char *command, Status status, const char *reason) {
    attempt("%s", command);
    assert_int_equal(context->status, status);
    assert_contains(messages(), reason);
}

static void what_is_not_computed_is_said(void **state UNUSED) {
    write_scalar("cos(pi*y)", "lap(u) + u*(1 - k(u))", "1");
    expect_refusal("roots model.yaml", STATUS_BAD_INPUT, "model.yaml:2:11: the kernel 'k' integ");
    write_scalar("1/abs(x - y)", "lap(u) + u*(1 - k(u))", "1");
    expect_refusal("equilibria model.yaml", STATUS_BAD_INPUT, "too singular");
    write_scalar("exp(x*y)", "lap(u) + u*(1 - k(u*k(u)))", "1");
    expect_refusal("roots model.yaml", STATUS_UNDECIDED, "an average inside an average");
    write_scalar("1", "1e-6*lap(u) + u*(1 + u - 2*k(u))", "1");
    expect_refusal("equilibria model.yaml", STATUS_UNDECIDED, "only mode 0 is covered");
    expect_refusal("sfunctions fear-nonlocal --vary tau=0:1", STATUS_UNDECIDED, "kernels couple");
    expect_refusal("turing fear-nonlocal", STATUS_UNDECIDED, "kernels couple");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_low_functions_are_cosines),
        TEST(a_separable_kernel_has_its_closed_form),
        TEST(the_fear_model_converges),
        TEST(the_ends_of_a_range_are_sharp),
        TEST(the_spatial_mean_has_its_closed_form),
        TEST(a_green_function_is_a_quick_variable),
        TEST(the_small_cycle_agrees_with_a_run),
        TEST(the_kernel_and_the_length_may_vary),
        TEST(two_kernels_add_up),
        TEST(competition_makes_patterns),
        TEST(what_is_not_computed_is_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
