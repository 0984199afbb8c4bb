#include "roots/polynomial.h"

#include "core/limits.h"
#include "roots/eigenvalues.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 100 };

static bool find_all_roots(const double *coefficients, int degree, double complex *roots) {
    if (degree == 1) {
        *roots = -coefficients[0] / coefficients[1];
        return true;
    }
    if (degree == 2)
        return gsl_poly_complex_solve_quadratic(coefficients[2], coefficients[1], coefficients[0],
                                                (gsl_complex *)roots,
                                                (gsl_complex *)roots + 1) == 2;
    double companion[degree][degree];
    memset(companion, 0, sizeof companion);
    for (int k = 0; k < degree; k++) {
        companion[k][0] = -coefficients[degree - 1 - k] / coefficients[degree];
        if (k > 0)
            companion[k - 1][k] = 1;
    }
    return eigenvalues_in_place(degree, companion[0], roots);
}

int polynomial_positive_roots(const double *coefficients, int degree, double *roots) {
    double complex all[2 * LIMIT_VARIABLES + 1];
    while (degree > 0 && coefficients[degree] == 0)
        degree--;
    for (; degree > 0 && coefficients[0] == 0; degree--)
        coefficients++;
    for (int k = 0; k <= degree; k++)
        if (!isfinite(coefficients[k]))
            return -1;
    if (degree > 0 && !find_all_roots(coefficients, degree, all))
        return -1;
    int count = 0;
    for (int k = 0; k < degree; k++) {
        if (cimag(all[k]) != 0 || creal(all[k]) <= 0)
            continue;
        int at = count++;
        for (; at > 0 && roots[at - 1] < creal(all[k]); at--)
            roots[at] = roots[at - 1];
        roots[at] = creal(all[k]);
    }
    return count;
}

double polynomial_value(const double *coefficients, int degree, double x, double *size) {
    *size = 0;
    for (int k = degree; k >= 0; k--)
        *size = *size * fabs(x) + fabs(coefficients[k]);
    return gsl_poly_eval(coefficients, degree + 1, x);
}

double complex polynomial_complex_value(const double *coefficients, int degree, double complex z) {
    double complex value = 0;
    for (int k = degree; k >= 0; k--)
        value = value * z + coefficients[k];
    return value;
}

void mp_polynomial_value(mpfr_ptr value, mpfr_srcptr coefficients, int degree, int order,
                         mpfr_srcptr x, mpfr_ptr spare) {
    mpfr_set_zero(value, 1);
    for (int k = degree; k >= order; k--) {
        long factor = 1;
        for (int j = 0; j < order; j++)
            factor *= k - j;
        mpfr_mul_si(spare, coefficients + k, factor, MPFR_RNDN);
        mpfr_fma(value, value, x, spare, MPFR_RNDN);
    }
}

void mp_polynomial_complex_value(mpc_ptr value, mpfr_srcptr coefficients, int degree,
                                 mpc_srcptr z) {
    mpc_set_ui(value, 0, MPC_RNDNN);
    for (int k = degree; k >= 0; k--) {
        mpc_mul(value, value, z, MPC_RNDNN);
        mpc_add_fr(value, value, coefficients + k, MPC_RNDNN);
    }
}

bool mp_polynomial_refine(Arena *scratch, mpfr_srcptr coefficients, int degree, int order,
                          mpfr_ptr x) {
    const mpfr_prec_t bits = mpfr_get_prec(x);
    mpfr_ptr step = mp_reals(scratch, 3, bits), slope = step + 1, spare = step + 2;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        mp_polynomial_value(step, coefficients, degree, order, x, spare);
        mp_polynomial_value(slope, coefficients, degree, order + 1, x, spare);
        mpfr_div(step, step, slope, MPFR_RNDN);
        mpfr_sub(x, x, step, MPFR_RNDN);
        if (!mpfr_number_p(x) || mp_magnitude(step) < mp_magnitude(x) - bits / 2 - 4)
            return mpfr_number_p(x);
    }
    return false;
}
