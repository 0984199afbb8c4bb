#include "roots/mp_solve.h"

#include "core/limits.h"

#include <math.h>

enum { MOST_SECANT_STEPS = 80 };

typedef struct {
    int rows, columns;
    mpfr_ptr a, b, factor, term;
    int *row_of, *column_of; /* in the order of elimination */
} Elimination;

static mpfr_ptr entry(const Elimination *e, int i, int j) {
    return e->a + e->row_of[i] * e->columns + e->column_of[j];
}

static void swap_indices(int *order, int i, int j) {
    const int kept = order[i];
    order[i] = order[j];
    order[j] = kept;
}

static void equilibrate(const Elimination *e) {
    for (int i = 0; i < e->rows; i++) {
        mpfr_ptr row = e->a + i * e->columns;
        mpfr_srcptr largest = NULL;
        for (int j = 0; j < e->columns; j++)
            if (mpfr_regular_p(row + j) && (!largest || mpfr_cmpabs(row + j, largest) > 0))
                largest = row + j;
        const long shift = largest ? -mp_magnitude(largest) : 0;
        for (int j = 0; j < e->columns; j++)
            mpfr_mul_2si(row + j, row + j, shift, MPFR_RNDN);
        mpfr_mul_2si(e->b + i, e->b + i, shift, MPFR_RNDN);
    }
}

static void choose_pivot(const Elimination *e, int k) {
    int row = k, column = k;
    for (int i = k; i < e->rows; i++)
        for (int j = k; j < e->columns; j++)
            if (mpfr_cmpabs(entry(e, i, j), entry(e, row, column)) > 0) {
                row = i;
                column = j;
            }
    swap_indices(e->row_of, k, row);
    swap_indices(e->column_of, k, column);
}

static void subtract_product(mpfr_ptr from, mpfr_srcptr a, mpfr_srcptr b, mpfr_ptr term) {
    mpfr_mul(term, a, b, MPFR_RNDN);
    mpfr_sub(from, from, term, MPFR_RNDN);
}

static void eliminate_below(const Elimination *e, int k) {
    for (int i = k + 1; i < e->rows; i++) {
        if (mpfr_zero_p(entry(e, i, k)))
            continue;
        mpfr_div(e->factor, entry(e, i, k), entry(e, k, k), MPFR_RNDN);
        for (int j = k + 1; j < e->columns; j++)
            subtract_product(entry(e, i, j), e->factor, entry(e, k, j), e->term);
        subtract_product(e->b + e->row_of[i], e->factor, e->b + e->row_of[k], e->term);
    }
}

LinearOutcome mp_solve(Arena *scratch, int rows, int columns, mpfr_ptr a, mpfr_ptr b, mpfr_ptr x) {
    if (rows == 0) {
        for (int j = 0; j < columns; j++)
            mpfr_set_zero(x + j, 1);
        return (LinearOutcome){0, true};
    }
    const mpfr_prec_t bits = mpfr_get_prec(b);
    const long negligible = -(bits * 7) / 8;
    mpfr_ptr spare = mp_reals(scratch, 2, bits);
    const Elimination e = {
        rows, columns, a, b, spare, spare + 1, NEW(scratch, int, rows), NEW(scratch, int, columns)};
    for (int i = 0; i < rows; i++)
        e.row_of[i] = i;
    for (int j = 0; j < columns; j++) {
        e.column_of[j] = j;
        mpfr_set_zero(x + j, 1);
    }
    equilibrate(&e);
    LinearOutcome outcome = {0, true};
    for (; outcome.rank < rows && outcome.rank < columns; outcome.rank++) {
        choose_pivot(&e, outcome.rank);
        if (mp_magnitude(entry(&e, outcome.rank, outcome.rank)) < negligible)
            break;
        eliminate_below(&e, outcome.rank);
    }
    for (int i = outcome.rank; i < rows; i++)
        outcome.consistent = outcome.consistent && mp_magnitude(b + e.row_of[i]) < -(bits * 3) / 4;
    for (int k = outcome.rank - 1; k >= 0; k--) {
        mpfr_ptr sum = b + e.row_of[k];
        for (int j = k + 1; j < outcome.rank; j++)
            subtract_product(sum, entry(&e, k, j), x + e.column_of[j], e.term);
        mpfr_div(x + e.column_of[k], sum, entry(&e, k, k), MPFR_RNDN);
    }
    return outcome;
}

