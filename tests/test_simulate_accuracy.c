/* The integrator against exact solutions. */
#include "tests/support.h"

#include "pde/history.h"
#include "pde/integrator.h"

#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

typedef double (*Exact)(double t, double place);

/* The largest error of a column, relative to each value plus `floor`. */
static double worst_error(const Table *table, const char *column, Exact exact, double floor) {
    const char *place = table_find_column(table, "age") >= 0 ? "age" : "x";
    double worst = 0;
    assert_true(table->row_count > 1);
    for (int row = 0; row < table->row_count; row++) {
        const double want =
            exact(number_at(table, row, "t"),
                  table_find_column(table, place) >= 0 ? number_at(table, row, place) : 0);
        const double error = fabs(number_at(table, row, column) - want) / (fabs(want) + floor);
        worst = error <= worst ? worst : error;
    }
    return worst;
}

/* Rounding to the printed digits takes up to half of the tolerance. */
static void assert_meets_tolerances(const char *options, const char *column, Exact exact,
                                    double floor) {
    for (int digits = 3; digits <= 9; digits += 3) {
        const Table *table = run("simulate model.yaml %s --tolerance 1e-%d", options, digits);
        const double error = worst_error(table, column, exact, floor);
        if (!(error <= pow(10, -digits)))
            fail_msg("%s is off by %g at tolerance 1e-%d", column, error, digits);
    }
}

/* The largest error of the first variable, inside the steps or at their ends. */
static double error_with_step(const char *text, double width, double theta, Exact exact) {
    Model *model = model_bind(context, model_parse(context, "m", text, strlen(text)), NULL, 0);
    assert_true(history_complete(context, model, NULL, DEFAULT_DISTURBANCE));
    Integrator *integrator = integrator_new(
        context, model, (RunSettings){.until = 48, .tolerance = 1e-13, .fixed_step = width});
    double worst = 0;
    for (double time = 0; time < 48;) {
        const TimeStep *step = integrator_step(integrator, 48);
        assert_non_null(step);
        step_profile(step, 0, theta, step->grid->blocks);
        const double want = exact(step->start + theta * step->width, grid_centre(step->grid, 0));
        worst = fmax(worst, fabs(step->grid->blocks[0] - want));
        time = step->end;
    }
    integrator_close(integrator);
    return worst;
}

static double sine(double t, double x UNUSED) {
    return sin(t);
}

static double standing_wave(double t, double x) {
    return sin(t) * cos(2 * x);
}

static void the_order_in_time_is_nine_inside_steps_and_higher_at_their_ends(void **state UNUSED) {
    const char *circle = "equations: {u: v, v: -u}\nhistory: {u: 0, v: 1}";
    assert_close(
        log2(error_with_step(circle, 2, 0.4, sine) / error_with_step(circle, 1, 0.4, sine)), 9,
        0.05);
    assert_close(log2(error_with_step(circle, 6, 1, sine) / error_with_step(circle, 3, 1, sine)),
                 15, 0.05);
}

static void delays_and_diffusion_keep_that_order(void **state UNUSED) {
    const char *wave =
        "equations: {u: 0.01*lap(u) + 0.04*u - u(t - pi/2)}\ndomain: {length: pi/2}\n"
        "history: {u: sin(t)*cos(2*x)}";
    assert_true(error_with_step(wave, 1.5, 0.4, standing_wave) >
                256 * error_with_step(wave, 0.75, 0.4, standing_wave));
}

/* The Poisson kernel: its cosine coefficients fall as r^k. */
static double poisson(double r, double x) {
    return (1 - r * r) / (1 - 2 * r * cos(x) + r * r);
}

static double spreading(double t, double x) {
    double sum = 1;
    for (int k = 1; k < 80; k++)
        sum += 2 * pow(0.6, k) * exp(-0.001 * k * k * t) * cos(k * x);
    return sum;
}

static void the_error_in_space_falls_geometrically(void **state UNUSED) {
    write_model("equations: {u: 0.001*lap(u)}\ndomain: {length: pi}\n"
                "history: {u: 0.64/(1.36 - 1.2*cos(x))}");
    assert_close(spreading(0, 1), poisson(0.6, 1), 1e-14);
    for (int cells = 12; cells <= 48; cells += 9) {
        const double error = worst_error(
            run("simulate model.yaml --until 1 --field --series 2 --tolerance 1e-13 --cells %d",
                cells),
            "u", spreading, 0);
        assert_true(error < 40 * pow(0.6, cells) && error > pow(0.6, cells));
        assert_contains(messages(), "miss the tolerance");
    }
    assert_meets_tolerances("--until 5 --field --series 5", "u", spreading, 0);
}

