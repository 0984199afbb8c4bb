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

/* y += A x for four columns of A. */
KERNEL void add_four_columns(int count, const double *a, const double *x, double *y) {
    const double *b = a + count, *c = b + count, *d = c + count;
    const double p = x[0], q = x[1], r = x[2], s = x[3];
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
        add_four_columns(rows, a + k * rows, x + k, y);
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

enum { MOST_INVERTED = 32 };

/* The factors in either precision. `rough` is a constant wherever these are inlined. */
typedef struct {
    const double *exact;
    const float *rounded;
    bool rough;
} Factors;

KERNEL double entry_at(Factors a, int at) {
    return a.rough ? a.rounded[at] : a.exact[at];
}

KERNEL void load_quad(Factors a, int at, Quad *quad) {
    *quad = a.rough ? (Quad){a.rounded[at], a.rounded[at + 1], a.rounded[at + 2], a.rounded[at + 3]}
                    : *(const Quad *)(a.exact + at);
}

/* b[i ... i + 3] -= those rows of the four columns from `first`, times x. */
KERNEL void eliminate_quad(Factors a, int n, int first, const double *x, int i, double *b) {
    Quad p, q, r, s;
    load_quad(a, first * n + i, &p);
    load_quad(a, (first + 1) * n + i, &q);
    load_quad(a, (first + 2) * n + i, &r);
    load_quad(a, (first + 3) * n + i, &s);
    *(Quad *)(b + i) -= (x[0] * p + x[1] * q) + (x[2] * r + x[3] * s);
}

/* Both sweeps start with the n % 4 odd columns, so that all other rows come in whole quads. */
KERNEL void substitute_forward(Factors a, int n, double *b) {
    for (int k = 0; k < n % 4; k++)
        for (int i = k + 1; i < n; i++)
            b[i] -= entry_at(a, k * n + i) * b[k];
    for (int first = n % 4; first < n; first += 4) {
        double x[4];
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            x[i] = b[first + i];
#pragma GCC unroll 4
            for (int k = 0; k < i; k++)
                x[i] -= entry_at(a, (first + k) * n + first + i) * x[k];
            b[first + i] = x[i];
        }
        for (int i = first + 4; i < n; i += 4)
            eliminate_quad(a, n, first, x, i, b);
    }
}

KERNEL void substitute_backward(Factors a, int n, double *b) {
    for (int k = n - 1; k >= n - n % 4; k--) {
        b[k] *= entry_at(a, k * n + k);
        for (int i = 0; i < k; i++)
            b[i] -= entry_at(a, k * n + i) * b[k];
    }
    for (int first = n - n % 4 - 4; first >= 0; first -= 4) {
        double x[4];
#pragma GCC unroll 4
        for (int i = 3; i >= 0; i--) {
            x[i] = b[first + i];
#pragma GCC unroll 4
            for (int k = 3; k > i; k--)
                x[i] -= entry_at(a, (first + k) * n + first + i) * x[k];
            b[first + i] = x[i] *= entry_at(a, (first + i) * (n + 1));
        }
        for (int i = first - 4; i >= 0; i -= 4)
            eliminate_quad(a, n, first, x, i, b);
    }
}

/* Each factorisation serves many single right-hand sides, for which dgetrs is slow. */
KERNEL void substitute(Factors a, int n, const int *pivots, double *b) {
    for (int i = 0; i < n; i++) {
        const double moved = b[pivots[i] - 1];
        b[pivots[i] - 1] = b[i];
        b[i] = moved;
    }
    substitute_forward(a, n, b);
    substitute_backward(a, n, b);
}

VECTORISED void lu_solve(const LuMatrix *matrix, double *b) {
    substitute((Factors){matrix->entries, NULL, false}, matrix->size, matrix->pivots, b);
}

static int padded(int count) {
    return (count + 3) / 4 * 4;
}

