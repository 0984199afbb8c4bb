/* The reduction of age structure, against the renewal equation and against reductions by hand. */
#include "tests/support.h"

#include <complex.h>
#include <math.h>

static const char TWO_CLASSES[] = "parameters: {b: 30, young: 0.3, tau: 2, A: 3}\nages:\n  u:\n"
                                  "    mortality: [{until: tau, rate: young}, {rate: 0.5}]\n"
                                  "    birth: b*total(u, A, 6)*exp(-total(u, A, 6))";

/* The integral from A to 6 of survival times exp(-lambda age). */
static double complex transform(double complex lambda, double young, double tau, double a) {
    const double turn = fmax(a, tau);
    const double complex early =
        a < tau ? (cexp(-(lambda + young) * a) - cexp(-(lambda + young) * tau)) / (lambda + young)
                : 0;
    return early + exp((0.5 - young) * tau) *
                       (cexp(-(lambda + 0.5) * turn) - cexp(-(lambda + 0.5) * 6)) / (lambda + 0.5);
}

static void roots_solve_the_renewal_equation(void **state UNUSED) {
    const double cases[][3] = {{0.3, 2, 3}, {0.3, 4, 1}, {0, 2, 3}, {0, 4, 1}, {0.5, 2, 2}};
    write_model("%s", TWO_CLASSES);
    for (int k = 0; k < LENGTH(cases); k++) {
        const double young = cases[k][0], tau = cases[k][1], a = cases[k][2];
        const char *settings =
            text_format(context->arena, "--set young=%g --set tau=%g --set A=%g", young, tau, a);
        const double r0 = number_at(run("r0 model.yaml %s", settings), 0, "R0");
        assert_close(r0, 30 * creal(transform(1e-9 * I, young, tau, a)), 1e-7);
        const Table *roots = run("roots model.yaml --count 4 %s", settings);
        for (int row = 0; row < 4; row++) {
            const double complex lambda =
                number_at(roots, row, "re") + I * number_at(roots, row, "im");
            /* -0.5 is the edge of the essential spectrum */
            if (lambda != -0.5)
                assert_close(cabs(30 * (1 - log(r0)) / r0 * transform(lambda, young, tau, a) - 1),
                             0, 1e-11);
        }
    }
}

static void a_class_boundary_may_pass_the_age_of_maturity(void **state UNUSED) {
    write_model("%s", TWO_CLASSES);
    for (int young = 0; young < 2; young++) {
        const Table *rows =
            run("stability model.yaml --vary tau=0:5.5 --set b=25 --set young=%g", 0.1 * young);
        assert_true(rows->row_count > 1);
        for (int row = 0; row < rows->row_count; row++)
            for (int share = 1; share < 10; share += 8) {
                const double tau = 0.1 * (share * number_at(rows, row, "to") +
                                          (10 - share) * number_at(rows, row, "from"));
                const Table *point =
                    run("equilibria model.yaml --set tau=%.17g --set b=25 --set young=%g", tau,
                        0.1 * young);
                assert_string_equal(text_at(point, 1, "unstable_roots"),
                                    text_at(rows, row, "unstable_roots"));
            }
    }
}

static void the_age_model_equals_its_reduction_by_hand(void **state UNUSED) {
    const char *const commands[] = {"roots %s --count 6 --digits 25",
                                    "hopf %s --vary tau2=0:15 --digits 25"};
    const char *const columns[] = {"re", "tau2"};
    for (int k = 0; k < 2; k++) {
        const Table *ages = run("%s", text_format(context->arena, commands[k], "age-structured"));
        const Table *delays = run("%s", text_format(context->arena, commands[k], "two-delays"));
        assert_true(ages->row_count > 1);
        assert_int_equal(ages->row_count, delays->row_count);
        for (int row = 0; row < ages->row_count; row++)
            assert_string_equal(text_at(ages, row, columns[k]), text_at(delays, row, columns[k]));
    }
}

/* The predator kills at all ages, so the survival to maturity depends on its recent past. The
   equation factors into a Lotka-Volterra centre and the renewal equation without its root 0. */
static void mortality_may_depend_on_the_state(void **state UNUSED) {
    write_model("ages:\n  u: {mortality: 0.2 + P, birth: \"3*total(u, 2)\"}\nequations: {P: "
                "P*(total(u) - 0.5)}");
    const Table *equilibria = run("equilibria model.yaml");
    const double p = number_at(equilibria, 1, "P"), m = 0.2 + p;
    assert_close(3 * exp(-2 * m) / m, 1, 1e-15);
    const Table *roots = run("roots model.yaml --count 3");
    for (int row = 0; row < 3; row++) {
        const double complex lambda = number_at(roots, row, "re") + I * number_at(roots, row, "im");
        const double complex renewal = lambda + m - m * cexp(-2 * lambda);
        assert_close(cabs(row == 0 ? lambda * lambda + 0.5 * p : renewal), 0, 1e-12);
        assert_true(cimag(lambda) > 0);
    }
}

