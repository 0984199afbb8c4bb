#include "core/dense.h"

#include "core/interval.h"
#include "core/vectorised.h"

VECTORISED static void add_quads(int count, double factor, const double *x, double *y) {
    for (int i = 0; i < count; i += 4)
        *(Quad *)(y + i) += factor * *(const Quad *)(x + i);
}

VECTORISED static void add_complex_quads(int count, double complex factor, const double complex *x,
                                         double complex *y) {
    const double re = creal(factor), im = cimag(factor);
    const Quad turn = {-im, im, -im, im};
    for (int i = 0; i < count; i += 2) {
        const Quad pair = *(const Quad *)(x + i);
        *(Quad *)(y + i) += re * pair + turn * (Quad){pair[1], pair[0], pair[3], pair[2]};
    }
}

/* A shorter row is done before a call would be. */
enum { LONG_ROW = 6 };

void dense_add_multiple(int count, double factor, const double *x, double *y) {
    const int bulk = count < 2 * LONG_ROW ? 0 : count & ~3;
    if (bulk)
        add_quads(bulk, factor, x, y);
    for (int i = bulk; i < count; i++)
        y[i] += factor * x[i];
}

void dense_add_complex_multiple(int count, double complex factor, const double complex *x,
                                double complex *y) {
    const int bulk = count < LONG_ROW ? 0 : count & ~1;
    if (bulk)
        add_complex_quads(bulk, factor, x, y);
    for (int i = bulk; i < count; i++)
        y[i] += factor * x[i];
}

void dense_add_product(int rows, int inner, int columns, const double *a, const double *b,
                       double *c) {
    for (int i = 0; i < rows; i++)
        for (int k = 0; k < inner; k++)
            if (a[i * inner + k] != 0)
                dense_add_multiple(columns, a[i * inner + k], b + k * columns, c + i * columns);
}

void dense_add_complex_product(int rows, int inner, int columns, const double complex *a,
                               const double complex *b, double complex *c) {
    for (int i = 0; i < rows; i++)
        for (int k = 0; k < inner; k++)
            if (a[i * inner + k] != 0)
                dense_add_complex_multiple(columns, a[i * inner + k], b + k * columns,
                                           c + i * columns);
}

static inline __attribute__((always_inline)) void swap_rows(double *matrix, int width, int first,
                                                            int second) {
    for (int j = 0; j < width; j++) {
        const double kept = matrix[first * width + j];
        matrix[first * width + j] = matrix[second * width + j];
        matrix[second * width + j] = kept;
    }
}

static inline __attribute__((always_inline)) void
equilibrate(int rows, int columns, double *restrict a, double *restrict b, int count) {
    for (int i = 0; i < rows; i++) {
        double largest = 0;
        for (int j = 0; j < columns; j++)
            largest = greater(largest, fabs(a[i * columns + j]));
        const double scale = largest > DBL_MIN ? 1 / largest : 1;
        for (int j = 0; j < columns; j++)
            a[i * columns + j] *= scale;
        for (int j = 0; j < count; j++)
            b[i * count + j] *= scale;
    }
}

static inline __attribute__((always_inline)) int
eliminate(int rows, int columns, double *restrict a, double *restrict b, int count) {
    int sign = 1;
    equilibrate(rows, columns, a, b, count);
    for (int k = 0; k < columns; k++) {
        int pivot = k;
        for (int i = k + 1; i < rows; i++)
            if (fabs(a[i * columns + k]) > fabs(a[pivot * columns + k]))
                pivot = i;
        if (!(fabs(a[pivot * columns + k]) > 0))
            return 0;
        if ((pivot != k) != (a[pivot * columns + k] < 0))
            sign = -sign;
        if (pivot != k) {
            swap_rows(a, columns, k, pivot);
            swap_rows(b, count, k, pivot);
        }
        for (int i = k + 1; i < rows; i++) {
            const double factor = a[i * columns + k] / a[k * columns + k];
            if (factor == 0)
                continue;
            for (int j = k + 1; j < columns; j++)
                a[i * columns + j] -= factor * a[k * columns + j];
            for (int j = 0; j < count; j++)
                b[i * count + j] -= factor * b[k * count + j];
        }
    }
    bool finite = true;
    for (int k = columns - 1; k >= 0; k--)
        for (int j = 0; j < count; j++) {
            double sum = b[k * count + j];
            for (int i = k + 1; i < columns; i++)
                sum -= a[k * columns + i] * b[i * count + j];
            b[k * count + j] = sum / a[k * columns + k];
            finite = finite && isfinite(b[k * count + j]);
        }
    return finite ? sign : 0;
}

