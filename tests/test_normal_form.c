#include "tests/support.h"

#include "core/mp.h"

#include <math.h>

/* A rotation with linear growth mu, and further terms in each equation. */
static void write_planar(const char *f, const char *g) {
    write_model("parameters: {mu: 0}\n"
                "equations:\n  x: mu*x - 2*y + %s\n  y: 2*x + mu*y + %s\n"
                "bounds: {x: [-0.01, 0.01], y: [-0.01, 0.01]}\n",
                f, g);
}

static void wright_has_its_classical_law(void **state UNUSED) {
    const Table *table = run("hopf wright --vary alpha=1:2 --normal-form");
    const double shape = 3 * M_PI - 2;
    assert_close(number_at(table, 0, "l1"), -shape / (10 + 2.5 * M_PI * M_PI), 1e-14);
    assert_close(number_at(table, 0, "y_amplitude"), sqrt(40 / shape), 1e-14);
    assert_close(number_at(table, 0, "T_2"), 0.4 / M_PI, 1e-14);
    assert_close(number_at(table, 0, "period_slope"), 16 / (M_PI * shape), 1e-14);
    assert_string_equal(text_at(table, 0, "side"), "above");
    assert_string_equal(text_at(table, 0, "criticality"), "supercritical");
}

static void sixty_digits_are_right(void **state UNUSED) {
    mpfr_ptr pi = mp_reals(context->arena, 2, 400), l1 = pi + 1;
    mpfr_const_pi(pi, MPFR_RNDN);
    mpfr_mul_si(l1, pi, -6, MPFR_RNDN);
    mpfr_add_ui(l1, l1, 4, MPFR_RNDN);
    mpfr_sqr(pi, pi, MPFR_RNDN);
    mpfr_add_ui(pi, pi, 4, MPFR_RNDN);
    mpfr_div(l1, l1, pi, MPFR_RNDN);
    mpfr_div_ui(l1, l1, 5, MPFR_RNDN);
    char expected[80];
    mpfr_snprintf(expected, sizeof expected, "%.60RNf", l1);
    assert_string_equal(text_at(run("hopf wright --vary alpha=1:2 --digits 60"), 0, "l1"),
                        expected);
}

/* Hutchinson's equation is Wright's in other units: l1 goes with 1/K^2, whatever the time unit. */
static void hutchinson_scales_like_wright(void **state UNUSED) {
    write_model("parameters: {tau: 1}\nequations: {u: 1e-3*u*(1 - u(t - tau)/1e6)}\n");
    const Table *table = run("hopf model.yaml --vary tau=0:2000 --normal-form");
    const double shape = 3 * M_PI - 2;
    assert_close(number_at(table, 0, "l1"), -1e-12 * shape / (10 + 2.5 * M_PI * M_PI), 1e-14);
    assert_close(number_at(table, 0, "u_amplitude"), 1e6 * sqrt(40e-3 / shape), 1e-14);
    assert_close(number_at(table, 0, "period_slope"), 4 + 8 / shape, 1e-14);
}

/* r' = a r^3 by the formula of Guckenheimer and Holmes, and r^2 = 2 |z|^2. */
static void the_planar_formula_holds(void **state UNUSED) {
    uint64_t seed = 6;
    for (int trial = 0; trial < 6; trial++) {
        double c[2][7];
        const char *terms[2];
        for (int i = 0; i < 2; i++) {
            for (int k = 0; k < 7; k++)
                c[i][k] = rint(random_between(&seed, -9, 9));
            terms[i] = text_format(context->arena,
                                   "(%g)*x^2/2 + (%g)*x*y + (%g)*y^2/2 + (%g)*x^3/6 + "
                                   "(%g)*x^2*y/2 + (%g)*x*y^2/2 + (%g)*y^3/6",
                                   c[i][0], c[i][1], c[i][2], c[i][3], c[i][4], c[i][5], c[i][6]);
        }
        write_planar(terms[0], terms[1]);
        const double *f = c[0], *g = c[1];
        const double a =
            (f[3] + f[5] + g[4] + g[6]) / 16 +
            (f[1] * (f[0] + f[2]) - g[1] * (g[0] + g[2]) - f[0] * g[0] + f[2] * g[2]) / 32;
        const Table *table = run("hopf model.yaml --vary mu=-0.3:0.4 --normal-form");
        assert_close(number_at(table, 0, "l1"), a, 1e-14);
        assert_close(number_at(table, 0, "x_amplitude"), 1 / sqrt(fabs(a)), 1e-14);
        assert_string_equal(text_at(table, 0, "side"), a < 0 ? "above" : "below");
    }
}

