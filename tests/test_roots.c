#include "tests/support.h"

#include <complex.h>
#include <math.h>

static double complex root_at(const Table *table, int row) {
    return number_at(table, row, "re") + I * number_at(table, row, "im");
}

/* lambda = -r exp(-lambda) has one root in each strip 2 pi k < Im lambda < 2 pi k + pi. */
static void no_branch_of_lambert_w_is_skipped(void **state UNUSED) {
    const Table *table = run("roots hutchinson --set r=20 --count 40");
    assert_int_equal(table->row_count, 40);
    for (int k = 0; k < 40; k++) {
        const double complex lambda = root_at(table, k);
        assert_close(cabs(lambda + 20 * cexp(-lambda)) / cabs(lambda), 0, 1e-12);
        assert_int_equal(floor(cimag(lambda) / M_PI), 2 * k);
    }
}

/* At r = 1/e + d the double root -1 splits into -1 +- sqrt(-2 e d). */
static void a_double_root_is_told_from_a_close_pair(void **state UNUSED) {
    const Table *table = run("roots hutchinson --set r=exp(-1) --count 1 --digits 60");
    assert_string_equal(text_at(table, 0, "re"), "-1");
    assert_string_equal(text_at(table, 0, "im"), "0");
    assert_int_equal(number_at(table, 0, "multiplicity"), 2);
    table = run("roots hutchinson --set r=exp(-1)+1e-40 --count 1");
    assert_close(number_at(table, 0, "im"), sqrt(2 * M_E) * 1e-20, 1e-12);
    assert_int_equal(number_at(table, 0, "multiplicity"), 1);
    table = run("roots hutchinson --set r=exp(-1)-1e-20 --count 2");
    assert_close(number_at(table, 0, "re") - number_at(table, 1, "re"), 2 * sqrt(2 * M_E) * 1e-10,
                 1e-5);
}

static void symmetry_gives_multiple_pairs(void **state UNUSED) {
    write_model(
        "equations:\n  x: -x - x(t-1) + y(t-1) + z(t-1)\n  y: -y + x(t-1) - y(t-1) + z(t-1) - y^3\n"
        "  z: -z + x(t-1) + y(t-1) - z(t-1)\nbounds: {x: [-0.1, 0.1], y: [-0.1, 0.1], z: [-0.1, "
        "0.1]}");
    const Table *table = run("roots model.yaml --count 2");
    assert_string_equal(text_at(table, 0, "re"), "0");
    assert_int_equal(number_at(table, 1, "multiplicity"), 2);
    assert_close(cabs(root_at(table, 1) + 1 + 2 * cexp(-root_at(table, 1))), 0, 1e-13);
}

/* The delayed term is present, but cancels in the determinant or at the equilibrium. */
static void a_finite_spectrum_ends(void **state UNUSED) {
    write_model("equations: {u: 1 - u, v: 5*u(t - 2) - 1000*v}");
    const Table *table = run("roots model.yaml");
    assert_int_equal(table->row_count, 2);
    assert_string_equal(text_at(table, 1, "re"), "-1000");
    write_model("equations: {u: 1000*(2*u(t - 1)*(1 - u(t - 1)) - u)}");
    table = run("roots model.yaml");
    assert_int_equal(table->row_count, 1);
    assert_string_equal(text_at(table, 0, "re"), "-1000");
}

static void modes_are_merged_from_the_right(void **state UNUSED) {
    write_model("equations: {u: lap(u)/100 + u*(1 - u)}\ndomain: {length: pi}");
    const Table *table = run("roots model.yaml --equilibrium 1 --count 30");
    for (int n = 0; n < 30; n++) {
        assert_int_equal(number_at(table, n, "mode"), n);
        assert_close(number_at(table, n, "re"), (100 - n * n) / 100.0, 1e-15);
    }
    assert_int_equal(number_at(run("equilibria model.yaml"), 0, "unstable_roots"), 10);
}

