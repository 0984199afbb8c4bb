#include "roots/eigenvalues.h"

#include <lapacke.h>
#include <math.h>

/* LAPACK takes anything else for a mistake of its caller. */
static bool is_finite(int size, const double *matrix) {
    for (int k = 0; k < size * size; k++)
        if (!isfinite(matrix[k]))
            return false;
    return true;
}

bool eigenvalues_in_place(int size, double *matrix, double complex *values) {
    double real[size], imaginary[size], work[4 * size];
    if (!is_finite(size, matrix) ||
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, matrix, size, real, imaginary, NULL, 1,
                           NULL, 1, work, 4 * size) != 0)
        return false;
    for (int i = 0; i < size; i++)
        values[i] = real[i] + I * imaginary[i];
    return true;
}

bool eigenvalues_real(Arena *scratch, int size, const double *matrix, double complex *values) {
    return size == 0 ||
           eigenvalues_in_place(size, COPY(scratch, double, matrix, size *size), values);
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

/* LAPACK's order is rising, so it is given the negative. */
bool eigenvalues_symmetric(Arena *scratch, int size, double *matrix, double *values) {
    if (size == 0 || !is_finite(size, matrix))
        return size == 0;
    for (int k = 0; k < size * size; k++)
        matrix[k] = -matrix[k];
    const int status = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', size, matrix, size, values,
                                          NEW(scratch, double, 3 * size), 3 * size);
    for (int i = 0; i < size; i++)
        values[i] = -values[i];
    return status == 0;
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