/* Mode 1 of a reaction-diffusion system, and its Galerkin system in 1, sqrt(2) cos x and
   cos 2x, which is exact to third order. The diffusion is crossed and depends on the state. */
static void a_mode_agrees_with_its_galerkin_system(void **state UNUSED) {
    write_model("parameters: {mu: 0}\ndomain: {length: pi}\n"
                "bounds: {u: [-0.01, 0.01], v: [-0.01, 0.01]}\nequations:\n"
                "  u: (1 + v)*lap(u) + lap(v)/2 + mu*u - 2*v(t - 0.1) + u^2 - u^3\n"
                "  v: lap(v) + 3*u + mu*v\n");
    const Table *field = run("hopf model.yaml --vary mu=0.3:1.5");
    assert_int_equal(field->row_count, 1);
    assert_string_equal(text_at(field, 0, "mode"), "1");
    const double l1 = number_at(field, 0, "l1");
    write_model("parameters: {mu: 0}\nequations:\n"
                "  u1: -u1 - v1/2 + mu*u1 - 2*v1(t - 0.1) - u1*(v0 + v2/2) - 2*v1*u2\n"
                "      + 2*u1*(u0 + u2/2) - 1.5*u1^3\n"
                "  v1: -v1 + 3*u1 + mu*v1\n"
                "  u0: mu*u0 - 2*v0(t - 0.1) - u1*v1 + u1^2\n  v0: 3*u0 + mu*v0\n"
                "  u2: -4*u2 - 2*v2 + mu*u2 - 2*v2(t - 0.1) - u1*v1 + u1^2\n"
                "  v2: -4*v2 + 3*u2 + mu*v2\n"
                "bounds: {u0: [-0.01, 0.01], v0: [-0.01, 0.01], u1: [-0.01, 0.01],\n"
                "         v1: [-0.01, 0.01], u2: [-0.01, 0.01], v2: [-0.01, 0.01]}\n");
    assert_close(number_at(run("hopf model.yaml --vary mu=0.3:1.5"), 0, "l1"), l1, 1e-14);
}

/* u^3 alone feeds no other mode, and the mean of 4 cos^4 is 3/2. */
static void a_diffusive_cubic_has_its_closed_form(void **state UNUSED) {
    write_model("parameters: {tau: 1}\ndomain: {length: pi}\nbounds: {u: [-0.1, 0.1]}\n"
                "equations: {u: 0.6*lap(u) - u(t - tau) - u^3}\n");
    const Table *table = run("hopf model.yaml --vary tau=2:3 --normal-form");
    const double tau = acos(-0.6) / 0.8;
    const double complex c1 = -4.5 / (1 + tau * (0.6 + 0.8 * I));
    assert_close(number_at(table, 0, "c1_re"), creal(c1), 1e-14);
    assert_close(number_at(table, 0, "c1_im"), cimag(c1), 1e-14);
    assert_close(number_at(table, 0, "u_amplitude"), sqrt(8 / number_at(table, 0, "mu_2")), 1e-14);
}

/* A mortality that depends on the state adds a hidden state M, its integral over the juvenile
   stage, and a root at 0. Written out by hand, a slow pull towards M's value at rest
   moves that root away and changes the cycle by no more than its own size. */
static void hidden_states_leave_no_trace(void **state UNUSED) {
    write_model("parameters: {tau: 1}\nfunctions: {m: 0.2 + total(u) + total(u)^2, n: total(u)}\n"
                "ages:\n  u: {mortality: m, birth: '3*exp(-8*n(t - tau))*total(u, 1)'}\n");
    const Table *aged = run("hopf model.yaml --vary tau=0:6 --normal-form");
    const double l1 = number_at(aged, 0, "l1"), slope = number_at(aged, 0, "period_slope");
    const double amplitude = number_at(aged, 0, "u_amplitude");
    write_model("parameters: {tau: 1}\nfunctions: {m: 0.2 + u + u^2, b: 3*exp(-8*u(t - tau))*a}\n"
                "equations:\n  u: b - m*u\n  a: b(t - 1)*exp(-M) - m*a\n"
                "  M: m - m(t - 1) + 1e-6*(m - M)\n"
                "bounds: {u: [0.01, 1], a: [0.01, 1], M: [0.01, 2]}\n");
    const Table *plain = run("hopf model.yaml --vary tau=0:6 --normal-form");
    const double share = number_at(plain, 0, "u_amplitude") / 2 * sqrt(number_at(plain, 0, "mu_2"));
    assert_close(number_at(plain, 0, "u_amplitude"), amplitude, 1e-5);
    assert_close(number_at(plain, 0, "period_slope"), slope, 1e-5);
    assert_close(number_at(plain, 0, "l1") / (share * share), l1, 1e-5);
}

