#include "pde/exponents.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdbool.h>

enum { FEWEST_LAGS = 4 };

/* Singular values below the first share of the largest are noise; and so are terms below the
   second share of the largest. */
static const double RANK_CUT = 1e-7, NEGLIGIBLE = 0.01;

static gsl_matrix_view matrix_new(Arena *arena, size_t rows, size_t columns) {
    return gsl_matrix_view_array(NEW(arena, double, rows *columns), rows, columns);
}

static gsl_vector_view vector_new(Arena *arena, size_t count) {
    return gsl_vector_view_array(NEW(arena, double, count), count);
}

/* Row k holds the signals' differences from one sample to the next, at irregular lags after k.
   The lags span a third of the record, which separates close frequencies. */
static gsl_matrix_view embed(Arena *arena, Samples samples) {
    const int n = samples.signal_count, span = samples.sample_count / 3;
    const int lags = (int)fmax(FEWEST_LAGS, fmin(samples.most_terms, span) / n);
    const int rows = samples.sample_count - 1 - span;
    gsl_matrix_view embedding = matrix_new(arena, (size_t)rows, (size_t)(lags * n));
    for (int j = 0; j < lags; j++) {
        const int lag = j + (int)((span - lags + 1) * pow(j / (lags - 1.0), 1.5));
        for (int k = 0; k < rows; k++) {
            const double *now = samples.values + (k + lag) * n;
            for (int i = 0; i < n; i++)
                embedding.matrix.data[(k * lags + j) * n + i] = now[n + i] - now[i];
        }
    }
    return embedding;
}

/* The least-squares solution of (basis without its last row) shift = (basis without its first).
   The columns are orthonormal, so the normal matrix is I - l l^T, with l the last row. */
static gsl_matrix_view fit_shift(Arena *arena, const gsl_matrix *basis, size_t rank) {
    const size_t rows = basis->size1 - 1;
    const gsl_matrix_const_view early = gsl_matrix_const_submatrix(basis, 0, 0, rows, rank);
    const gsl_matrix_const_view late = gsl_matrix_const_submatrix(basis, 1, 0, rows, rank);
    const gsl_vector_const_view last = gsl_matrix_const_subrow(basis, rows, 0, rank);
    gsl_matrix_view shift = matrix_new(arena, rank, rank);
    gsl_vector_view along = vector_new(arena, rank);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &early.matrix, &late.matrix, 0, &shift.matrix);
    gsl_blas_dgemv(CblasTrans, 1, &shift.matrix, &last.vector, 0, &along.vector);
    const double length = gsl_blas_dnrm2(&last.vector);
    gsl_blas_dger(1 / (1 - length * length), &last.vector, &along.vector, &shift.matrix);
    return shift;
}

/* The factors by which the terms grow from one sample to the next, and their final sizes. */
static bool find_terms(Arena *arena, const gsl_matrix *basis, const double *singular, size_t rank,
                       double complex *factors, double *sizes) {
    gsl_matrix_view shift = fit_shift(arena, basis, rank);
    double complex *vectors = NEW(arena, double complex, 2 * rank * rank);
    double complex *inverse = vectors + rank * rank, *ends = NEW(arena, double complex, rank);
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)factors, rank);
    gsl_matrix_complex_view right = gsl_matrix_complex_view_array((double *)vectors, rank, rank);
    gsl_matrix_complex_view left = gsl_matrix_complex_view_array((double *)inverse, rank, rank);
    gsl_permutation order = {rank, NEW(arena, size_t, rank)};
    gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc(rank);
    const int failed = gsl_eigen_nonsymmv(&shift.matrix, &values.vector, &right.matrix, workspace);
    gsl_eigen_nonsymmv_free(workspace);
    for (size_t j = 0; j < rank; j++)
        for (size_t i = 0; i < rank; i++)
            ends[j] += gsl_matrix_get(basis, basis->size1 - 1, i) * vectors[i * rank + j];
    int sign;
    if (failed || gsl_linalg_complex_LU_decomp(&right.matrix, &order, &sign) ||
        gsl_linalg_complex_LU_invert(&right.matrix, &order, &left.matrix))
        return false;
    for (size_t j = 0; j < rank; j++) {
        for (size_t i = 0; i < rank; i++)
            sizes[j] = hypot(sizes[j], cabs(inverse[j * rank + i]) * singular[i]);
        sizes[j] *= cabs(ends[j]);
    }
    return true;
}

static double complex find_dominant(Arena *arena, Samples samples) {
    gsl_matrix_view basis = embed(arena, samples);
    const size_t columns = basis.matrix.size2;
    gsl_matrix_view right = matrix_new(arena, columns, columns);
    gsl_matrix_view work = matrix_new(arena, columns, columns);
    gsl_vector_view singular = vector_new(arena, columns), line = vector_new(arena, columns);
    if (gsl_linalg_SV_decomp_mod(&basis.matrix, &work.matrix, &right.matrix, &singular.vector,
                                 &line.vector))
        return NAN;
    const double *values = singular.vector.data;
    size_t rank = 0;
    while (rank < columns && values[rank] > RANK_CUT * values[0])
        rank++;
    double complex *factors = NEW(arena, double complex, rank), dominant = NAN;
    double *sizes = NEW(arena, double, rank), largest = 0;
    if (rank == 0 || !find_terms(arena, &basis.matrix, values, rank, factors, sizes))
        return NAN;
    for (size_t j = 0; j < rank; j++) {
        /* Undo the differencing, which weakens slow terms. */
        sizes[j] /= fmax(cabs(factors[j] - 1), 1.0 / samples.sample_count);
        largest = fmax(largest, sizes[j]);
    }
    for (size_t j = 0; j < rank; j++) {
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