static void swap_entries(double *a, double *b, int count, int stride) {
    for (int k = 0; k < count * stride; k += stride) {
        const double moved = a[k];
        a[k] = b[k];
        b[k] = moved;
    }
}

/* Gauss-Jordan elimination in place, on padded columns. Rows are swapped only for a much better
 * pivot. */
VECTORISED static bool invert(int n, double *a, int *pivots) {
    const int rows = padded(n);
    for (int k = 0; k < n; k++) {
        double *column = a + k * rows, largest = 4 * fabs(column[k]);
        pivots[k] = k;
        for (int i = k + 1; i < n; i++) {
            pivots[k] = fabs(column[i]) > largest ? i : pivots[k];
            largest = fabs(column[i]) > largest ? fabs(column[i]) : largest;
        }
        if (pivots[k] != k)
            swap_entries(a + k, a + pivots[k], n, rows);
        const double reciprocal = 1 / column[k];
        if (!isfinite(reciprocal) || reciprocal == 0)
            return false;
        double leads[MOST_INVERTED];
        for (int j = 0; j < n; j++)
            leads[j] = a[j * rows + k];
        for (int i = 0; i < rows; i += 4) {
            const Quad unit = {i == k, i + 1 == k, i + 2 == k, i + 3 == k}, others = 1 - unit;
            const Quad multiples = (unit - others * *(const Quad *)(column + i)) * reciprocal;
            for (int j = 0; j < n; j++)
                *(Quad *)(a + j * rows + i) =
                    others * *(const Quad *)(a + j * rows + i) + leads[j] * multiples;
            *(Quad *)(column + i) = multiples;
        }
    }
    for (int k = n - 1; k >= 0; k--)
        if (pivots[k] != k)
            swap_entries(a + k * rows, a + pivots[k] * rows, n, 1);
    return true;
}

bool block_solver_new(Arena *arena, const LuMatrix *matrix, bool rough, BlockSolver *solver) {
    const int n = matrix->size;
    *solver = (BlockSolver){.size = n};
    if (n <= MOST_INVERTED) {
        solver->inverse = NEW(arena, double, n *padded(n));
        for (int k = 0; k < n; k++)
            vector_copy(n, matrix->entries + k * n, solver->inverse + k * padded(n));
        return invert(n, solver->inverse, matrix->pivots);
    }
    if (!lu_factor(matrix))
        return false;
    solver->factors = (LuMatrix){n, NULL, COPY(arena, int, matrix->pivots, n)};
    if (!rough) {
        solver->factors.entries = COPY(arena, double, matrix->entries, n *n);
        return true;
    }
    solver->rounded = NEW(arena, float, n *n);
    for (int k = 0; k < n * n; k++)
        solver->rounded[k] = fabs(matrix->entries[k]) < 1e-30 ? 0 : (float)matrix->entries[k];
    return true;
}

KERNEL void multiply_by_inverse(int n, const double *inverse, double *b) {
    const int rows = padded(n);
    Quad product[MOST_INVERTED / 4];
    for (int i = 0; i < rows; i += 4) {
        Quad even = {0}, odd = {0};
        int k = 0;
        for (; k + 2 <= n; k += 2) {
            even += b[k] * *(const Quad *)(inverse + k * rows + i);
            odd += b[k + 1] * *(const Quad *)(inverse + (k + 1) * rows + i);
        }
        if (k < n)
            even += b[k] * *(const Quad *)(inverse + k * rows + i);
        product[i / 4] = even + odd;
    }
    vector_copy(n, (const double *)product, b);
}

VECTORISED void block_solve(const BlockSolver *solver, double *b) {
    if (solver->inverse)
        multiply_by_inverse(solver->size, solver->inverse, b);
    else if (solver->rounded)
        substitute((Factors){NULL, solver->rounded, true}, solver->size, solver->factors.pivots, b);
    else
        lu_solve(&solver->factors, b);
}
