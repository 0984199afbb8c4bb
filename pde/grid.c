#include "pde/grid.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { REACH = STENCIL / 2 };
static const double STEEP_CONTRAST = 1e-4;

double grid_centre(const Grid *grid, int cell) {
    return (cell + 0.5) * grid->length / grid->cells;
}

double grid_sigma(const Grid *grid, double mode) {
    const double wavenumber = mode * M_PI / grid->length;
    return wavenumber * wavenumber;
}

static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

void grid_lock_planner(void) {
    pthread_mutex_lock(&planner_lock);
}

void grid_unlock_planner(void) {
    pthread_mutex_unlock(&planner_lock);
}

static void destroy_plans(void *items, size_t count) {
    const fftw_plan *plans = items;
    grid_lock_planner();
    for (size_t i = 0; i < count; i++)
        if (plans[i])
            fftw_destroy_plan(plans[i]);
    grid_unlock_planner();
}

fftw_plan *grid_plans_new(Arena *arena) {
    return arena_allocate_owning(arena, PLAN_COUNT, sizeof(fftw_plan), destroy_plans);
}

static int padded_cells(const Grid *grid) {
    return (grid->cells + BLOCK - 1) / BLOCK * BLOCK;
}

static void fill_cosines(Arena *arena, Grid *grid) {
    const int n = grid->cells, stride = padded_cells(grid);
    double circle[4 * SMALL_GRID];
    for (int m = 0; m <= n; m++) {
        circle[m] = circle[(4 * n - m) % (4 * n)] = 2 * sin(M_PI * (n - m) / (2 * n));
        circle[2 * n - m] = circle[2 * n + m] = -circle[m];
    }
    for (int way = 0; way < PLAN_COUNT; way++)
        grid->cosines[way] = blocks_new(arena, n * stride / BLOCK);
    for (int k = 0; k < n; k++) {
        for (int c = 0; c < n; c++) {
            const double entry = circle[k * (2 * c + 1) % (4 * n)];
            grid->cosines[PLAN_TO][c * stride + k] = entry;
            grid->cosines[PLAN_FROM][k * stride + c] = k == 0 ? 1 : entry;
        }
    }
}

Grid *grid_new(Arena *arena, int cells, double length) {
    Grid *grid = NEW(arena, Grid, 1);
    *grid = (Grid){.cells = cells,
                   .length = length,
                   .line = blocks_new(arena, cells / BLOCK + 1),
                   .blocks = blocks_new(arena, cells)};
    if (cells <= SMALL_GRID) {
        fill_cosines(arena, grid);
        return grid;
    }
    grid->plans = grid_plans_new(arena);
    grid_lock_planner();
    for (int way = 0; way < PLAN_COUNT; way++)
        grid->plans[way] =
            fftw_plan_r2r_1d(cells, grid->line, grid->line,
                             way == PLAN_TO ? FFTW_REDFT10 : FFTW_REDFT01, FFTW_ESTIMATE);
    grid_unlock_planner();
    return grid;
}

VECTORISED static void multiply_line(const Grid *grid, const Quad *matrix) {
    const int quads = padded_cells(grid) / 4;
    double in[SMALL_GRID];
    memcpy(in, grid->line, (size_t)grid->cells * sizeof *in);
    for (int k = 0; k < quads; k += 2) {
        Quad first = {0}, second = {0};
        for (int j = 0; j < grid->cells; j++) {
            first += in[j] * matrix[j * quads + k];
            second += in[j] * matrix[j * quads + k + 1];
        }
        ((Quad *)grid->line)[k] = first;
        ((Quad *)grid->line)[k + 1] = second;
    }
}

