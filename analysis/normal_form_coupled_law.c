/* From c1 and q of coupled modes to the numbers of a table. */
#include "analysis/normal_form_coupled.h"

#include "core/dense.h"

enum { BITS = 64, SAMPLES_BY_FUNCTION = 4, SECTIONS = 40 };

/* `room` holds two numbers for each function. */
static double height_at(const CoupledForm *form, int state, double x, double *room) {
    const int count = form->basis->count;
    double complex sum = 0;
    cosine_basis_at(form->basis, x, room, room + count);
    for (int m = 0; m < count; m++)
        sum += room[m] * form->q[state * count + m];
    return modulus(sum);
}

/* The largest |q| of one state: every sampled summit near the highest is climbed. */
static double highest(Arena *scratch, const CoupledForm *form, int state) {
    const int last = SAMPLES_BY_FUNCTION * form->basis->count;
    double *room = NEW(scratch, double, 2 * form->basis->count);
    double *heights = NEW(scratch, double, last + 3) + 1, top = 0;
    for (int j = 0; j <= last; j++)
        top = greater(top, heights[j] = height_at(form, state, (double)j / last, room));
    for (int j = 0; j <= last; j++) {
        if (heights[j] <= 0.9 * top || heights[j] < greater(heights[j - 1], heights[j + 1]))
            continue;
        Interval range = {greater(0, (j - 1.0) / last), lesser(1, (j + 1.0) / last)};
        for (int section = 0; section < SECTIONS; section++) {
            const double step = 0.45 * interval_width(range);
            const double left = height_at(form, state, range.low + step, room);
            const double right = height_at(form, state, range.high - step, room);
            range = left < right ? (Interval){range.low + step, range.high}
                                 : (Interval){range.low, range.high - step};
            top = greater(top, greater(left, right));
        }
    }
    return top;
}

/* Errors are found by moving each of Re and Im of c1 and of the speed in turn. */
void coupled_form_numbers(Arena *scratch, const CoupledForm *form, double omega,
                          double complex speed, double speed_error, int count, Estimate *numbers) {
    const int variables = count > FORM_AMPLITUDES ? count - FORM_AMPLITUDES : 0;
    mpc_ptr pair = mp_complexes(scratch, 2, BITS);
    mpfr_ptr values = mp_reals(scratch, count + 1, BITS), frequency = values + count;
    const NormalForm exact = {form->outcome, pair, 0, pair + 1, mp_reals(scratch, variables, BITS)};
    mpfr_set_d(frequency, omega, MPFR_RNDN);
    for (int i = 0; i < variables && form->outcome == FORM_FOUND; i++)
        mpfr_set_d(exact.peaks + i, 2 * highest(scratch, form, i), MPFR_RNDN);
    for (int trial = 0; trial <= 4; trial++) {
        mpc_set_d_d(exact.c1, creal(form->c1) + (trial == 1) * form->error,
                    cimag(form->c1) + (trial == 2) * form->error, MPC_RNDNN);
        mpc_set_d_d(exact.speed, creal(speed) + (trial == 3) * speed_error,
                    cimag(speed) + (trial == 4) * speed_error, MPC_RNDNN);
        normal_form_numbers(scratch, &exact, count, frequency, values);
        for (int k = 0; k < count; k++) {
            const double value = mp_double(values + k);
            if (trial == 0)
                numbers[k] = (Estimate){value, 0};
            numbers[k].error += fabs(value - numbers[k].value);
        }
    }
    for (int k = FORM_MU2; k < count && creal(form->c1) == 0; k++)
        numbers[k].value = NAN;
}