/* Adults A eat the young. At rest b exp(-(m + c A) tau) = d, and a disturbance obeys
   lambda + d - d exp(-lambda tau) + d c A (1 - exp(-lambda tau))/lambda = 0. */
static void mortality_may_depend_on_the_total_of_some_ages(void **state UNUSED) {
    write_model("parameters: {b: 20, tau: 2, c: 0.5}\nages:\n  n:\n"
                "    mortality: [{until: tau, rate: \"0.1 + c*total(n, tau)\"}, {rate: 0.8}]\n"
                "    birth: b*total(n, tau)");
    const Table *equilibria = run("equilibria model.yaml");
    const double adults = (log(20 / 0.8) / 2 - 0.1) / 0.5, young = 0.1 + 0.5 * adults;
    assert_int_equal(equilibria->row_count, 2);
    assert_close(number_at(equilibria, 1, "n_part"), adults, 1e-14);
    assert_close(number_at(equilibria, 1, "n"), adults - 20 * adults * expm1(-2 * young) / young,
                 1e-14);
    assert_close(number_at(run("r0 model.yaml"), 0, "R0"), 20 * exp(-0.2) / 0.8, 1e-14);
    const Table *roots = run("roots model.yaml --count 3");
    for (int row = 0; row < 3; row++) {
        const double complex lambda = number_at(roots, row, "re") + I * number_at(roots, row, "im");
        const double complex gone = 1 - cexp(-2 * lambda);
        assert_close(cabs(lambda + 0.8 * gone * (1 + 0.5 * adults / lambda)), 0, 1e-12);
    }
    const Table *along = run("stability model.yaml --vary tau=0.1:40");
    assert_close(number_at(along, along->row_count - 1, "to"), 10 * log(20 / 0.8), 1e-14);
    assert_string_equal(text_at(run("confirm model.yaml"), 0, "verdict"), "agrees");
}

/* The predator holds the young at d/(e a), however short their youth. */
static void a_narrow_band_of_ages_keeps_its_digits(void **state UNUSED) {
    write_model("parameters: {tau: 2}\nages:\n  n:\n    birth: 20*total(n, tau)\n    mortality:\n"
                "      - {until: tau, rate: \"0.1 + 0.05*total(n, 0, tau) + 0.5*P\"}\n"
                "      - {rate: 0.8}\nequations:\n  P: P*(0.15*total(n, 0, tau) - 0.4)");
    const Table *along = run("stability model.yaml --vary tau=1e-6:30");
    assert_close(number_at(along, along->row_count - 1, "to"), log(25) / (0.1 + 0.05 * 8 / 3),
                 1e-13);
}

/* As the oldest cease to die, two roots close in on 0 and on each other. */
static void the_last_mortality_may_start_at_zero(void **state UNUSED) {
    write_model("parameters: {m: 0.4}\nages:\n  n:\n"
                "    mortality: [{until: 1, rate: 0.5}, {until: 4, rate: 0.2}, {rate: m}]\n"
                "    birth: 12*total(n, 1, 4)*exp(-total(n, 1))");
    const Table *rows = run("stability model.yaml --vary m=0:1.2");
    assert_int_equal(rows->row_count, 1);
    assert_string_equal(text_at(rows, 0, "stability"),
                        text_at(run("equilibria model.yaml --set m=1e-6"), 1, "stability"));
}

static void a_mortality_that_varies_with_age_is_refused(void **state UNUSED) {
    write_model("ages:\n  u: {mortality: 1 + age, birth: total(u)}");
    assert_null(attempt("equilibria model.yaml"));
    assert_contains(messages(), "model.yaml:2:3");
    assert_contains(messages(), "{until, rate}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(roots_solve_the_renewal_equation),
        TEST(a_class_boundary_may_pass_the_age_of_maturity),
        TEST(the_age_model_equals_its_reduction_by_hand),
        TEST(mortality_may_depend_on_the_state),
        TEST(a_narrow_band_of_ages_keeps_its_digits),
        TEST(mortality_may_depend_on_the_total_of_some_ages),
        TEST(the_last_mortality_may_start_at_zero),
        TEST(a_mortality_that_varies_with_age_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