static double logistic_comb(double t, double x) {
    const double start = 1 + 0.5 * cos(12 * x);
    return start / (start + (1 - start) * exp(-t));
}

/* On 24 cells the harmonics of cos 12x are zero, or look like cos 12x itself. */
static void harmonics_cannot_hide_between_the_cells(void **state UNUSED) {
    write_model("equations: {u: u*(1 - u)}\ndomain: {length: pi}\nhistory: {u: 1 + 0.5*cos(12*x)}");
    assert_meets_tolerances("--until 2 --field --series 4 --points 31", "u", logistic_comb, 0);
}

/* u' = -u(t - 1) from u = 1, by the method of steps. */
static double stepwise(double t, double x UNUSED) {
    double sum = 0;
    for (int k = 0; k <= t + 1; k++)
        sum += pow(k - 1 - t, k) / gsl_sf_fact((unsigned)k);
    return sum;
}

static void kinks_cost_no_accuracy(void **state UNUSED) {
    write_model("equations: {u: -u(t - 1)}\nhistory: {u: 1}\nbounds: {u: [-1, 1]}");
    assert_meets_tolerances("--until 9 --series 61", "u", stepwise, 0.01);
}

static double decay(double t, double x UNUSED) {
    return exp(-t);
}

static void delays_may_be_zero_or_shorter_than_a_step(void **state UNUSED) {
    write_model("parameters: {a: 0}\nhistory: {u: exp(-t)}\n"
                "equations: {u: -0.3*exp(-a)*u(t - a) - 0.2*exp(-a/3)*u(t - a/3) - 0.5*u}");
    static const char *const DELAYS[] = {"0", "1e-9", "0.01", "0.4"};
    for (int k = 0; k < LENGTH(DELAYS); k++)
        assert_meets_tolerances(
            text_format(context->arena, "--until 60 --series 37 --set a=%s", DELAYS[k]), "u", decay,
            0);
}

static double front(double t, double x) {
    return pow(1 + exp((x - 100) / sqrt(6) - 5 * t / 6), -2);
}

/* Ahead of the front u is 1e-50 and unstable: an error of 1e-16 there would take over by t = 37. */
static void an_invasion_front_has_no_false_outbreak_ahead(void **state UNUSED) {
    write_model("equations: {u: lap(u) + u*(1 - u)}\ndomain: {length: 320}\n"
                "history: {u: (1 + exp((x - 100)/sqrt(6)))^-2}");
    const Table *table = run("simulate model.yaml --until 50 --field --series 5");
    assert_true(worst_error(table, "u", front, 1) < 1e-6);
    assert_true(worst_error(table, "u", front, 1e-20) < 1e-4);
}

/* With u = 2 + A cos x, v = 2 + B cos x: A' = -A - B/2 and B' = A/2. */
static double crossed(double t, double x) {
    return 2 + (1 - t / 2) * exp(-t / 2) * cos(x);
}

static void cross_diffusion_may_drive_a_species_that_does_not_diffuse(void **state UNUSED) {
    write_model("equations: {u: lap(u) + 0.5*lap(v), v: -0.5*lap(u)}\ndomain: {length: pi}\n"
                "history: {u: 2 + cos(x), v: 2}");
    assert_meets_tolerances("--until 8 --field --series 8 --points 7", "u", crossed, 0);
}

static double relaxing(double t, double x) {
    return 2 + exp(-t) * cos(x);
}

static void diffusion_may_depend_on_the_state(void **state UNUSED) {
    write_model("equations: {u: u^2*lap(u) + (u^2 - 1)*(v - 2), v: lap(v)}\ndomain: {length: pi}\n"
                "history: {u: 2 + cos(x), v: 2 + cos(x)}");
    assert_meets_tolerances("--until 3 --field --series 6 --points 7", "u", relaxing, 0);
}

