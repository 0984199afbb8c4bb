#include "pde/laplacian.h"

#include <string.h>

enum { REACH = STENCIL / 2 };

struct Laplacian {
    const Grid *grid;
    double differences[REACH + 1]; /* the central stencil */
    double *work;                  /* a block for each cell, and for REACH more at each end */
    /* On a small grid: the matrices for the parts that are even and odd about the middle. */
    double *even, *odd;
    /* On a large one: transforms between `work` and `spectrum`, and exp(i pi k / (2 cells)). */
    fftw_plan *plans;
    double *spectrum;
    double complex *turns;
};

/* Entry (i, j) of the whole matrix is g(i - j) + g(i + j + 1), where
   g(m) = -sum of sigma_k cos(k m pi / n) / n. Off m = 0 that sum has a closed form, in which a term
   (-1)^m cancels between the two parts. */
static void fill_matrices(Arena *arena, Laplacian *laplacian) {
    const Grid *grid = laplacian->grid;
    const int n = grid->cells, half = (n + 1) / 2;
    double *g = NEW(arena, double, 2 * n);
    g[0] = -grid_sigma(grid, 1) * (2.0 * n * n + 1) / 6;
    for (int m = 1; m < 2 * n; m++) {
        const double sine = sin((m < n ? m : 2 * n - m) * M_PI / (2 * n));
        g[m] = grid_sigma(grid, 1) * (m % 2 ? 0.5 : -0.5) / (sine * sine);
    }
    laplacian->even = NEW(arena, double, half *half);
    laplacian->odd = NEW(arena, double, half *half);
    for (int i = 0; i < half; i++) {
        for (int j = 0; j < half; j++) {
            const int mirror = n - 1 - j;
            const double near = g[i > j ? i - j : j - i] + g[i + j + 1];
            const double far = mirror == j ? 0 : g[mirror - i] + g[i + mirror + 1];
            laplacian->even[i * half + j] = (near + far) / 2;
            laplacian->odd[i * half + j] = (near - far) / 2;
        }
    }
}

