/* switching_find_bands: the zeros of F in z = omega^2. Those of each derivative lie between the
   zeros of the next, so none is missed, and a multiple zero shows as a turning point with F = 0. */
#include "curves/switching.h"

#include "core/digits.h"
#include "roots/polynomial.h"

typedef struct {
    Computation computation;
    const TwoDelayEquation *equation;
    bool *degenerate; /* by band */
    /* For one run: */
    mpfr_ptr coefficients, f, spare;
    int degree; /* of F */
    mpfr_prec_t bits;
} BandFinder;

enum { VALUE, SLOPE, TERM, LOW, HIGH, SPARE_COUNT };

static int sign_at(const BandFinder *finder, int order, mpfr_srcptr z) {
    mp_polynomial_value(finder->spare + VALUE, finder->f, finder->degree, order, z,
                        finder->spare + TERM);
    return mpfr_sgn(finder->spare + VALUE);
}

/* Newton's method, kept inside ends[0] to ends[1] by bisection. */
static void solve_between(const BandFinder *finder, int order, mpfr_srcptr ends, mpfr_ptr z) {
    mpfr_ptr spare = finder->spare, step = spare + VALUE;
    const int at_low = sign_at(finder, order, ends);
    mpfr_set(spare + LOW, ends, MPFR_RNDN);
    mpfr_set(spare + HIGH, ends + 1, MPFR_RNDN);
    mpfr_set(z, ends, MPFR_RNDN);
    for (long iteration = 0; iteration < 8 * finder->bits; iteration++) {
        if (!mpfr_greater_p(z, spare + LOW) || !mpfr_less_p(z, spare + HIGH)) {
            mpfr_add(z, spare + LOW, spare + HIGH, MPFR_RNDN);
            mpfr_div_2ui(z, z, 1, MPFR_RNDN);
        }
        const int sign = sign_at(finder, order, z);
        mpfr_set(spare + (sign == at_low ? LOW : HIGH), z, MPFR_RNDN);
        mpfr_sub(spare + TERM, spare + HIGH, spare + LOW, MPFR_RNDN);
        const long least = mp_magnitude(z) - 7 * finder->bits / 8;
        if (sign == 0 || mp_magnitude(spare + TERM) < least)
            return;
        mp_polynomial_value(spare + SLOPE, finder->f, finder->degree, order + 1, z, spare + TERM);
        mpfr_div(step, step, spare + SLOPE, MPFR_RNDN);
        mpfr_sub(z, z, step, MPFR_RNDN);
        if (mp_magnitude(step) < least)
            return;
    }
}

/* 0, the places where F' changes sign, and a bound on all zeros. Returns how many. */
static int find_turning_points(const BandFinder *finder, Arena *scratch, mpfr_ptr *places) {
    long bound = -finder->bits;
    for (int k = 0; k < finder->degree; k++) {
        const long size = mp_magnitude(finder->f + k) / (finder->degree - k) + 3;
        bound = size > bound ? size : bound;
    }
    int count = 0;
    for (int order = finder->degree; order >= 1; order--) {
        mpfr_ptr next = mp_reals(scratch, finder->degree + 2, finder->bits);
        int found = 1;
        for (int k = 0; k + 1 < count; k++)
            if (sign_at(finder, order, *places + k) * sign_at(finder, order, *places + k + 1) < 0)
                solve_between(finder, order, *places + k, next + found++);
        mpfr_set_ui_2exp(next + found, 1, bound, MPFR_RNDN);
        *places = next;
        count = found + 1;
    }
    return count;
}

/* The sign of F, or 0 where it is mere rounding beside the fourth power of the largest term. */
static int clear_sign(const BandFinder *finder, mpfr_srcptr z) {
    const int width = finder->equation->degree + 1;
    long largest = -(1L << 24);
    for (int k = 0; k < SWITCHING_TERMS * width; k++) {
        if (mpfr_zero_p(finder->coefficients + k) || (mpfr_zero_p(z) && k % width > 0))
            continue;
        const long size = 4 * mp_magnitude(finder->coefficients + k) +
                          (k % width ? 2 * (k % width) * mp_magnitude(z) : 0);
        largest = size > largest ? size : largest;
    }
    const int sign = sign_at(finder, 0, z);
    return mp_magnitude(finder->spare + VALUE) < largest - 3 * finder->bits / 4 ? 0 : sign;
}

/* Fills pairs of ends in z, and returns how many ends. */
static int walk_signs(const BandFinder *finder, mpfr_srcptr places, int count, mpfr_ptr ends) {
    int found = 0, before = 1;
    for (int k = 0; k < count; k++) {
        const int sign = clear_sign(finder, places + k);
        if ((sign > 0) != (before > 0)) {
            if (k > 0 && sign * before < 0)
                solve_between(finder, 0, places + k - 1, ends + found);
            else
                mpfr_set(ends + found, places + k - (sign > 0), MPFR_RNDN);
            if (sign <= 0)
                finder->degenerate[found / 2] = false;
            found += mpfr_zero_p(ends + found) && sign > 0 ? -1 : 1;
        }
        if (sign == 0 && k > 0)
            finder->degenerate[found / 2] = true;
        before = sign;
    }
    return found;
}

static bool compute(Computation *computation, Arena *scratch, mpfr_prec_t bits, mpfr_ptr results) {
    BandFinder *finder = (BandFinder *)computation;
    const TwoDelayEquation *equation = finder->equation;
    finder->bits = 2 * bits;
    const Precise *precise = equilibrium_precise(scratch, equation->equilibrium, finder->bits + 64);
    finder->coefficients = mp_reals(scratch, equation->program->output_count, finder->bits);
    if (!precise || !precise_evaluate(precise, equation->program, finder->coefficients))
        return false;
    finder->f = finder->coefficients + switching_f_at(equation);
    finder->spare = mp_reals(scratch, SPARE_COUNT, finder->bits);
    mpfr_ptr places = NULL, ends = mp_reals(scratch, computation->count, finder->bits);
    const int count = find_turning_points(finder, scratch, &places);
    const int found = walk_signs(finder, places, count, ends);
    for (int k = 0; k < computation->count; k++)
        if (k < found)
            mpfr_sqrt(results + k, ends + k, MPFR_RNDN);
        else
            mpfr_set_nan(results + k);
    return true;
}

void switching_find_bands(const Query *query, TwoDelayEquation *equation) {
    Arena *arena = query->system->arena;
    const int most = 2 * equation->degree + 2;
    BandFinder finder = {
        {compute, most}, equation, NEW(arena, bool, most), .degree = 2 * equation->degree};
    Cell *cells = NEW(arena, Cell, most);
    if (equation->degree > 0 && !digits_confirm(arena, &finder.computation, query->digits, cells))
        context_undecided(query->system->context,
                          "the crossing set of mode %d could not be confirmed in higher precision, "
                          "and is left out",
                          equation->mode);
    for (int k = 0; k < most && cell_is_number(cells[k]); k += 2)
        *APPEND(arena, equation->bands, equation->band_count) =
            (CrossingBand){cells[k], cells[k + 1], finder.degenerate[k / 2]};
}