/* Keller-Segel: mode n grows where (sigma + 1)^2 < chi sigma. */
static void cross_diffusion_has_a_bound_on_the_modes(void **state UNUSED) {
    write_model("equations: {u: lap(u) - 90*u*lap(v) + u*(1 - u), v: lap(v) + u - v}\n"
                "domain: {length: 10*pi}");
    int growing = 0;
    for (int n = 0; n < 1000; n++)
        growing += pow(n * n / 100.0 + 1, 2) < 0.9 * n * n;
    assert_int_equal(number_at(run("equilibria model.yaml"), 1, "unstable_roots"), growing);
    assert_int_equal(context->note_count, 0);
}

static void modes_without_a_bound_are_stated(void **state UNUSED) {
    write_model("equations: {u: lap(u) + u*(1 - u - v), v: v*(2*u - 1)}\ndomain: {length: pi}");
    assert_int_equal(number_at(run("equilibria model.yaml --modes 7"), 2, "unstable_roots"), 8);
    assert_contains(messages(), "modes 0 to 7");
    write_model("equations: {u: -lap(u) + 1 - u}\ndomain: {length: pi}");
    attempt("equilibria model.yaml");
    assert_contains(messages(), "ill-posed");
}

/* The sum of the printed terms vanishes at a root. */
static void the_characteristic_equation_has_the_roots(void **state UNUSED) {
    const char *const cases[] = {"maturation-b --mode 2", "age-structured --mode 0"};
    for (int k = 0; k < LENGTH(cases); k++) {
        const Table *terms = run("characteristic %s", cases[k]);
        const double complex lambda = root_at(run("roots %s --count 2", cases[k]), 1);
        double complex sum = 0;
        for (int row = 0; row < terms->row_count; row++)
            sum += number_at(terms, row, "coefficient") *
                   cpow(lambda, number_at(terms, row, "power")) *
                   cexp(-lambda * number_at(terms, row, "delay"));
        assert_close(cabs(sum), 0, 1e-11);
        assert_int_equal(number_at(terms, 0, "power"), 2);
    }
}

static void formulas_are_evaluated_at_the_equilibrium(void **state UNUSED) {
    const Table *table =
        run("evaluate maturation --expression exp(-s*tau)*g(u) --expression 'u >= K' "
            "--expression 'mu <= 1/5' --digits 30");
    assert_string_equal(text_at(table, 0, "value"), "0.2");
    assert_string_equal(text_at(table, 1, "holds"), "false");
    assert_string_equal(text_at(table, 2, "holds"), "true");
    assert_string_equal(text_at(table, 2, "equilibrium"), "");
}

/* Along the arc the counts stride over many turns at once; at a single point they take each turn.
 */
static void long_delays_are_counted_alike_in_strides_and_in_steps(void **state UNUSED) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 12; trial++) {
        double c[6];
        for (int i = 0; i < LENGTH(c); i++)
            c[i] = random_between(&seed, i < 2 ? 0.05 : -1.5, 1.5);
        write_model("parameters: {tau: 300}\nequations:\n  u: v - %.3f*u + %.3f*u(t - tau)\n"
                    "  v: -u - %.3f*v + %.3f*u(t - tau) + %.3f*v(t - tau) + %.3f*v(t - 2*tau)\n"
                    "bounds: {u: [-1, 1], v: [-1, 1]}",
                    c[0], c[2], c[1], c[3], c[4], trial % 2 ? 0.2 * c[5] : 0);
        const Table *along = run("stability model.yaml --vary tau=300:303");
        const double strides = number_at(along, 0, "unstable_roots");
        assert_int_equal(strides, number_at(run("equilibria model.yaml"), 0, "unstable_roots"));
    }
    const Table *table = run("stability hutchinson --set r=1 --vary tau=50000:50001");
    assert_int_equal(number_at(table, 0, "unstable_roots"), 2 * ceil(5e4 / (2 * M_PI) - 0.25));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(no_branch_of_lambert_w_is_skipped),
        TEST(a_double_root_is_told_from_a_close_pair),
        TEST(symmetry_gives_multiple_pairs),
        TEST(a_finite_spectrum_ends),
        TEST(long_delays_are_counted_alike_in_strides_and_in_steps),
        TEST(modes_are_merged_from_the_right),
        TEST(cross_diffusion_has_a_bound_on_the_modes),
        TEST(modes_without_a_bound_are_stated),
        TEST(the_characteristic_equation_has_the_roots),
        TEST(formulas_are_evaluated_at_the_equilibrium),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
