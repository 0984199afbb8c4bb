#include "curves/orbit_algebra.h"

#include "models/evaluate_block.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Inlined, so that it is compiled for the instruction set of each caller. */
#define KERNEL static inline __attribute__((always_inline))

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

KERNEL void add_column(int count, double factor, const double *x, double *y) {
    int i = 0;
    for (; i + 4 <= count; i += 4)
        *(Quad *)(y + i) += factor * *(const Quad *)(x + i);
    for (; i < count; i++)
        y[i] += factor * x[i];
}

/* y += sign A x for four columns of A, which lie `stride` apart. */
KERNEL void add_four_columns(int count, const double *a, int stride, double sign, const double *x,
                             double *y) {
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

void matrix_multiply(int rows, int depth, int columns, const double *a, const double *b, double *c,
                     int stride) {
    for (int k = 0; k < columns; k++)
        matrix_apply(rows, depth, a, b + k * depth, c + k * stride);
}

LuMatrix lu_new(Arena *arena, int size) {
    return (LuMatrix){size, NEW(arena, double, size *size), NEW(arena, int, size)};
}

/* Four columns of C -= A B, where A has `depth` columns; all three have the same stride. */
KERNEL void subtract_product(int rows, int depth, int stride, const double *a, const double *b,
                             double *c) {
    int i = 0;
    for (; i + 8 <= rows; i += 8) {
        Quad sums[4][2] = {{{0}}};
        for (int k = 0; k < depth; k++) {
            const Quad *column = (const Quad *)(a + k * stride + i);
#pragma GCC unroll 4
            for (int j = 0; j < 4; j++) {
                sums[j][0] += b[j * stride + k] * column[0];
                sums[j][1] += b[j * stride + k] * column[1];
            }
        }
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++) {
            *(Quad *)(c + j * stride + i) -= sums[j][0];
            *(Quad *)(c + j * stride + i + 4) -= sums[j][1];
        }
    }
    for (int j = 0; j < 4 && i < rows; j++)
        for (int k = 0; k < depth; k++)
            add_column(rows - i, -b[j * stride + k], a + k * stride + i, c + j * stride + i);
}

/* Eliminates the factored panel of columns first to end - 1 from the columns after it. */
VECTORISED static void update_after_panel(int n, double *a, int first, int end) {
    const double *below = a + first * n + end;
    for (double *column = a + end * n; column < a + n * n; column += n)
        for (int k = first; k < end; k++)
            for (int i = k + 1; i < end; i++)
                column[i] -= a[k * n + i] * column[k];
    int j = end;
    for (; j + 4 <= n; j += 4)
        subtract_product(n - end, end - first, n, below, a + j * n + first, a + j * n + end);
    for (; j < n; j++)
        for (int k = first; k < end; k++)
            add_column(n - end, -a[j * n + k], a + k * n + end, a + j * n + end);
}

/* LAPACK factors the panels. The updates between them are nearly all of the work, and the reference
   BLAS that most systems have is several times slower at them. The diagonal is kept inverted. */
bool lu_factor(const LuMatrix *matrix) {
    enum { PANEL = 8 };
    const int n = matrix->size;
    double *a = matrix->entries;
    for (int first = 0; first < n; first += PANEL) {
        const int end = first + PANEL < n ? first + PANEL : n;
        if (LAPACKE_dgetf2_work(LAPACK_COL_MAJOR, n - first, end - first, a + first * (n + 1), n,
                                matrix->pivots + first) != 0)
            return false;
        for (int k = first; k < end; k++)
            matrix->pivots[k] += first;
        LAPACKE_dlaswp_work(LAPACK_COL_MAJOR, first, a, n, first + 1, end, matrix->pivots, 1);
        LAPACKE_dlaswp_work(LAPACK_COL_MAJOR, n - end, a + end * n, n, first + 1, end,
                            matrix->pivots, 1);
        update_after_panel(n, a, first, end);
    }
    bool finite = true;
    for (int i = 0; i < n; i++) {
        finite = finite && isfinite(a[i * (n + 1)]);
        a[i * (n + 1)] = 1 / a[i * (n + 1)];
    }
    return finite;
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
