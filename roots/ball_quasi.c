#include "roots/ball_quasi.h"

#include "core/ball_hull.h"

static BallQuasi like(Arena *arena, const BallQuasi *f) {
    BallQuasi result = *f;
    result.coefficients = ball_reals(arena, f->term_count * (f->degree + 1));
    return result;
}

BallQuasi ball_quasi_of_mode(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, int mode,
                             slong bits) {
    const BallQuasi f = like(arena, &(BallQuasi){shape->term_count, shape->degree, NULL,
                                                 numbers + shape->monomial_count, bits});
    arb_ptr weight = ball_reals(arena, 1);
    for (int k = 0; k < shape->monomial_count; k++) {
        const Monomial monomial = shape->monomials[k];
        arb_ui_pow_ui(weight, (ulong)mode, 2 * (ulong)monomial.weight_power, bits);
        arb_addmul(ball_quasi_term(&f, monomial.term) + monomial.lambda_power, numbers + k, weight,
                   bits);
    }
    return f;
}

BallQuasi ball_quasi_derivative(Arena *arena, const BallQuasi *f) {
    const BallQuasi slope = like(arena, f);
    for (int k = 0; k < f->term_count; k++) {
        arb_ptr to = ball_quasi_term(&slope, k), from = ball_quasi_term(f, k);
        for (int a = 0; a <= f->degree; a++) {
            if (a < f->degree)
                arb_mul_si(to + a, from + a + 1, a + 1, f->bits);
            arb_submul(to + a, from + a, f->delays + k, f->bits);
        }
    }
    return slope;
}

BallQuasi ball_quasi_drift(Arena *arena, const BallQuasi *f, const BallQuasi *rates) {
    const BallQuasi drift = like(arena, f);
    _arb_vec_set(drift.coefficients, rates->coefficients, f->term_count * (f->degree + 1));
    for (int k = 1; k < f->term_count; k++)
        for (int a = 1; a <= f->degree; a++)
            arb_submul(ball_quasi_term(&drift, k) + a, ball_quasi_term(f, k) + a - 1,
                       rates->delays + k, f->bits);
    return drift;
}

arb_ptr ball_quasi_shift(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, double gamma,
                         slong bits, QuasiShape *shifted) {
    *shifted = (QuasiShape){NULL, 0, shape->term_count, shape->degree};
    arb_ptr result =
        ball_reals(arena, shape->monomial_count * (shape->degree + 1) + shape->term_count);
    arb_ptr shift = ball_reals(arena, 2), part = shift + 1;
    arb_srcptr delays = numbers + shape->monomial_count;
    arb_set_d(shift, gamma);
    for (int k = 0; k < shape->monomial_count; k++) {
        const Monomial old = shape->monomials[k];
        arb_mul(part, shift, delays + old.term, bits);
        arb_neg(part, part);
        arb_exp(part, part, bits);
        arb_mul(part, part, numbers + k, bits);
        for (int a = old.lambda_power; a >= 0; a--) {
            arb_set(result + shifted->monomial_count, part);
            *APPEND(arena, shifted->monomials, shifted->monomial_count) =
                (Monomial){old.term, a, old.weight_power};
            arb_mul(part, part, shift, bits);
            arb_mul_si(part, part, a, bits);
            arb_div_si(part, part, old.lambda_power - a + 1, bits);
        }
    }
    _arb_vec_set(result + shifted->monomial_count, delays, shape->term_count);
    return result;
}

void ball_polynomial_on_axis(acb_ptr value, arb_srcptr coefficients, int degree, arb_srcptr omega,
                             slong bits) {
    arb_ptr re = acb_realref(value), im = acb_imagref(value);
    acb_set_arb(value, coefficients + degree);
    for (int a = degree - 1; a >= 0; a--) {
        arb_swap(re, im);
        arb_mul(im, im, omega, bits);
        arb_mul(re, re, omega, bits);
        arb_sub(re, coefficients + a, re, bits);
    }
}

void ball_quasi_evaluate(acb_ptr value, const BallQuasi *f, acb_srcptr lambda) {
    acb_t term, factor;
    acb_init(term);
    acb_init(factor);
    acb_zero(value);
    for (int k = 0; k < f->term_count; k++) {
        acb_zero(term);
        for (int a = f->degree; a >= 0; a--) {
            acb_mul(term, term, lambda, f->bits);
            acb_add_arb(term, term, ball_quasi_term(f, k) + a, f->bits);
        }
        acb_mul_arb(factor, lambda, f->delays + k, f->bits);
        acb_neg(factor, factor);
        acb_exp(factor, factor, f->bits);
        acb_addmul(value, term, factor, f->bits);
    }
    acb_clear(term);
    acb_clear(factor);
}

/* An upper bound of the sum of |coefficient| radius^(power - degree) below the leading one. */
static double lower_terms(const BallQuasi *f, double radius) {
    Interval sum = interval_point(0);
    for (int a = 0; a < f->degree; a++) {
        for (int k = 0; k < f->term_count; k++)
            sum = hull_add(sum, (Interval){0, ball_size(ball_quasi_term(f, k) + a)});
        sum = hull_divide(sum, interval_point(radius));
    }
    return sum.high;
}

double ball_quasi_radius(const BallQuasi *f) {
    if (!balls_finite(f->coefficients, f->term_count * (f->degree + 1)))
        return INFINITY;
    double radius = 1.0307; /* so that no round frequency falls on a cut */
    while (radius < 1e100 && !(lower_terms(f, radius) < 0.9))
        radius *= 2;
    while (radius > 1e-100 && lower_terms(f, radius / 2) < 0.9)
        radius /= 2;
    return radius < 1e100 ? radius : INFINITY;
}
