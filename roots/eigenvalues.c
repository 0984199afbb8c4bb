#include "roots/eigenvalues.h"

#include <gsl/gsl_eigen.h>
#include <lapacke.h>
#include <math.h>

bool eigenvalues_real(Arena *scratch, int size, const double *matrix, double complex *values) {
    const size_t n = (size_t)size;
    for (size_t k = 0; k < n * n; k++)
        if (!isfinite(matrix[k]))
            return false;
    gsl_matrix_view copy = gsl_matrix_view_array(COPY(scratch, double, matrix, n *n), n, n);
    gsl_vector_complex_view result = gsl_vector_complex_view_array((double *)values, n);
    gsl_eigen_nonsymm_workspace *work = gsl_eigen_nonsymm_alloc(n);
    if (!work)
        return false;
    gsl_eigen_nonsymm_params(0, 1, work);
    const bool solved = gsl_eigen_nonsymm(&copy.matrix, &result.vector, work) == GSL_SUCCESS;
    gsl_eigen_nonsymm_free(work);
    return solved;
}

double eigenvalues_radius(Arena *scratch, int size, const double *matrix) {
    double complex *values = NEW(scratch, double complex, size);
    if (!eigenvalues_real(scratch, size, matrix, values))
        return INFINITY;
    double radius = 0;
    for (int i = 0; i < size; i++)
        radius = fmax(radius, cabs(values[i]));
    return radius;
}

bool eigenvalues_symmetric(Arena *scratch, int size, double *matrix, double *values) {
    const size_t n = (size_t)size;
    gsl_matrix_view copy = gsl_matrix_view_array(COPY(scratch, double, matrix, n *n), n, n);
    gsl_matrix_view vectors = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_view result = gsl_vector_view_array(values, n);
    gsl_eigen_symmv_workspace *work = gsl_eigen_symmv_alloc(n);
    if (!work)
        return false;
    const int status = gsl_eigen_symmv(&copy.matrix, &result.vector, &vectors.matrix, work);
    gsl_eigen_symmv_free(work);
    gsl_eigen_symmv_sort(&result.vector, &vectors.matrix, GSL_EIGEN_SORT_VAL_DESC);
    gsl_matrix_transpose(&vectors.matrix);
    return status == GSL_SUCCESS;
}

/* LAPACK reads the rows as columns, so its right vectors are the left ones. */
bool eigenvalues_left_vectors(Arena *scratch, int size, double complex *matrix) {
    for (int k = 0; k < size * size; k++)
        if (!isfinite(creal(matrix[k]) + cimag(matrix[k])))
            return false;
    double complex *copy = COPY(scratch, double complex, matrix, size *size);
    double complex *values = NEW(scratch, double complex, 3 * size);
    return LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', size, copy, size, values, NULL, 1, matrix,
                              size, values + size, 2 * size, NEW(scratch, double, 2 * size)) == 0;
}
