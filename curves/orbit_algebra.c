#include "curves/orbit_algebra.h"

#include "models/evaluate_block.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

VECTORISED double vector_dot(int count, const double *x, const double *y) {
    Quad even = {0}, odd = {0};
    int i = 0;
    for (; i + 8 <= count; i += 8) {
        even += *(const Quad *)(x + i) * *(const Quad *)(y + i);
        odd += *(const Quad *)(x + i + 4) * *(const Quad *)(y + i + 4);
    }
    even += odd;
    double sum = even[0] + even[1] + even[2] + even[3];
    for (; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

double vector_norm(int count, const double *x) {
    return sqrt(vector_dot(count, x, x));
}

void vector_scale(int count, double factor, double *x) {
    for (int i = 0; i < count; i++)
        x[i] *= factor;
}

void vector_copy(int count, const double *from, double *to) {
    memmove(to, from, (size_t)count * sizeof *to);
}

void vector_clear(int count, double *x) {
    memset(x, 0, (size_t)count * sizeof *x);
}

static inline void add_column(int count, double factor, const double *x, double *y) {
    int i = 0;
    for (; i + 4 <= count; i += 4)
        *(Quad *)(y + i) += factor * *(const Quad *)(x + i);
    for (; i < count; i++)
        y[i] += factor * x[i];
}

/* y += sign A x for four columns of A, which lie `stride` apart. */
static inline void add_four_columns(int count, const double *a, int stride, double sign,
                                    const double *x, double *y) {
    const double *b = a + stride, *c = b + stride, *d = c + stride;
    const double p = sign * x[0], q = sign * x[1], r = sign * x[2], s = sign * x[3];
    int i = 0;
    for (; i + 4 <= count; i += 4)
        *(Quad *)(y + i) += (p * *(const Quad *)(a + i) + q * *(const Quad *)(b + i)) +
                            (r * *(const Quad *)(c + i) + s * *(const Quad *)(d + i));
    for (; i < count; i++)
        y[i] += (p * a[i] + q * b[i]) + (r * c[i] + s * d[i]);
}

VECTORISED void vector_add(int count, double factor, const double *x, double *y) {
    add_column(count, factor, x, y);
}

VECTORISED void matrix_apply(int rows, int columns, const double *a, const double *x, double *y) {
    int k = 0;
    for (; k + 4 <= columns; k += 4)
        add_four_columns(rows, a + k * rows, rows, 1, x + k, y);
    for (; k < columns; k++)
        add_column(rows, x[k], a + k * rows, y);
}

LuMatrix lu_new(Arena *arena, int size) {
    return (LuMatrix){size, NEW(arena, double, size *size), NEW(arena, int, size)};
}

/* The diagonal is kept as its reciprocal. */
bool lu_factor(const LuMatrix *matrix) {
    const int n = matrix->size;
    bool regular =
        LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, matrix->entries, n, matrix->pivots) == 0;
    for (double *pivot = matrix->entries; pivot < matrix->entries + n * n; pivot += n + 1) {
        regular = regular && isfinite(*pivot);
        *pivot = 1 / *pivot;
        if (pivot == matrix->entries + n * n - 1)
            break;
    }
    return regular;
}

/* Each factorisation serves many single right-hand sides, for which dgetrs is slow. */
VECTORISED void lu_solve(const LuMatrix *matrix, double *b) {
    const int n = matrix->size;
    const double *a = matrix->entries;
    for (int i = 0; i < n; i++) {
        const double moved = b[matrix->pivots[i] - 1];
        b[matrix->pivots[i] - 1] = b[i];
        b[i] = moved;
    }
    for (int first = 0; first < n; first += 4) {
        const int end = first + 4 < n ? first + 4 : n;
        for (int k = first; k < end; k++)
            for (int i = k + 1; i < end; i++)
                b[i] -= a[k * n + i] * b[k];
        if (end < n)
            add_four_columns(n - end, a + first * n + end, n, -1, b + first, b + end);
    }
    for (int end = n; end > 0; end -= 4) {
        const int first = end > 4 ? end - 4 : 0;
        for (int k = end - 1; k >= first; k--) {
            b[k] *= a[k * n + k];
            for (int i = first; i < k; i++)
                b[i] -= a[k * n + i] * b[k];
        }
        if (first > 0)
            add_four_columns(first, a + first * n, n, -1, b + first, b);
    }
}