void grid_transform(const Grid *grid, PlanWay way) {
    if (grid->plans)
        fftw_execute(grid->plans[way]);
    else
        multiply_line(grid, (const Quad *)grid->cosines[way]);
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

double grid_mean(const Grid *grid, const double *values) {
    double sum = 0;
    for (int c = 0; c < grid->cells; c++)
        sum += values[c];
    return sum / grid->cells;
}

const double *grid_series(const Grid *grid, const double *values) {
    const double share = 1.0 / grid->cells;
    for (int c = 0; c < grid->cells; c++)
        grid->line[c] = (values[c] - values[0]) * share;
    grid_transform(grid, PLAN_TO);
    grid->line[0] = grid->line[0] / 2 + values[0];
    return grid->line;
}

/* The barycentric formula; on even nodes its weights are binomial coefficients. */
VECTORISED static void weigh_stencil(double position, Quad *weights) {
    static const double BINOMIALS[STENCIL] = {1,       -23,      253,    -1771,   8855,    -33649,
                                              100947,  -245157,  490314, -817190, 1144066, -1352078,
                                              1352078, -1144066, 817190, -490314, 245157,  -100947,
                                              33649,   -8855,    1771,   -253,    23,      -1};
    Quad sums = {0};
    for (int k = 0; k < STENCIL / 4; k++) {
        const Quad nodes = (Quad){1, 2, 3, 4} + (double)(4 * k - REACH);
        weights[k] = ((const Quad *)BINOMIALS)[k] / (position - nodes);
        sums += weights[k];
    }
    const double scale = 1 / ((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (int k = 0; k < STENCIL / 4; k++)
        weights[k] *= scale;
}

void grid_stencil(double fraction, double weights[STENCIL]) {
    weigh_stencil(lesser(greater(fraction, 1e-200), 1 - DBL_EPSILON / 2), (Quad *)weights);
}

Probe grid_probe(const Grid *grid, double x) {
    const double position = grid->cells > 1 ? x / grid->length * grid->cells - 0.5 : 0;
    const int before = (int)floor(position);
    Probe probe;
    grid_stencil(position - before, probe.weights);
    for (int k = 0; k < STENCIL; k++)
        probe.cells[k] = grid_reflect(grid, before - (REACH - 1) + k);
    return probe;
}

static double probe_value(const Probe *probe, const double *values) {
    const double centre = values[probe->cells[REACH - 1]];
    double sum = 0;
    for (int k = 0; k < STENCIL; k++)
        sum += probe->weights[k] * (values[probe->cells[k]] - centre);
    return centre + sum;
}

double grid_value_at(const Grid *grid, const double *values, double x) {
    const Probe probe = grid_probe(grid, x);
    return probe_value(&probe, values);
}

void grid_resample(const Grid *from, const double *values, const Grid *to, double *result) {
    if (from->cells == to->cells) {
        memcpy(result, values, (size_t)to->cells * sizeof *result);
    } else if (grid_contrast(from, values).steep) {
        for (int c = 0; c < to->cells; c++)
            result[c] = grid_value_at(from, values, grid_centre(to, c));
    } else {
        const double *series = grid_series(from, values);
        for (int k = 0; k < to->cells; k++)
            to->line[k] = k > 0 && k < from->cells ? series[k] / 2 : 0;
        grid_transform(to, PLAN_FROM);
        for (int c = 0; c < to->cells; c++)
            result[c] = series[0] + to->line[c];
    }
}

/* Horner's rule in exp(i angle), at the four angles from `first` times `spacing` on. */
VECTORISED static void sum_cosines(const double *series, int terms, double spacing, int first,
                                   Quad *sums) {
    Quad cosine, sine, re = {0}, im = {0};
    for (int j = 0; j < 4; j++) {
        cosine[j] = cos((first + j) * spacing);
        sine[j] = sin((first + j) * spacing);
    }
    for (int k = terms - 1; k >= 0; k--) {
        const Quad next = (re * cosine + series[k]) - im * sine;
        im = re * sine + im * cosine;
        re = next;
    }
    *sums = re;
}

void grid_tabulate(const Grid *grid, const double *values, double *result, int count) {
    const int intervals = count - 1;
    if (grid_contrast(grid, values).steep) {
        for (int i = 0; i < count; i++)
            result[i] = grid_value_at(grid, values, i * grid->length / intervals);
        return;
    }
    grid_series(grid, values);
    /* At these points each higher mode equals a lower one. */
    for (int k = count; k < grid->cells; k++)
        grid->line[intervals - abs(k % (2 * intervals) - intervals)] += grid->line[k];
    for (int first = 0; first < count; first += 4) {
        Quad sums;
        sum_cosines(grid->line, grid->cells < count ? grid->cells : count, M_PI / intervals, first,
                    &sums);
        for (int i = first; i < first + 4 && i < count; i++)
            result[i] = sums[i - first];
    }
}