static bool is_zero(mpc_srcptr z) {
    return mpfr_zero_p(mpc_realref(z)) && mpfr_zero_p(mpc_imagref(z));
}

/* All the numbers share one arena and one precision, so they may trade their limbs. */
static void swap_lines(mpc_ptr a, int first, int second, int stride, int count) {
    for (int j = 0; first != second && j < count; j++)
        mpc_swap(a + first + j * stride, a + second + j * stride);
}

/* Gauss-Jordan elimination in place. */
bool mp_invert(int size, mpc_ptr a, mpc_ptr determinant, mpc_ptr spare) {
    mpc_ptr factor = spare, term = spare + 1;
    int pivots[LIMIT_CURVE_DIMENSION] = {0};
    if (determinant)
        mpc_set_ui(determinant, 1, MPC_RNDNN);
    for (int k = 0; k < size; k++) {
        int pivot = k;
        for (int i = k + 1; i < size; i++)
            if (mp_complex_magnitude(a + i * size + k) > mp_complex_magnitude(a + pivot * size + k))
                pivot = i;
        pivots[k] = pivot;
        swap_lines(a, k * size, pivot * size, 1, size);
        mpc_ptr row = a + k * size;
        if (determinant) {
            mpc_mul(determinant, determinant, row + k, MPC_RNDNN);
            mpc_mul_si(determinant, determinant, pivot == k ? 1 : -1, MPC_RNDNN);
        }
        if (is_zero(row + k))
            return false;
        mp_reciprocal(factor, row + k, mpc_realref(term));
        mpc_set_ui(row + k, 1, MPC_RNDNN);
        for (int j = 0; j < size; j++)
            mp_multiply(row + j, row + j, factor, term);
        for (int i = 0; i < size; i++) {
            if (i == k || is_zero(a + i * size + k))
                continue;
            mpc_set(factor, a + i * size + k, MPC_RNDNN);
            mpc_set_ui(a + i * size + k, 0, MPC_RNDNN);
            for (int j = 0; j < size; j++)
                mp_add_product(a + i * size + j, -1, factor, row + j, mpc_realref(term));
        }
    }
    for (int k = size - 1; k >= 0; k--)
        swap_lines(a, k, pivots[k], size, size);
    return true;
}

bool mp_secant(Arena *scratch, MpFunction *function, mpfr_ptr x, double offset, double scale,
               long bits) {
    mpfr_ptr value = mp_reals(scratch, 3, mpfr_get_prec(x)), before = value + 1, step = value + 2;
    const long tolerance = ilogb(scale) - bits;
    mpfr_set_d(step, offset, MPFR_RNDN);
    mpfr_add(x, x, step, MPFR_RNDN);
    if (!function->read(function, x, before))
        return false;
    for (int iteration = 0; iteration < MOST_SECANT_STEPS; iteration++) {
        mpfr_sub(x, x, step, MPFR_RNDN);
        const bool last = iteration > 0 && mp_magnitude(step) < tolerance;
        if (!function->read(function, x, value))
            return false;
        if (last || mpfr_zero_p(value))
            return true;
        mpfr_sub(before, before, value, MPFR_RNDN);
        mpfr_mul(step, step, value, MPFR_RNDN);
        mpfr_div(step, step, before, MPFR_RNDN);
        mpfr_set(before, value, MPFR_RNDN);
        if (mp_magnitude(step) > ilogb(scale))
            return false;
    }
    return false;
}
