#include "pde/newton_matrix.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* This value spreads the error against the spectral Laplacian evenly over the modes. */
static const double COMPACTNESS = 0.13;

static Complexes *complexes_new(Arena *arena, int count) {
    return (Complexes *)blocks_new(arena, count);
}

NewtonMatrix newton_matrix_new(Arena *arena, int size, int cells, double length) {
    return (NewtonMatrix){.size = size,
                          .cells = cells,
                          .cell_width = length / cells,
                          .reaction = complexes_new(arena, cells * size * size),
                          .diffusion = NEW(arena, double, cells *size *size),
                          .compactness = NEW(arena, double, size),
                          .coupled = NEW(arena, bool, size *size),
                          .sweep = complexes_new(arena, cells * size * size),
                          .work = complexes_new(arena, size * size)};
}

void newton_matrix_reset(const NewtonMatrix *matrix, const Complexes *shift) {
    const int n = matrix->size;
    const size_t entries = (size_t)matrix->cells * (size_t)(n * n);
    memset(matrix->reaction, 0, entries * sizeof *matrix->reaction);
    memset(matrix->diffusion, 0, entries * sizeof *matrix->diffusion);
    for (int c = 0; c < matrix->cells; c++)
        for (int i = 0; i < n; i++)
            matrix->reaction[(c * n + i) * n + i] = *shift;
}

void newton_matrix_add_reaction(const NewtonMatrix *matrix, int row, int column,
                                const double *values, const Complexes *factor) {
    matrix->coupled[row * matrix->size + column] = true;
    for (int c = 0; c < matrix->cells; c++) {
        Complexes *entry = &matrix->reaction[(c * matrix->size + row) * matrix->size + column];
        entry->re += values[c] * factor->re;
        entry->im += values[c] * factor->im;
    }
}

void newton_matrix_add_diffusion(const NewtonMatrix *matrix, int row, int column,
                                 const double *values) {
    const double scale = 1 / (matrix->cell_width * matrix->cell_width);
    matrix->coupled[row * matrix->size + column] = true;
    matrix->compactness[column] = COMPACTNESS;
    for (int c = 0; c < matrix->cells; c++)
        matrix->diffusion[(c * matrix->size + row) * matrix->size + column] += values[c] * scale;
}

/* sum += sign * a * b */
INLINE void accumulate(Complexes *sum, int sign, const Complexes *a, const Complexes *b) {
    const Quad re = a->re * b->re - a->im * b->im, im = a->re * b->im + a->im * b->re;
    sum->re = sign > 0 ? sum->re + re : sum->re - re;
    sum->im = sign > 0 ? sum->im + im : sum->im - im;
}

/* sum += sign * (a row of n entries) . (a vector whose entries are `stride` apart) */
INLINE void accumulate_dot(Complexes *sum, int sign, const Complexes *row, const Complexes *vector,
                           int stride, int n) {
    Quad re = sum->re, im = sum->im;
#pragma GCC unroll 2
    for (int k = 0; k < n; k++) {
        const Complexes *a = &row[k], *b = &vector[k * stride];
        const Quad term_re = a->re * b->re - a->im * b->im, term_im = a->re * b->im + a->im * b->re;
        re = sign > 0 ? re + term_re : re - term_re;
        im = sign > 0 ? im + term_im : im - term_im;
    }
    sum->re = re;
    sum->im = im;
}

INLINE void set_real(Complexes *z, double value) {
    z->re = (Quad){value, value, value, value};
    z->im = (Quad){0};
}

INLINE void move(Complexes *to, const Complexes *from) {
    to->re = from->re;
    to->im = from->im;
}

/* sums += sign * factor * terms, for n entries that are `stride` apart in both */
INLINE void add_multiple(Complexes *sums, int sign, const Complexes *factor, const Complexes *terms,
                         int stride, int n) {
    Complexes held;
    move(&held, factor);
#pragma GCC unroll 2
    for (int j = 0; j < n; j++)
        accumulate(&sums[j * stride], sign, &held, &terms[j * stride]);
}

/* Gauss-Jordan elimination, in place. */
INLINE void invert(Complexes *a, int n) {
    for (int p = 0; p < n; p++) {
        Complexes *pivot_row = a + p * n, *pivot = pivot_row + p;
        const Quad scale = 1 / (pivot->re * pivot->re + pivot->im * pivot->im);
        const Quad re = pivot->re * scale, im = -pivot->im * scale;
        set_real(pivot, 1);
        for (int j = 0; j < n; j++) {
            const Quad old = pivot_row[j].re;
            pivot_row[j].re = old * re - pivot_row[j].im * im;
            pivot_row[j].im = old * im + pivot_row[j].im * re;
        }
        for (int i = 0; i < n; i++) {
            if (i == p)
                continue;
            Complexes factor;
            move(&factor, &a[i * n + p]);
            set_real(&a[i * n + p], 0);
            add_multiple(a + i * n, -1, &factor, pivot_row, 1, n);
        }
    }
}

