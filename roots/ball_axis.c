#include "roots/ball_axis.h"

AxisMode axis_mode_new(Arena *arena, const QuasiShape *shape, int zero_roots, int mode,
                       arb_srcptr centre, arb_srcptr numbers, arb_srcptr rates, arb_srcptr offsets,
                       slong bits) {
    AxisMode m = {.centre = ball_quasi_of_mode(arena, shape, centre, mode, bits),
                  .over = ball_quasi_of_mode(arena, shape, numbers, mode, bits),
                  .rates = ball_quasi_of_mode(arena, shape, rates, mode, bits),
                  .offsets = offsets};
    BallQuasi undelayed = m.over;
    undelayed.delays = ball_reals(arena, shape->term_count);
    m.polynomial_slope = ball_quasi_derivative(arena, &undelayed);
    m.reduced_centre = m.centre;
    m.reduced = m.over;
    m.reduced_slope = m.slope = ball_quasi_derivative(arena, &m.over);
    m.reduced_drift = m.drift = ball_quasi_drift(arena, &m.over, &m.rates);
    for (int k = 0; k < zero_roots; k++) {
        m.reduced_centre = ball_quasi_derivative(arena, &m.reduced_centre);
        m.reduced = m.reduced_slope;
        m.reduced_slope = ball_quasi_derivative(arena, &m.reduced_slope);
        m.reduced_drift = ball_quasi_derivative(arena, &m.reduced_drift);
    }
    return m;
}

/* A function on a box: its value at the centre, and its derivatives on the whole. */
enum { VALUE, BY_OMEGA, BY_S, FORM_LENGTH };

/* Re(conj(a) b) and Im(conj(a) b) */
static void dot(arb_ptr result, acb_srcptr a, acb_srcptr b, slong bits) {
    arb_mul(result, acb_realref(a), acb_realref(b), bits);
    arb_addmul(result, acb_imagref(a), acb_imagref(b), bits);
}

static void cross(arb_ptr result, acb_srcptr a, acb_srcptr b, slong bits) {
    arb_mul(result, acb_realref(a), acb_imagref(b), bits);
    arb_submul(result, acb_imagref(a), acb_realref(b), bits);
}

/* The sign of a real form, which it overwrites; `offsets` are those of omega. */
static int form_sign(arb_ptr form, const AxisMode *mode, arb_srcptr offsets) {
    arb_addmul(form + VALUE, form + BY_OMEGA, offsets, mode->over.bits);
    arb_addmul(form + VALUE, form + BY_S, mode->offsets, mode->over.bits);
    return ball_sign(form + VALUE);
}

/* The form of |p| from that of p, which is followed by room for a number. d|p| = Re(conj(p) dp) /
   |p|, and where p may vanish, |d|p|| <= |dp|. */
static void modulus_form(arb_ptr form, acb_ptr p, const AxisMode *mode, arb_srcptr offsets,
                         arb_ptr spare) {
    const slong bits = 32;
    acb_ptr over = p + FORM_LENGTH;
    arb_ptr size = spare, bound = spare + 1;
    acb_abs(form + VALUE, p + VALUE, mode->over.bits);
    acb_set_round(over, p + VALUE, bits);
    acb_addmul_arb(over, p + BY_OMEGA, offsets, bits);
    acb_addmul_arb(over, p + BY_S, mode->offsets, bits);
    acb_abs(size, over, bits);
    for (int k = BY_OMEGA; k <= BY_S; k++) {
        dot(form + k, over, p + k, bits);
        arb_div(form + k, form + k, size, bits);
        acb_get_mag(arb_radref(bound), p + k);
        ball_tighten(form + k, bound);
    }
}