/* Newton's method spends much of its time on the smallest systems, so each gets its own code. */
int dense_solve(int rows, int columns, double *a, double *b, int count) {
    switch (rows == columns && count >= 1 && count <= 2 ? rows : 0) {
    case 2:
        return count == 1 ? eliminate(2, 2, a, b, 1) : eliminate(2, 2, a, b, 2);
    case 3:
        return count == 1 ? eliminate(3, 3, a, b, 1) : eliminate(3, 3, a, b, 2);
    case 4:
        return count == 1 ? eliminate(4, 4, a, b, 1) : eliminate(4, 4, a, b, 2);
    case 5:
        return count == 1 ? eliminate(5, 5, a, b, 1) : eliminate(5, 5, a, b, 2);
    default:
        return rows < columns ? 0 : eliminate(rows, columns, a, b, count);
    }
}

static double complex reciprocal(double complex z) {
    const double inverse = 1 / modulus(z);
    return conj(z) * inverse * inverse;
}

static double complex logarithm(double complex z) {
    return log(modulus(z)) + I * atan2(cimag(z), creal(z));
}

static bool invert_pair(double complex *a, double complex *log_determinant) {
    const double complex determinant = a[0] * a[3] - a[1] * a[2], first = a[0];
    const double size = modulus(determinant);
    if (!(size >= DBL_MIN && size <= DBL_MAX))
        return false;
    const double complex scale = reciprocal(determinant);
    a[0] = a[3] * scale;
    a[1] *= -scale;
    a[2] *= -scale;
    a[3] = first * scale;
    if (log_determinant)
        *log_determinant = logarithm(determinant);
    return true;
}

static void swap_complex(double complex *a, int first, int second, int stride, int count) {
    for (int j = 0; first != second && j < count; j++) {
        const double complex kept = a[first + j * stride];
        a[first + j * stride] = a[second + j * stride];
        a[second + j * stride] = kept;
    }
}

static double taxicab(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Gauss-Jordan elimination in place. */
bool dense_invert(int size, double complex *a, double complex *log_determinant) {
    if (size == 2)
        return invert_pair(a, log_determinant);
    int pivots[size];
    double complex sum = 0, product = 1;
    for (int k = 0; k < size; k++) {
        int pivot = k;
        for (int i = k + 1; i < size; i++)
            if (taxicab(a[i * size + k]) > taxicab(a[pivot * size + k]))
                pivot = i;
        pivots[k] = pivot;
        swap_complex(a, k * size, pivot * size, 1, size);
        double complex *row = a + k * size;
        if (!(taxicab(row[k]) >= DBL_MIN && taxicab(row[k]) <= DBL_MAX))
            return false;
        product *= pivot == k ? row[k] : -row[k];
        if (taxicab(product) > 1e50 || taxicab(product) < 1e-50) {
            sum += logarithm(product);
            product = 1;
        }
        const double complex scale = reciprocal(row[k]);
        row[k] = 1;
        for (int j = 0; j < size; j++)
            row[j] *= scale;
        for (int i = 0; i < size; i++) {
            const double complex factor = a[i * size + k];
            if (i == k || factor == 0)
                continue;
            a[i * size + k] = 0;
            dense_add_complex_multiple(size, -factor, row, a + i * size);
        }
    }
    for (int k = size - 1; k >= 0; k--)
        swap_complex(a, k, pivots[k], size, size);
    if (log_determinant)
        *log_determinant = sum + logarithm(product);
    return true;
}

bool dense_is_m_matrix(int size, double *a) {
    for (int k = 0; k < size; k++) {
        if (!(a[k * size + k] > 0))
            return false;
        for (int i = k + 1; i < size; i++) {
            const double factor = a[i * size + k] / a[k * size + k];
            if (factor != 0)
                dense_add_multiple(size - k - 1, -factor, a + k * size + k + 1,
                                   a + i * size + k + 1);
        }
    }
    return true;
}