static void stiff_reactions_take_long_steps(void **state UNUSED) {
    write_model("equations: {u: lap(u) + 1e9*(v^3 - u^3), v: lap(v)}\ndomain: {length: pi}\n"
                "history: {u: 2 + cos(x), v: 2 + cos(x)}");
    assert_meets_tolerances("--until 30 --field --series 30 --points 7", "u", relaxing, 0);
}

static double millions(double t, double x UNUSED) {
    return 1e6 / (1 + 999999 * exp(-1e-6 * t));
}

static void scales_make_no_difference(void **state UNUSED) {
    write_model("equations: {u: 1e-6*u - 1e-12*u^2}\nhistory: {u: 1}");
    assert_meets_tolerances("--until 3e7 --series 30", "u", millions, 0);
}

/* Lotka and Volterra's a - log a + b - log b is constant. */
static void a_population_recovers_from_a_deep_dip(void **state UNUSED) {
    write_model("equations: {a: a*(1 - b), b: b*(a - 1)}\nhistory: {a: 40, b: 1}");
    const Table *table = run("simulate model.yaml --until 200 --series 400 --tolerance 1e-8");
    double least = 1;
    for (int row = 0; row < table->row_count; row++) {
        const double a = number_at(table, row, "a"), b = number_at(table, row, "b");
        assert_close(a - log(a) + b - log(b), 41 - log(40), 1e-8);
        least = fmin(least, a);
    }
    assert_true(least > 0 && least < 1e-15);
}

static double eleventh(double t, double x UNUSED) {
    return pow(t, 10) * exp(-t) / gsl_sf_fact(10);
}

static void a_variable_may_rise_from_exactly_nothing(void **state UNUSED) {
    write_model(
        "equations: {a: -a, b: a - b, c: b - c, d: c - d, e: d - e, f: e - f, g: f - g,\n"
        "  h: g - h, i: h - i, j: i - j, k: j - k, m: 'max(0, 0.5 - a)'}\n"
        "history: {a: 1, b: 0, c: 0, d: 0, e: 0, f: 0, g: 0, h: 0, i: 0, j: 0, k: 0, m: 0}");
    assert_meets_tolerances("--until 10 --series 20", "k", eleventh, 1e-300);
    assert_close(number_at(run("simulate model.yaml --until 10 --series 1"), 1, "m"),
                 (10 - log(2)) / 2 + exp(-10) - 0.5, 1e-6);
}

/* The kernel 1 + cos x cos y halves the first mode. */
static double averaged(double t, double x) {
    return 2 + exp(-1.5 * t) * cos(x);
}

/* The average of cos y with the weight exp(-|x - y|) on (0, pi). */
static double accumulated(double t, double x) {
    const double left = exp(-x), right = exp(x - M_PI);
    return t * (cos(x) - left / 2 + right / 2) / (2 - left - right);
}

static void kernels_average_as_they_should(void **state UNUSED) {
    write_model("kernels: {k: 3 + 3*cos(x)*cos(y)}\ndomain: {length: pi}\n"
                "equations: {u: lap(u) + exp(-1.5*0.7)*(k(u(t - 0.7)) - 2) + 2 - u}\n"
                "history: {u: 2 + exp(-1.5*t)*cos(x)}");
    assert_meets_tolerances("--until 3 --field --series 6 --points 7", "u", averaged, 0);
    write_model("kernels: {k: exp(-abs(x - y))}\ndomain: {length: pi}\n"
                "equations: {u: 0, v: k(u)}\nhistory: {u: cos(x), v: 0}\n"
                "bounds: {u: [-1, 1], v: [-1, 1]}");
    const Table *table =
        run("simulate model.yaml --until 1 --field --series 1 --points 6 --cells 64");
    for (int k = 1; k < 6; k++)
        assert_true(fabs(number_at(table, 7 + k, "v") - accumulated(1, k * M_PI / 6)) < 1e-4);
}

/* The weight exp(-(x - y)^2) multiplies exp(-x/2) by exp(1/16). */
static double leading_edge(double t, double x) {
    return exp(-x / 2 + (0.25 + exp(1.0 / 16)) * t);
}