bool axis_is_lopsided(Arena *arena, const AxisMode *mode, arb_srcptr omega) {
    const int terms = mode->over.term_count, degree = mode->over.degree;
    const slong bits = mode->over.bits;
    Arena *scratch = arena_open(arena);
    arb_ptr middle = ball_reals(scratch, 4 + FORM_LENGTH * terms), offsets = middle + 1;
    arb_ptr spare = middle + 2, forms = middle + 4, largest = forms;
    acb_ptr p = ball_complexes(scratch, FORM_LENGTH + 1);
    arb_get_mid_arb(middle, omega);
    ball_offsets(offsets, omega);
    for (int k = 0; k < terms; k++) {
        ball_polynomial_on_axis(p + VALUE, ball_quasi_term(&mode->centre, k), degree, middle, bits);
        ball_polynomial_on_axis(p + BY_OMEGA, ball_quasi_term(&mode->polynomial_slope, k),
                                degree - 1, omega, bits);
        acb_mul_onei(p + BY_OMEGA, p + BY_OMEGA);
        ball_polynomial_on_axis(p + BY_S, ball_quasi_term(&mode->rates, k), degree - 1, omega,
                                bits);
        arb_ptr form = forms + FORM_LENGTH * k;
        modulus_form(form, p, mode, offsets, spare);
        if (arf_cmp(arb_midref(form), arb_midref(largest)) > 0)
            largest = form;
    }
    for (arb_ptr form = forms; form < forms + FORM_LENGTH * terms; form += FORM_LENGTH)
        if (form != largest)
            _arb_vec_sub(largest, largest, form, FORM_LENGTH, bits);
    const bool lopsided = form_sign(largest, mode, offsets) > 0;
    arena_close(scratch);
    return lopsided;
}

/* G(0) is real, and d Im G / d omega = Re G'. */
bool axis_is_clear_near_zero(Arena *arena, const AxisMode *mode, arb_srcptr omega) {
    Arena *scratch = arena_open(arena);
    acb_ptr lambda = ball_complexes(scratch, 2), value = lambda + 1;
    arb_set(acb_imagref(lambda), omega);
    ball_quasi_evaluate(value, &mode->reduced_slope, lambda);
    bool clear = ball_sign(acb_realref(value));
    if (!clear) {
        ball_quasi_evaluate(value, &mode->reduced, lambda);
        clear = ball_sign(acb_realref(value));
    }
    arena_close(scratch);
    return clear;
}

static double complex_size(acb_srcptr z) {
    return hypot(ball_size(acb_realref(z)), ball_size(acb_imagref(z)));
}

/* F has no zero if its component along some direction has none. The best directions are that of
   its value, and those across its two derivatives. */
static bool is_off_zero(acb_srcptr f, const AxisMode *mode, arb_srcptr offsets, acb_ptr direction,
                        arb_ptr form) {
    for (int along = VALUE; along <= BY_S; along++) {
        acb_get_mid(direction, f + along);
        for (int k = VALUE; k <= BY_S; k++)
            (along == VALUE ? dot : cross)(form + k, direction, f + k, mode->over.bits);
        if (form_sign(form, mode, offsets))
            return true;
    }
    return false;
}

AxisVerdict axis_test(Arena *arena, const AxisMode *mode, arb_srcptr omega) {
    const slong bits = mode->over.bits;
    Arena *scratch = arena_open(arena);
    acb_ptr f = ball_complexes(scratch, FORM_LENGTH + 1), lambda = f + FORM_LENGTH;
    arb_ptr form = ball_reals(scratch, FORM_LENGTH + 1), offsets = form + FORM_LENGTH;
    ball_offsets(offsets, omega);
    arb_set(acb_imagref(lambda), omega);
    ball_quasi_evaluate(f + BY_OMEGA, &mode->slope, lambda);
    acb_mul_onei(f + BY_OMEGA, f + BY_OMEGA);
    ball_quasi_evaluate(f + BY_S, &mode->drift, lambda);
    acb_get_mid(lambda, lambda);
    ball_quasi_evaluate(f + VALUE, &mode->centre, lambda);
    AxisVerdict verdict = {.excluded = is_off_zero(f, mode, offsets, lambda, form),
                           .by_omega = complex_size(f + BY_OMEGA) * ball_size(offsets),
                           .by_s = complex_size(f + BY_S) * ball_size(mode->offsets)};
    if (!verdict.excluded) {
        cross(form + VALUE, f + BY_OMEGA, f + BY_S, bits);
        cross(form + BY_OMEGA, f + VALUE, f + BY_S, bits);
        cross(form + BY_S, f + VALUE, f + BY_OMEGA, bits);
        const double area = 1.1 * fabs(ball_middle(form + VALUE));
        verdict.one_to_one = ball_sign(form + VALUE);
        verdict.likely = fabs(ball_middle(form + BY_OMEGA)) <= area * ball_size(offsets) &&
                         fabs(ball_middle(form + BY_S)) <= area * ball_size(mode->offsets);
    }
    arena_close(scratch);
    return verdict;
}
