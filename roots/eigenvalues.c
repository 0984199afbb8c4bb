#include "roots/eigenvalues.h"

#include <gsl/gsl_eigen.h>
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