static fftw_plan plan_blocks(double *in, double *out, int cells, int sign) {
    return fftw_plan_many_dft(1, &cells, BLOCK / 2, (fftw_complex *)in, NULL, BLOCK / 2, 1,
                              (fftw_complex *)out, NULL, BLOCK / 2, 1, sign,
                              FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
}

static void plan_transforms(Arena *arena, Laplacian *laplacian) {
    const int n = laplacian->grid->cells;
    laplacian->spectrum = blocks_new(arena, n);
    laplacian->turns = NEW(arena, double complex, n / 2 + 1);
    for (int k = 0; k <= n / 2; k++)
        laplacian->turns[k] = cexp(I * M_PI * k / (2 * n));
    laplacian->plans = grid_plans_new(arena);
    grid_lock_planner();
    laplacian->plans[PLAN_TO] = plan_blocks(laplacian->work, laplacian->spectrum, n, FFTW_FORWARD);
    laplacian->plans[PLAN_FROM] =
        plan_blocks(laplacian->spectrum, laplacian->work, n, FFTW_BACKWARD);
    grid_unlock_planner();
}

const Laplacian *laplacian_new(Arena *arena, const Grid *grid) {
    Laplacian *laplacian = NEW(arena, Laplacian, 1);
    *laplacian = (Laplacian){.grid = grid, .work = blocks_new(arena, grid->cells + STENCIL)};
    double ratio = -2 * grid->cells / grid->length * grid->cells / grid->length;
    for (int k = 1; k <= REACH; k++) {
        ratio *= -(REACH - k + 1.0) / (REACH + k);
        laplacian->differences[k] = ratio / (k * k);
    }
    if (grid->cells <= SMALL_GRID)
        fill_matrices(arena, laplacian);
    else
        plan_transforms(arena, laplacian);
    return laplacian;
}

/* Here and in the transform the first cell is subtracted. Rounding errors then scale with the
   departure from uniformity, not with the values. */
VECTORISED static void apply_matrices(const Laplacian *laplacian, const Quad *in, Quad *out) {
    const int n = laplacian->grid->cells, half = (n + 1) / 2;
    Quad *sums = (Quad *)laplacian->work, *gaps = sums + 2 * half;
    for (int k = 0; k < 2 * half; k++) {
        const Quad mirror = in[2 * (n - 1 - k / 2) + k % 2];
        sums[k] = (in[k] - in[k % 2]) + (mirror - in[k % 2]);
        gaps[k] = in[k] - mirror;
    }
    for (int i = 0; i < half; i++) {
        const double *even = laplacian->even + i * half, *odd = laplacian->odd + i * half;
        Quad even_early = {0}, even_late = {0}, odd_early = {0}, odd_late = {0};
        for (int j = 0; j < half; j++) {
            even_early += even[j] * sums[2 * j];
            even_late += even[j] * sums[2 * j + 1];
            odd_early += odd[j] * gaps[2 * j];
            odd_late += odd[j] * gaps[2 * j + 1];
        }
        out[2 * i] = even_early + odd_early;
        out[2 * i + 1] = even_late + odd_late;
        out[2 * (n - 1 - i)] = even_early - odd_early;
        out[2 * (n - 1 - i) + 1] = even_late - odd_late;
    }
}

VECTORISED static void apply_differences(const Laplacian *laplacian, const Quad *in, Quad *out) {
    const int n = laplacian->grid->cells;
    Quad *padded = (Quad *)laplacian->work + 2 * REACH;
    for (int c = -REACH; c < n + REACH; c++)
        memcpy(padded + 2 * c, in + 2 * grid_reflect(laplacian->grid, c), 2 * sizeof *in);
    for (int c = 0; c < 2 * n; c++) {
        Quad sum = {0};
        for (int k = REACH; k > 0; k--)
            sum += laplacian->differences[k] *
                   ((padded[c - 2 * k] - padded[c]) + (padded[c + 2 * k] - padded[c]));
        out[c] = sum;
    }
}

/* Multiplies two complex numbers by cosine + i sine. */
static inline __attribute__((always_inline)) void turn(Quad *z, double cosine, double sine) {
    *z = cosine * *z + sine * (Quad){-(*z)[1], (*z)[0], -(*z)[3], (*z)[2]};
}

/* Makhoul's cosine transform: the even cells and then the odd ones backward go through a complex
   transform V, which FFTW vectorises, with two stages as real and imaginary part. With
   w = exp(i pi k / 2n), the cosine modes k and n - k are the sum and the difference of V(k) / w and
   V(n - k) w. */
VECTORISED static void apply_transform(const Laplacian *laplacian, const Quad *in, Quad *out) {
    const Grid *grid = laplacian->grid;
    const int n = grid->cells;
    Quad *folded = (Quad *)laplacian->work, *spectrum = (Quad *)laplacian->spectrum;
    for (int c = 0; c < n; c++)
        for (int half = 0; half < 2; half++)
            folded[(c % 2 ? 2 * n - 1 - c : c) + half] = in[2 * c + half] - in[half];
    fftw_execute(laplacian->plans[PLAN_TO]);
    const double factor = -grid_sigma(grid, 1) / (2 * n);
    spectrum[0] = spectrum[1] = (Quad){0};
    for (int k = 1; k <= n / 2; k++) {
        const double a = factor * k * k, b = factor * (n - k) * (n - k);
        const double cosine = creal(laplacian->turns[k]), sine = cimag(laplacian->turns[k]);
        for (int half = 0; half < 2; half++) {
            Quad low = spectrum[2 * k + half], high = spectrum[2 * (n - k) + half];
            turn(&low, cosine, -sine);
            turn(&high, cosine, sine);
            const Quad slow = a * (low + high), fast = b * (low - high);
            low = slow + fast;
            high = slow - fast;
            turn(&low, cosine, sine);
            turn(&high, cosine, -sine);
            spectrum[2 * k + half] = low;
            spectrum[2 * (n - k) + half] = high;
        }
    }
    fftw_execute(laplacian->plans[PLAN_FROM]);
    for (int c = 0; c < n; c++)
        for (int half = 0; half < 2; half++)
            out[2 * c + half] = folded[(c % 2 ? 2 * n - 1 - c : c) + half];
}

void laplacian_apply(const Laplacian *laplacian, bool steep, const double *in, double *out) {
    if (steep)
        apply_differences(laplacian, (const Quad *)in, (Quad *)out);
    else if (laplacian->even)
        apply_matrices(laplacian, (const Quad *)in, (Quad *)out);
    else
        apply_transform(laplacian, (const Quad *)in, (Quad *)out);
}
