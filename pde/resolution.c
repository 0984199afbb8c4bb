#include "pde/resolution.h"

#include "core/dense.h"

#include <math.h>

/* Where diffusion puts no bound on the growing modes below the first rung, the second is used. */
enum { HIGHEST_BOUNDED_RUNG = 16, UNBOUNDED_RUNG = 6 };

static const double VANISHING = 1e-270;

int resolution_cells(int rung) {
    return (rung % 2 ? 12 : 8) << (rung / 2);
}

const Grid *ladder_grid(Ladder *ladder, int rung) {
    if (!ladder->grids[rung])
        ladder->grids[rung] = grid_new(ladder->arena, resolution_cells(rung), ladder->length);
    return ladder->grids[rung];
}

static double band_size(const double *series, double unit, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++)
        sum += (series[k] * unit) * (series[k] * unit);
    return sqrt(sum / 2);
}

/* A symmetric profile has only every so-manyth mode, and its top ones may be empty by that alone.
   This is the largest mode whose successor, at the same spacing, would be off the grid. */
static double last_harmonic(const double *series, int cells) {
    double largest = 0;
    for (int k = cells - 1; 3 * k >= cells; k--) {
        if (fabs(series[k]) <= largest)
            continue;
        int before = k - 1;
        while (before > 0 && fabs(series[before]) < 0.01 * fabs(series[k]))
            before--;
        if (2 * k - (before > 0 ? before : -k) >= cells)
            largest = fabs(series[k]);
    }
    return largest;
}

/* The error of keeping `cells` of the series. The top quarter of those stands for the modes beyond,
   less the decay that it shows. A kernel's stencils lose that quarter, and a little of the next.
   The tail of a steep profile is right only if the lower half holds it all. */
static double truncation_error(const double *series, int count, double unit, int cells, bool steep,
                               bool kernel_stencils) {
    const double hidden = unit * last_harmonic(series, cells);
    if (steep)
        return hidden + band_size(series, unit, cells / 2, count);
    const double lower = band_size(series, unit, cells / 2, cells * 3 / 4);
    const double upper = band_size(series, unit, cells * 3 / 4, cells);
    const double estimate = kernel_stencils ? upper + 0.05 * lower
                            : upper < lower ? upper * sqrt(upper / lower)
                                            : upper;
    return fmax(estimate, hidden) + band_size(series, unit, cells, count);
}

static double reference_size(const Grid *grid, const double *values, Contrast contrast) {
    for (int c = 1; c < grid->cells; c++)
        if ((values[c] < 0) != (values[0] < 0))
            return contrast.peak;
    return contrast.steep ? contrast.peak : sqrt(contrast.peak) * sqrt(contrast.trough);
}

Need resolution_of_profile(const Grid *grid, const double *values, double tolerance,
                           bool kernel_stencils) {
    const Contrast contrast = grid_contrast(grid, values);
    if (contrast.peak < VANISHING)
        return (Need){0, 0};
    const double unit = 1 / reference_size(grid, values, contrast);
    const double *series = grid_series(grid, values);
    Need need = {0, truncation_error(series, grid->cells, unit, grid->cells, contrast.steep,
                                     kernel_stencils)};
    while (resolution_cells(need.rung) < grid->cells)
        need.rung++;
    if (need.error > tolerance) {
        need.rung++;
        return need;
    }
    while (need.rung > 0 &&
           truncation_error(series, grid->cells, unit, resolution_cells(need.rung - 1),
                            contrast.steep, kernel_stencils) <= tolerance / 4)
        need.rung--;
    return need;
}

double resolution_error(const Grid *grid, const double *values, int cells) {
    const Contrast contrast = grid_contrast(grid, values);
    if (cells >= grid->cells || contrast.peak == 0)
        return 0;
    const double unit = 1 / reference_size(grid, values, contrast);
    return band_size(grid_series(grid, values), unit, cells, grid->cells);
}

double resolution_of_densities(const Grid *grid, const AgeProfile *profiles, int cells) {
    double *values = grid->blocks, error = 0, mass = DBL_MIN;
    for (int k = 0; k < profiles->count * STAGES; k++) {
        const AgePanel *panel = &profiles->panels[k / STAGES];
        for (int c = 0; c < grid->cells; c++)
            values[c] = profiles[c].panels[k / STAGES].density[k % STAGES];
        const Contrast contrast = grid_contrast(grid, values);
        if (contrast.peak < VANISHING)
            continue;
        const double weight =
            (panel->to - panel->from) * profiles->method->weights[k % STAGES] * contrast.peak;
        const double unit = 1 / reference_size(grid, values, contrast);
        error += weight * truncation_error(grid_series(grid, values), grid->cells, unit, cells,
                                           contrast.steep, false);
        mass += weight;
    }
    return error / mass;
}

/* Where the bound on a mode's linearisation is an M-matrix, none of its roots lies further right.
 */
int resolution_of_instability(Arena *arena, const Grid *grid, const LinearTerms *linear,
                              double slowest_rate) {
    const Problem *problem = linear->problem;
    const int n = problem->unknown_count;
    Arena *scratch = arena_open(arena);
    double *reaction = NEW(scratch, double, 3 * n * n), *diffusion = reaction + n * n;
    double *matrix = diffusion + n * n;
    for (int e = 0; e < n * n; e++)
        reaction[e] = (e / n == e % n ? slowest_rate : 0) - grid_mean(grid, linear->bounds[e]);
    for (int s = 0; s < problem->slope_count; s++) {
        const Input *input = &problem->inputs[problem->slopes[s].input];
        const int row = problem->slopes[s].row;
        if (input->kind == INPUT_LAPLACIAN) {
            const double coefficient = grid_mean(grid, linear->slopes[s]);
            diffusion[row * n + input->index] =
                row == input->index ? coefficient : -fabs(coefficient);
        }
    }
    int rung = 0;
    for (; rung <= HIGHEST_BOUNDED_RUNG; rung++) {
        const double sigma = grid_sigma(grid, resolution_cells(rung) - 1);
        for (int e = 0; e < n * n; e++)
            matrix[e] = reaction[e] + sigma * diffusion[e];
        if (dense_is_m_matrix(n, matrix))
            break;
    }
    arena_close(scratch);
    return rung <= HIGHEST_BOUNDED_RUNG ? rung : UNBOUNDED_RUNG;
}