/* Rounding spread by a full matrix would swamp this tail, and then grow. */
static void a_kernel_keeps_the_tail_of_a_front(void **state UNUSED) {
    static const char *const KERNELS[] = {"exp(-(x - y)^2)", "(2 + sin(x))*exp(-(x - y)^2)"};
    for (int k = 0; k < LENGTH(KERNELS); k++) {
        write_model("kernels: {k: %s}\nequations: {u: lap(u) + k(u) - u^2}\n"
                    "domain: {length: 200}\nhistory: {u: 1/(1 + exp((x - 40)/2))}",
                    KERNELS[k]);
        const Table *table =
            run("simulate model.yaml --until 4 --from 3 --field --series 1 --points 5");
        for (int row = 9; row <= 10; row++)
            assert_close(number_at(table, row, "u"),
                         leading_edge(4, number_at(table, row, "x") - 40), 1e-5);
    }
}

static void a_narrow_kernel_gives_the_same_as_a_band_and_in_full(void **state UNUSED) {
    write_model("kernels: {k: 'max(0, 1 - abs(x - y - 0.2))'}\ndomain: {length: 100}\n"
                "equations: {u: 0.3*lap(u) + u*(1 - k(u))}\nhistory: {u: 1 + 0.5*cos(pi*x)}");
    const char *line =
        "simulate model.yaml --until 1 --field --series 1 --points 73 --tolerance 1e-5";
    const Table *band = run("%s", line), *full = run("%s --cells 1024", line);
    for (int row = 0; row < band->row_count; row++)
        assert_close(number_at(band, row, "u"), number_at(full, row, "u"), 1e-4);
}

static void a_growing_pattern_is_not_seeded_by_aliasing(void **state UNUSED) {
    run("simulate fear-nonlocal --until 100 --series 1 --check");
    assert_contains(messages(), "within the tolerance");
}

static void ages_agree_with_their_reduction(void **state UNUSED) {
    /* The history is one that the births continue, so the reduction holds from the start. */
    write_model("ages:\n  u:\n    birth: 2*V(t - 0.5)*total(u, 1)\n"
                "    mortality: [{until: 1, rate: 0.3}, {rate: '0.5 + 0.2*total(u(t - 0.7), 1)'}]\n"
                "equations:\n  V: V*(1 - V - total(u))\n"
                "  A: exp(-0.3)*2*V(t - 1.5)*A(t - 1) - (0.5 + 0.2*A(t - 0.7))*A\n"
                "  J: 2*V(t - 0.5)*A - exp(-0.3)*2*V(t - 1.5)*A(t - 1) - 0.3*J\n"
                "history:\n  u: exp(-0.3*age)*0.6\n  V: 0.15*exp(0.3)\n"
                "  A: 2*exp(-0.3)\n  J: 2*(1 - exp(-0.3))");
    const Table *table = run("simulate model.yaml --until 12 --series 50 --tolerance 1e-10");
    for (int row = 0; row < table->row_count; row++)
        assert_close(number_at(table, row, "u"),
                     number_at(table, row, "A") + number_at(table, row, "J"), 1e-9);
}

/* The same with space: the prey diffuses and takes on a pattern, so the grid changes on the way. */
static void ages_in_space_agree_with_their_reduction(void **state UNUSED) {
    write_model("domain: {length: pi}\n"
                "ages:\n  u:\n    birth: 2*V(t - 0.5)*total(u, 1)\n"
                "    mortality: [{until: 1, rate: 0.3}, {rate: '0.5 + 0.2*total(u(t - 0.7), 1)'}]\n"
                "equations:\n  V: 0.05*lap(V) + V*(1 - V - total(u))\n"
                "  A: exp(-0.3)*2*V(t - 1.5)*A(t - 1) - (0.5 + 0.2*A(t - 0.7))*A\n"
                "  J: 2*V(t - 0.5)*A - exp(-0.3)*2*V(t - 1.5)*A(t - 1) - 0.3*J\n"
                "history:\n  u: exp(-0.3*age)*0.6*(1 + 0.8*cos(x))\n  V: 0.15*exp(0.3)\n"
                "  A: 2*exp(-0.3)*(1 + 0.8*cos(x))\n  J: 2*(1 - exp(-0.3))*(1 + 0.8*cos(x))");
    const Table *table =
        run("simulate model.yaml --until 12 --field --series 6 --points 9 --tolerance 1e-9");
    for (int row = 0; row < table->row_count; row++)
        assert_close(number_at(table, row, "u"),
                     number_at(table, row, "A") + number_at(table, row, "J"), 1e-8);
}