static void check_against_run(const char *model, const char *variable, double to, double step,
                              const char *options) {
    const Table *hopf = run("hopf %s --vary tau=0:%g --normal-form", model, to);
    const double tau = number_at(hopf, 0, "tau"), period = number_at(hopf, 0, "period");
    const double slope = number_at(hopf, 0, "period_slope");
    const double amplitude =
        number_at(hopf, 0, text_format(context->arena, "%s_amplitude", variable));
    const Table *cycle = run("simulate %s --set tau=%.12g %s", model, tau + step, options);
    const double high = number_at(cycle, 0, text_format(context->arena, "%s_max", variable));
    const double low = number_at(cycle, 0, text_format(context->arena, "%s_min", variable));
    assert_close((high - low) / 2, amplitude * sqrt(step), 0.01);
    assert_close(number_at(cycle, 0, "period") - period, slope * step, 0.02);
}

static void small_cycles_obey_the_law(void **state UNUSED) {
    check_against_run("fear", "v", 1, 0.005,
                      "--until 40000 --history u=1.01*eq(u) --history v=eq(v)");
    write_model("parameters: {tau: 1}\nfunctions: {m: 0.2 + total(u), n: total(u)}\n"
                "ages:\n  u: {mortality: m, birth: '3*exp(-8*n(t - tau))*total(u, 1)'}\n");
    check_against_run("model.yaml", "u", 6, 0.05, "--until 12000");
}

static void a_centre_and_a_linear_model_are_degenerate(void **state UNUSED) {
    const char *const terms[][2] = {{"0", "0"}, {"pi*x*y", "sqrt(2)*x^2 + y^2/3"}};
    for (int k = 0; k < LENGTH(terms); k++) {
        write_planar(terms[k][0], terms[k][1]);
        const Table *table = run("hopf model.yaml --vary mu=-0.3:0.4 --normal-form");
        assert_string_equal(text_at(table, 0, "l1"), "0");
        assert_string_equal(text_at(table, 0, "criticality"), "degenerate");
        assert_string_equal(text_at(table, 0, "side"), "");
        assert_string_equal(text_at(table, 0, "x_amplitude"), "");
    }
    write_planar("pi*x*y + 1e-40*x^3", "x^2");
    assert_close(number_at(run("hopf model.yaml --vary mu=-0.3:0.4"), 0, "l1"), 3.75e-41, 1e-14);
}

static void expect_no_l1(const char *reason) {
    const Table *table = run("hopf model.yaml --vary mu=-0.3:0.4");
    assert_true(table->row_count > 0);
    assert_string_equal(text_at(table, 0, "l1"), "");
    assert_string_equal(text_at(table, 0, "criticality"), "");
    assert_contains(messages(), reason);
}

static void write_two_rotations(const char *growth, int frequency) {
    write_model("parameters: {mu: 0}\nequations:\n  x: mu*x - y + x*v\n  y: x + mu*y\n"
                "  v: %s*v - %d*w + x^2\n  w: %d*v + %s*w\nbounds: {x: [-0.01, 0.01], "
                "y: [-0.01, 0.01], v: [-0.01, 0.01], w: [-0.01, 0.01]}\n",
                growth, frequency, frequency, growth);
}

static void no_number_is_made_up(void **state UNUSED) {
    write_planar("x*abs(x)", "0");
    expect_no_l1("no third derivative");
    write_two_rotations("mu", 1);
    expect_no_l1("not simple");
    write_two_rotations("(-2*mu)", 2);
    attempt("hopf model.yaml --vary mu=-0.3:0.4");
    assert_contains(messages(), "1:2 resonance");
    /* The determinant of mode 2 vanishes where the trace of mode 1 does. */
    write_model("parameters: {mu: 0}\ndomain: {length: pi}\nequations:\n"
                "  u: lap(u) + (14 + mu)*u - 100*v + u^2\n  v: 4*lap(v) + 2.5*u - 9*v\n"
                "bounds: {u: [-0.01, 0.01], v: [-0.01, 0.01]}\n");
    expect_no_l1("zero-Hopf");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(wright_has_its_classical_law),
        TEST(sixty_digits_are_right),
        TEST(hutchinson_scales_like_wright),
        TEST(the_planar_formula_holds),
        TEST(a_mode_agrees_with_its_galerkin_system),
        TEST(a_diffusive_cubic_has_its_closed_form),
        TEST(hidden_states_leave_no_trace),
        TEST(small_cycles_obey_the_law),
        TEST(a_centre_and_a_linear_model_are_degenerate),
        TEST(no_number_is_made_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