/* Among many species each meets only a few. */
INLINE bool is_coupled(const NewtonMatrix *matrix, int row, int column, int n) {
    return n == 2 || row == column || matrix->coupled[row * n + column];
}

/* With z = (1 + compactness delta^2) w, cell c reads S w + N delta^2 w = r, where
   N = compactness S - D. Elimination from the left leaves w_c + sweep_c w_(c+1) = y_c. */
INLINE void factor_cells(const NewtonMatrix *matrix, int n) {
    Complexes *neighbour = matrix->work;
    for (int c = 0; c < matrix->cells; c++) {
        Complexes *pivot = matrix->reaction + c * n * n, *sweep = matrix->sweep + c * n * n;
        const double sides = (c > 0) + (c + 1 < matrix->cells);
        for (int i = 0; i < n; i++) {
            for (int j = 0, e = i * n; j < n; j++, e++) {
                neighbour[e].re =
                    matrix->compactness[j] * pivot[e].re - matrix->diffusion[c * n * n + e];
                neighbour[e].im = matrix->compactness[j] * pivot[e].im;
                pivot[e].re -= sides * neighbour[e].re;
                pivot[e].im -= sides * neighbour[e].im;
            }
            for (int k = 0; k < n && c > 0; k++)
                if (is_coupled(matrix, i, k, n))
                    add_multiple(pivot + i * n, -1, &neighbour[i * n + k], sweep + (k - n) * n, 1,
                                 n);
        }
        invert(pivot, n);
        for (int j = 0; j < n && matrix->cells > 1; j++) {
            for (int i = 0; i < n; i++)
                set_real(&sweep[i * n + j], 0);
            for (int k = 0; k < n; k++)
                if (is_coupled(matrix, k, j, n))
                    add_multiple(sweep + j, 1, &neighbour[k * n + j], pivot + k, n, n);
        }
    }
}

INLINE void solve_cells(const NewtonMatrix *matrix, Complexes *w, int n) {
    const int cells = matrix->cells;
    Complexes *y = matrix->work;
    for (int c = 0; c < cells; c++) {
        for (int i = 0; i < n; i++) {
            set_real(&y[i], 0);
            accumulate_dot(&y[i], 1, matrix->reaction + (c * n + i) * n, w + c, cells, n);
        }
        for (int i = 0; i < n; i++) {
            if (c > 0)
                accumulate_dot(&y[i], -1, matrix->sweep + (c * n + i) * n, w + c - 1, cells, n);
            move(&w[i * cells + c], &y[i]);
        }
    }
    for (int c = cells - 2; c >= 0; c--)
        for (int i = 0; i < n; i++)
            accumulate_dot(&w[i * cells + c], -1, matrix->sweep + (c * n + i) * n, w + c + 1, cells,
                           n);
}

/* w += weight * delta^2 w */
INLINE void smooth(Quad *w, int cells, double weight) {
    for (int half = 0; half < 2; half++) {
        Quad before = w[half];
        for (int c = 0; c < cells; c++) {
            const Quad here = w[2 * c + half], after = w[2 * (c + 1 < cells ? c + 1 : c) + half];
            w[2 * c + half] = here + weight * ((before - here) + (after - here));
            before = here;
        }
    }
}

/* Two species are the usual case, and the compiler unrolls the loops for it. */
VECTORISED static void factor(const NewtonMatrix *matrix) {
    if (matrix->size == 2)
        factor_cells(matrix, 2);
    else
        factor_cells(matrix, matrix->size);
}

VECTORISED static void solve(const NewtonMatrix *matrix, Complexes *w) {
    if (matrix->size == 2)
        solve_cells(matrix, w, 2);
    else
        solve_cells(matrix, w, matrix->size);
    for (int i = 0; i < matrix->size; i++)
        if (matrix->compactness[i] != 0)
            smooth((Quad *)(w + i * matrix->cells), matrix->cells, matrix->compactness[i]);
}

void newton_matrix_factor(const NewtonMatrix *matrix) {
    factor(matrix);
}

void newton_matrix_solve(const NewtonMatrix *matrix, double *blocks) {
    solve(matrix, (Complexes *)blocks);
}