/* Mortality 2 age + v with v = 1 / (1 + t), births 3, and exp(-age) at first. */
static double cohort(double t, double age) {
    if (age < t)
        return 3 * exp(-age * age) * (1 + t - age) / (1 + t);
    return exp(t - age) * exp((age - t) * (age - t) - age * age) / (1 + t);
}

static void the_density_follows_the_characteristics(void **state UNUSED) {
    write_model("ages: {u: {mortality: 2*age + v, birth: 3}}\nequations: {v: -v^2}\n"
                "history: {u: exp(-age), v: 1}");
    assert_meets_tolerances("--until 3.1 --field --series 3 --points 17 --oldest 4", "u", cohort,
                            1);
}

/* With mortality age + v, no births and exp(-age) at first, where v = 2 + exp(-t) cos x. */
static double survivors(double t, double x) {
    return exp(-t * t / 2 - 2 * t - (1 - exp(-t)) * cos(x)) / (1 + t);
}

static double mean_density(double t, double age) {
    return age < t ? 0
                   : exp(-(age - t) * (1 + t) - t * t / 2 - 2 * t) * gsl_sf_bessel_I0(1 - exp(-t));
}

static void mortality_may_depend_on_age_and_on_a_diffusing_species(void **state UNUSED) {
    write_model("ages: {u: {mortality: age + v, birth: 0}}\nequations: {v: lap(v)}\n"
                "domain: {length: pi}\nhistory: {u: exp(-age), v: 2 + cos(x)}");
    assert_meets_tolerances("--until 2 --field --series 4 --points 5", "u", survivors, 0);
    assert_meets_tolerances("--until 1.1 --field --along age --series 2 --points 7 --oldest 3", "u",
                            mean_density, 0.1);
}

/* A cohort exp(-40 (age - 2 - cos x)^2) has the same total everywhere, until mortality sorts it. */
static double sorted_by_age(double t, double x) {
    return sqrt(M_PI / 40) * exp(t * t / 160 - t * (2 + cos(x)) - t * t / 2);
}

static void the_grid_holds_the_density_at_every_age(void **state UNUSED) {
    write_model("ages: {u: {mortality: age, birth: 0}}\ndomain: {length: pi}\n"
                "history: {u: exp(-40*(age - 2 - cos(x))^2)}");
    const Table *table =
        run("simulate model.yaml --until 2 --field --series 1 --points 5 --tolerance 1e-4");
    assert_true(worst_error(table, "u", sorted_by_age, 0) < 1e-4);
}

/* At rest with mortality sqrt(age), the total is (2/3)^(1/3) Gamma(2/3). */
static void mortality_may_be_singular_at_birth(void **state UNUSED) {
    write_model("ages: {u: {mortality: sqrt(age), birth: 1}}\nhistory: {u: exp(-2/3*age^1.5)}");
    assert_close(number_at(run("simulate model.yaml --until 5 --series 1"), 1, "u"),
                 cbrt(2.0 / 3) * tgamma(2.0 / 3), 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_order_in_time_is_nine_inside_steps_and_higher_at_their_ends),
        TEST(delays_and_diffusion_keep_that_order),
        TEST(the_error_in_space_falls_geometrically),
        TEST(harmonics_cannot_hide_between_the_cells),
        TEST(kinks_cost_no_accuracy),
        TEST(delays_may_be_zero_or_shorter_than_a_step),
        TEST(an_invasion_front_has_no_false_outbreak_ahead),
        TEST(cross_diffusion_may_drive_a_species_that_does_not_diffuse),
        TEST(diffusion_may_depend_on_the_state),
        TEST(stiff_reactions_take_long_steps),
        TEST(scales_make_no_difference),
        TEST(a_population_recovers_from_a_deep_dip),
        TEST(a_variable_may_rise_from_exactly_nothing),
        TEST(kernels_average_as_they_should),
        TEST(a_kernel_keeps_the_tail_of_a_front),
        TEST(a_narrow_kernel_gives_the_same_as_a_band_and_in_full),
        TEST(a_growing_pattern_is_not_seeded_by_aliasing),
        TEST(ages_agree_with_their_reduction),
        TEST(ages_in_space_agree_with_their_reduction),
        TEST(mortality_may_depend_on_age_and_on_a_diffusing_species),
        TEST(the_density_follows_the_characteristics),
        TEST(the_grid_holds_the_density_at_every_age),
        TEST(mortality_may_be_singular_at_birth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
