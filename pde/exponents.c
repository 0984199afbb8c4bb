#include "pde/exponents.h"

#include "core/dense.h"

#include <lapacke.h>
#include <math.h>
#include <stdbool.h>

enum { FEWEST_LAGS = 4 };

/* Singular values below the first share of the largest are noise; and so are terms below the
   second share of the largest. */
static const double RANK_CUT = 1e-7, NEGLIGIBLE = 0.01;

/* Column after column, as LAPACK has it. */
typedef struct {
    int rows, columns;
    double *entries;
} Columns;

/* Row k holds the signals' differences from one sample to the next, at irregular lags after k.
   The lags span a third of the record, which separates close frequencies. */
static Columns embed(Arena *arena, Samples samples) {
    const int n = samples.signal_count, span = samples.sample_count / 3;
    const int lags = (int)fmax(FEWEST_LAGS, fmin(samples.most_terms, span) / n);
    const int rows = samples.sample_count - 1 - span;
    const Columns embedding = {rows, lags * n, NEW(arena, double, rows *lags *n)};
    for (int j = 0; j < lags; j++) {
        const int lag = j + (int)((span - lags + 1) * pow(j / (lags - 1.0), 1.5));
        for (int k = 0; k < rows; k++) {
            const double *now = samples.values + (k + lag) * n;
            for (int i = 0; i < n; i++)
                embedding.entries[(j * n + i) * rows + k] = now[n + i] - now[i];
        }
    }
    return embedding;
}

/* Replaces the columns by left singular vectors, keeps those above the noise, and returns their
   singular values. */
static const double *keep_signal(Arena *arena, Columns *basis) {
    const int rows = basis->rows, columns = basis->columns, room = 5 * (rows + columns);
    double *singular = NEW(arena, double, columns);
    const bool solved =
        isfinite(dense_dot(basis->entries, basis->entries, rows * columns)) && rows >= columns &&
        LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'O', 'N', rows, columns, basis->entries, rows,
                            singular, NULL, 1, NULL, 1, NEW(arena, double, room), room) == 0;
    basis->columns = 0;
    while (solved && basis->columns < columns && singular[basis->columns] > RANK_CUT * singular[0])
        basis->columns++;
    return singular;
}

/* The least-squares solution of (basis without its last row) shift = (basis without its first).
   The columns are orthonormal, so the normal matrix is I - l l^T, with l the last row. NULL if
   that is singular. */
static double complex *fit_shift(Arena *arena, Columns basis, const double *last) {
    const int rank = basis.columns;
    const double weight = 1 / (1 - dense_dot(last, last, rank));
    double complex *shift = NEW(arena, double complex, rank *rank);
    double *column = NEW(arena, double, rank);
    for (int j = 0; j < rank; j++) {
        for (int i = 0; i < rank; i++)
            column[i] = dense_dot(basis.entries + i * basis.rows,
                                  basis.entries + j * basis.rows + 1, basis.rows - 1);
        const double along = weight * dense_dot(column, last, rank);
        for (int i = 0; i < rank; i++)
            shift[j * rank + i] = column[i] + along * last[i];
    }
    return isfinite(weight) ? shift : NULL;
}

/* The factors by which the terms grow from one sample to the next, and their final sizes. */
static bool find_terms(Arena *arena, Columns basis, const double *singular, double complex *factors,
                       double *sizes) {
    const int rank = basis.columns;
    double *last = NEW(arena, double, rank);
    for (int i = 0; i < rank; i++)
        last[i] = basis.entries[(i + 1) * basis.rows - 1];
    double complex *shift = fit_shift(arena, basis, last);
    double complex *vectors = NEW(arena, double complex, rank *rank);
    double complex *ends = NEW(arena, double complex, rank);
    if (!shift || LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', rank, shift, rank, factors, NULL,
                                     1, vectors, rank, NEW(arena, double complex, 2 * rank),
                                     2 * rank, NEW(arena, double, 2 * rank)) != 0)
        return false;
    for (int j = 0; j < rank; j++)
        for (int i = 0; i < rank; i++)
            ends[j] += last[i] * vectors[j * rank + i];
    if (!dense_invert(rank, vectors, NULL))
        return false;
    for (int j = 0; j < rank; j++) {
        for (int i = 0; i < rank; i++)
            sizes[j] = hypot(sizes[j], cabs(vectors[i * rank + j]) * singular[i]);
        sizes[j] *= cabs(ends[j]);
    }
    return true;
}

static double complex find_dominant(Arena *arena, Samples samples) {
    Columns basis = embed(arena, samples);
    const double *singular = keep_signal(arena, &basis);
    const int rank = basis.columns;
    double complex *factors = NEW(arena, double complex, rank), dominant = NAN;
    double *sizes = NEW(arena, double, rank), largest = 0;
    if (rank == 0 || !find_terms(arena, basis, singular, factors, sizes))
        return NAN;
    for (int j = 0; j < rank; j++) {
        /* Undo the differencing, which weakens slow terms. */
        sizes[j] /= fmax(cabs(factors[j] - 1), 1.0 / samples.sample_count);
        largest = fmax(largest, sizes[j]);
    }
    for (int j = 0; j < rank; j++) {
        const double complex exponent = clog(factors[j]) / samples.spacing;
        if (sizes[j] >= NEGLIGIBLE * largest && !(creal(exponent) <= creal(dominant)))
            dominant = creal(exponent) + I * fabs(cimag(exponent));
    }
    return dominant;
}

double complex exponents_dominant(Arena *arena, Samples samples) {
    Arena *scratch = arena_open(arena);
    const double complex dominant = find_dominant(scratch, samples);
    arena_close(scratch);
    return dominant;
}
