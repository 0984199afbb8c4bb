#include "pde/grid.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

/* Up to this size a matrix in vector instructions is faster than two transforms. */
enum { LARGEST_MATRIX = 32, REACH = STENCIL / 2 };
static const double STEEP_CONTRAST = 1e-4;

double grid_centre(const Grid *grid, int cell) {
    return (cell + 0.5) * grid->length / grid->cells;
}

double grid_sigma(const Grid *grid, double mode) {
    const double wavenumber = mode * M_PI / grid->length;
    return wavenumber * wavenumber;
}

/* The cell that an index beyond the ends mirrors. */
static int reflect(int index, int cells) {
    if (index >= 0 && index < cells)
        return index;
    const int folded = (index % (2 * cells) + 2 * cells) % (2 * cells);
    return folded < cells ? folded : 2 * cells - 1 - folded;
}

/* Entry (i, j) is g(i - j) + g(i + j + 1), where g(m) = -sum of sigma_k cos(k m pi / n) / n. Off
   m = 0 that sum has a closed form, in which a term (-1)^m cancels between the two parts. */
static void fill_laplacian(Arena *arena, Grid *grid) {
    const int n = grid->cells;
    double *g = NEW(arena, double, 2 * n);
    g[0] = -grid_sigma(grid, 1) * (2.0 * n * n + 1) / 6;
    for (int m = 1; m < 2 * n; m++) {
        const double sine = sin((m < n ? m : 2 * n - m) * M_PI / (2 * n));
        g[m] = grid_sigma(grid, 1) * (m % 2 ? 0.5 : -0.5) / (sine * sine);
    }
    grid->laplacian = NEW(arena, double, n *n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            grid->laplacian[i * n + j] = g[i > j ? i - j : j - i] + g[i + j + 1];
}

/* FFTW's planner is one for the whole process, and serves one thread at a time. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static fftw_plan plan_blocks(double *in, double *out, int cells, int sign) {
    return fftw_plan_many_dft(1, &cells, BLOCK / 2, (fftw_complex *)in, NULL, BLOCK / 2, 1,
                              (fftw_complex *)out, NULL, BLOCK / 2, 1, sign,
                              FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
}

Grid *grid_new(Arena *arena, int cells, double length) {
    Grid *grid = NEW(arena, Grid, 1);
    *grid = (Grid){.cells = cells,
                   .length = length,
                   .line = blocks_new(arena, cells / BLOCK + 1),
                   .blocks = blocks_new(arena, cells + STENCIL)};
    if (cells == 1)
        return grid;
    double ratio = -2 * cells / length * cells / length;
    for (int k = 1; k <= REACH; k++) {
        ratio *= -(REACH - k + 1.0) / (REACH + k);
        grid->differences[k] = ratio / (k * k);
    }
    if (cells <= LARGEST_MATRIX) {
        fill_laplacian(arena, grid);
    } else {
        grid->spectrum = blocks_new(arena, cells);
        grid->turns = NEW(arena, double complex, cells / 2 + 1);
        for (int k = 0; k <= cells / 2; k++)
            grid->turns[k] = cexp(I * M_PI * k / (2 * cells));
    }
    pthread_mutex_lock(&planner_lock);
    if (grid->spectrum) {
        grid->blocks_to = plan_blocks(grid->blocks, grid->spectrum, cells, FFTW_FORWARD);
        grid->blocks_from = plan_blocks(grid->spectrum, grid->blocks, cells, FFTW_BACKWARD);
    }
    grid->to_series = fftw_plan_r2r_1d(cells, grid->line, grid->line, FFTW_REDFT10, FFTW_ESTIMATE);
    grid->from_series =
        fftw_plan_r2r_1d(cells, grid->line, grid->line, FFTW_REDFT01, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    return grid;
}

void grid_free(Grid *grid) {
    const fftw_plan plans[] = {grid->to_series, grid->from_series, grid->blocks_to,
                               grid->blocks_from};
    pthread_mutex_lock(&planner_lock);
    for (int i = 0; i < LENGTH(plans); i++)
        if (plans[i])
            fftw_destroy_plan(plans[i]);
    pthread_mutex_unlock(&planner_lock);
}

Contrast grid_contrast(const Grid *grid, const double *values) {
    Contrast contrast = {fabs(values[0]), grid->cells > 1 ? INFINITY : fabs(values[0]), false};
    for (int c = 1; c < grid->cells; c++) {
        contrast.peak = greater(fabs(values[c]), contrast.peak);
        contrast.trough = lesser(greater(fabs(values[c - 1]), fabs(values[c])), contrast.trough);
    }
    contrast.steep = contrast.trough < STEEP_CONTRAST * contrast.peak;
    return contrast;
}

const double *grid_series(const Grid *grid, const double *values) {
    for (int c = 0; c < grid->cells; c++)
        grid->line[c] = (values[c] - values[0]) / grid->cells;
    if (grid->cells > 1)
        fftw_execute(grid->to_series);
    grid->line[0] = grid->line[0] / 2 + values[0];
    return grid->line;
}

/* Rounding errors then scale with the departure from uniformity, not with the values. */
VECTORISED static void subtract_first_cell(const Quad *in, Quad *out, int cells) {
    for (int c = 0; c < 2 * cells; c++)
        out[c] = in[c] - in[c & 1];
}

VECTORISED static void multiply(const double *matrix, const Quad *in, const Quad *offset, Quad *out,
                                int cells) {
    for (int i = 0; i < cells; i += 2) {
        const int next = i + 1 < cells ? i + 1 : i;
        const double *upper = matrix + i * cells, *lower = matrix + next * cells;
        Quad a = {0}, b = {0}, c = {0}, d = {0};
        for (int j = 0; j < cells; j++) {
            a += upper[j] * in[2 * j];
            b += upper[j] * in[2 * j + 1];
            c += lower[j] * in[2 * j];
            d += lower[j] * in[2 * j + 1];
        }
        out[2 * i] = a + offset[0];
        out[2 * i + 1] = b + offset[1];
        out[2 * next] = c + offset[0];
        out[2 * next + 1] = d + offset[1];
    }
}

void grid_multiply(const Grid *grid, const double *matrix, double row_sum, const double *in,
                   double *out) {
    double offset[BLOCK];
    for (int q = 0; q < BLOCK; q++)
        offset[q] = row_sum * in[q];
    subtract_first_cell((const Quad *)in, (Quad *)grid->blocks, grid->cells);
    multiply(matrix, (const Quad *)grid->blocks, (const Quad *)offset, (Quad *)out, grid->cells);
}

VECTORISED static void apply_differences(const Grid *grid, const Quad *in, Quad *out) {
    for (int c = 0; c < 2 * grid->cells; c++) {
        Quad sum = {0};
        for (int k = REACH; k > 0; k--)
            sum += grid->differences[k] * ((in[c - 2 * k] - in[c]) + (in[c + 2 * k] - in[c]));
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
VECTORISED static void transform_laplacian(const Grid *grid, const Quad *in, Quad *out) {
    const int n = grid->cells;
    Quad *folded = (Quad *)grid->blocks, *spectrum = (Quad *)grid->spectrum;
    for (int c = 0; c < n; c++)
        for (int half = 0; half < 2; half++)
            folded[(c % 2 ? 2 * n - 1 - c : c) + half] = in[2 * c + half] - in[half];
    fftw_execute(grid->blocks_to);
    const double factor = -grid_sigma(grid, 1) / (2 * n);
    spectrum[0] = spectrum[1] = (Quad){0};
    for (int k = 1; k <= n / 2; k++) {
        const double a = factor * k * k, b = factor * (n - k) * (n - k);
        const double cosine = creal(grid->turns[k]), sine = cimag(grid->turns[k]);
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
    fftw_execute(grid->blocks_from);
    for (int c = 0; c < n; c++)
        for (int half = 0; half < 2; half++)
            out[2 * c + half] = folded[(c % 2 ? 2 * n - 1 - c : c) + half];
}

void grid_laplacian(const Grid *grid, bool steep, const double *in, double *out) {
    const int n = grid->cells;
    if (steep) {
        for (int c = -REACH; c < n + REACH; c++)
            memcpy(grid->blocks + (c + REACH) * BLOCK, in + reflect(c, n) * BLOCK,
                   BLOCK * sizeof *in);
        apply_differences(grid, (const Quad *)(grid->blocks + REACH * BLOCK), (Quad *)out);
    } else if (grid->laplacian) {
        grid_multiply(grid, grid->laplacian, 0, in, out);
    } else {
        transform_laplacian(grid, (const Quad *)in, (Quad *)out);
    }
}

/* The barycentric formula; on even nodes its weights are binomial coefficients. */
Probe grid_probe(const Grid *grid, double x) {
    const double position = grid->cells > 1 ? x / grid->length * grid->cells - 0.5 : 0;
    const int first = (int)floor(position) - (REACH - 1);
    Probe probe;
    double binomial = 1, sum = 0;
    for (int k = 0; k < STENCIL; k++) {
        const double distance = position - (first + k);
        probe.cells[k] = reflect(first + k, grid->cells);
        probe.weights[k] = binomial / (distance == 0 ? 1e-200 : distance);
        sum += probe.weights[k];
        binomial *= -(STENCIL - 1.0 - k) / (k + 1);
    }
    for (int k = 0; k < STENCIL; k++)
        probe.weights[k] /= sum;
    return probe;
}

double probe_value(const Probe *probe, const double *values) {
    const double centre = values[probe->cells[REACH - 1]];
    double sum = 0;
    for (int k = 0; k < STENCIL; k++)
        sum += probe->weights[k] * (values[probe->cells[k]] - centre);
    return centre + sum;
}

static double value_nearby(const Grid *grid, const double *values, double x) {
    const Probe probe = grid_probe(grid, x);
    return probe_value(&probe, values);
}

void grid_resample(const Grid *from, const double *values, const Grid *to, double *result) {
    if (from->cells == to->cells) {
        memcpy(result, values, (size_t)to->cells * sizeof *result);
    } else if (grid_contrast(from, values).steep) {
        for (int c = 0; c < to->cells; c++)
            result[c] = value_nearby(from, values, grid_centre(to, c));
    } else {
        const double *series = grid_series(from, values);
        for (int k = 0; k < to->cells; k++)
            to->line[k] = k > 0 && k < from->cells ? series[k] / 2 : 0;
        fftw_execute(to->from_series);
        for (int c = 0; c < to->cells; c++)
            result[c] = series[0] + to->line[c];
    }
}

void grid_tabulate(const Grid *grid, const double *values, double *result, int count) {
    const bool steep = grid_contrast(grid, values).steep;
    const double *series = grid_series(grid, values);
    for (int i = 0; i < count; i++) {
        const double fraction = i / (count - 1.0);
        const double complex wave = cexp(I * M_PI * fraction);
        double complex sum = 0;
        for (int k = grid->cells - 1; k >= 0 && !steep; k--)
            sum = sum * wave + series[k];
        result[i] = steep ? value_nearby(grid, values, fraction * grid->length) : creal(sum);
    }
}
