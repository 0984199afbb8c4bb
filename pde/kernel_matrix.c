#include "pde/kernel_matrix.h"

#include "pde/kernel_rows.h"

#include <string.h>

enum { REACH = STENCIL / 2, SURVEY_CELLS = 256 };

/* Rows are applied in pairs, so those of a pair have the same range. */
struct KernelMatrix {
    const Grid *grid;
    CellRange *ranges; /* by pair */
    double **rows;     /* each starts at the first cell of its range */
};

static int pair_count(const Grid *grid) {
    return (grid->cells + 1) / 2;
}

static CellRange widened(const Grid *grid, CellRange range) {
    return (CellRange){range.first > REACH ? range.first - REACH : 0,
                       range.end + REACH < grid->cells ? range.end + REACH : grid->cells};
}

/* The stencils reach from a pair to some cells, the kernel from those, and the stencils again. */
static CellRange band_of_pair(const Grid *grid, const KernelRows *rule, int pair) {
    const CellRange near = widened(grid, (CellRange){2 * pair, 2 * pair + 2});
    CellRange all = near;
    for (int c = near.first; c < near.end; c++) {
        const CellRange range = kernel_rows_range(rule, c);
        all = (CellRange){range.first < all.first ? range.first : all.first,
                          range.end > all.end ? range.end : all.end};
    }
    return widened(grid, all);
}

typedef struct {
    const Grid *grid;
    double *turns; /* cosine and sine of k pi GAUSS_OFFSETS[q] / cells, for the first two q */
    double *series;
} Spreading;

static Spreading spreading_new(Arena *arena, const Grid *grid) {
    const int n = grid->cells;
    const Spreading work = {grid, NEW(arena, double, GAUSS_POINTS *n), NEW(arena, double, n)};
    for (int q = 0; q < GAUSS_POINTS / 2; q++) {
        for (int k = 0; k < n; k++) {
            work.turns[2 * (q * n + k)] = cos(k * M_PI * GAUSS_OFFSETS[q] / n);
            work.turns[2 * (q * n + k) + 1] = sin(k * M_PI * GAUSS_OFFSETS[q] / n);
        }
    }
    return work;
}

/* result[j] = sum over the Gauss points y of masses(y) l_j(y), where l_j is the cosine series that
   is 1 in cell j and 0 in the others. Opposite points share a cosine and a sine transform; the
   latter is the cosine transform of the alternating sequence, read backward. */
static void spread_to_cells(const Spreading *work, const double *masses, double *result) {
    const Grid *grid = work->grid;
    const int n = grid->cells;
    for (int k = 0; k < n; k++)
        work->series[k] = 0;
    for (int q = 0; q < GAUSS_POINTS / 2; q++) {
        const double *turns = work->turns + 2 * q * n, *opposite = masses + GAUSS_POINTS - 1 - q;
        for (int c = 0; c < n; c++)
            grid->line[c] = masses[c * GAUSS_POINTS + q] + opposite[c * GAUSS_POINTS];
        grid_transform(grid, PLAN_TO);
        for (int k = 0; k < n; k++)
            work->series[k] += turns[2 * k] * grid->line[k];
        for (int c = 0; c < n; c++)
            grid->line[c] =
                (masses[c * GAUSS_POINTS + q] - opposite[c * GAUSS_POINTS]) * (c % 2 ? -1 : 1);
        grid_transform(grid, PLAN_TO);
        for (int k = 1; k < n; k++)
            work->series[k] -= turns[2 * k + 1] * grid->line[n - k];
    }
    for (int k = 0; k < n; k++)
        grid->line[k] = work->series[k] / (2 * n);
    grid_transform(grid, PLAN_FROM);
    for (int c = 0; c < n; c++)
        result[c] = grid->line[c];
}

static bool fill_by_cosines(Context *context, Arena *scratch, const KernelRows *rule,
                            const KernelMatrix *matrix) {
    const int n = matrix->grid->cells, points = n * GAUSS_POINTS;
    const Spreading work = spreading_new(scratch, matrix->grid);
    double *row = NEW(scratch, double, points), *lines = NEW(scratch, double, points);
    double *columns = NEW(scratch, double, n *points);
    for (int c = 0; c < n; c++) {
        memset(row, 0, (size_t)points * sizeof *row);
        for (int q = 0; q < GAUSS_POINTS; q++) {
            if (!kernel_rows_weigh(context, rule, c, q, row))
                return false;
            spread_to_cells(&work, row, lines + q * n);
        }
        for (int j = 0; j < n; j++)
            for (int q = 0; q < GAUSS_POINTS; q++)
                columns[j * points + c * GAUSS_POINTS + q] = lines[q * n + j] * GAUSS_WEIGHTS[q];
    }
    for (int j = 0; j < n; j++) {
        spread_to_cells(&work, columns + j * points, lines);
        for (int i = 0; i < n; i++)
            matrix->rows[i][j] = lines[i];
    }
    return true;
}

/* at[k][q] is the weight of the cell k - REACH further on, in the value at Gauss point q. */
typedef struct {
    Quad at[STENCIL + 1];
} Stencils;

static void find_stencils(Stencils *stencils) {
    for (int q = 0; q < GAUSS_POINTS; q++) {
        const bool right = GAUSS_OFFSETS[q] > 0;
        double weights[STENCIL];
        grid_stencil(GAUSS_OFFSETS[q] + !right, weights);
        for (int k = 0; k < STENCIL; k++)
            stencils->at[k + right][q] = weights[k];
    }
}

/* Adds what the Gauss points of x in one cell give. Those four are the lanes of `masses`, which has
   the Gauss points of y, and of `line`, which has room for the cells. */
VECTORISED static void add_cell(const KernelMatrix *matrix, const Stencils *stencils, int cell,
                                CellRange range, const Quad *masses, Quad *line) {
    const CellRange band = widened(matrix->grid, range);
    memset(line + band.first, 0, (size_t)(band.end - band.first) * sizeof *line);
    for (int c = range.first; c < range.end; c++) {
        const Quad *mass = masses + c * GAUSS_POINTS;
        for (int k = 0; k <= STENCIL; k++) {
            const double *weights = (const double *)&stencils->at[k];
            line[grid_reflect(matrix->grid, c + k - REACH)] +=
                (weights[0] * mass[0] + weights[1] * mass[1]) +
                (weights[2] * mass[2] + weights[3] * mass[3]);
        }
    }
    for (int k = 0; k <= STENCIL; k++) {
        const int i = grid_reflect(matrix->grid, cell + k - REACH),
                  first = matrix->ranges[i / 2].first;
        const Quad weights = stencils->at[k] * *(const Quad *)GAUSS_WEIGHTS;
        for (int j = band.first; j < band.end; j++) {
            const Quad terms = weights * line[j];
            matrix->rows[i][j - first] += (terms[0] + terms[2]) + (terms[1] + terms[3]);
        }
    }
}

static bool fill_by_stencils(Context *context, Arena *scratch, const KernelRows *rule,
                             const KernelMatrix *matrix) {
    const int n = matrix->grid->cells;
    Stencils stencils = {0};
    find_stencils(&stencils);
    double *row = NEW(scratch, double, n *GAUSS_POINTS);
    Quad *masses = (Quad *)blocks_new(scratch, 2 * n), *line = (Quad *)blocks_new(scratch, n);
    for (int c = 0; c < n; c++) {
        const CellRange range = kernel_rows_range(rule, c);
        for (int q = 0; q < GAUSS_POINTS; q++) {
            if (!kernel_rows_weigh(context, rule, c, q, row))
                return false;
            for (int i = range.first * GAUSS_POINTS; i < range.end * GAUSS_POINTS; i++)
                masses[i][q] = row[i];
        }
        add_cell(matrix, &stencils, c, range, masses, line);
    }
    return true;
}

const KernelMatrix *kernel_matrix_new(Context *context, Arena *arena, const Model *model,
                                      int kernel, const Grid *grid, KernelForm form) {
    Arena *scratch = arena_open(arena);
    const KernelRows *rule = kernel_rows_new(scratch, model, kernel, grid->cells);
    KernelMatrix *matrix = NEW(arena, KernelMatrix, 1);
    *matrix = (KernelMatrix){grid, NEW(arena, CellRange, pair_count(grid)),
                             NEW(arena, double *, 2 * pair_count(grid))};
    for (int pair = 0; pair < pair_count(grid); pair++) {
        const CellRange range = matrix->ranges[pair] = form == KERNEL_BY_STENCILS
                                                           ? band_of_pair(grid, rule, pair)
                                                           : (CellRange){0, grid->cells};
        matrix->rows[2 * pair] = NEW(arena, double, 2 * (range.end - range.first));
        matrix->rows[2 * pair + 1] = matrix->rows[2 * pair] + (range.end - range.first);
    }
    const bool filled = (form == KERNEL_BY_STENCILS ? fill_by_stencils : fill_by_cosines)(
        context, scratch, rule, matrix);
    arena_close(scratch);
    return filled ? matrix : NULL;
}

/* Subtracting the first cell keeps a uniform state exact, but would swamp a steep one's tail. */
VECTORISED static void multiply(const KernelMatrix *matrix, bool steep, Quad *values) {
    const int n = matrix->grid->cells;
    const Quad offsets[] = {steep ? (Quad){0} : values[0], steep ? (Quad){0} : values[1]};
    Quad *departures = (Quad *)matrix->grid->blocks;
    for (int k = 0; k < 2 * n; k++)
        departures[k] = values[k] - offsets[k % 2];
    for (int i = 0; i < n; i += 2) {
        const CellRange range = matrix->ranges[i / 2];
        const double *upper = matrix->rows[i], *lower = matrix->rows[i + 1];
        const Quad *in = departures + 2 * range.first;
        Quad a = {0}, b = {0}, c = {0}, d = {0};
        for (int j = 0; j < range.end - range.first; j++) {
            a += upper[j] * in[2 * j];
            b += upper[j] * in[2 * j + 1];
            c += lower[j] * in[2 * j];
            d += lower[j] * in[2 * j + 1];
        }
        values[2 * i] = a + offsets[0];
        values[2 * i + 1] = b + offsets[1];
        if (i + 1 < n) {
            values[2 * i + 2] = c + offsets[0];
            values[2 * i + 3] = d + offsets[1];
        }
    }
}

void kernel_matrix_apply(const KernelMatrix *matrix, bool steep, double *blocks) {
    multiply(matrix, steep, (Quad *)blocks);
}

double kernel_matrix_band_share(Arena *arena, const Model *model) {
    Arena *scratch = arena_open(arena);
    int widest = 0;
    for (int kernel = 0; kernel < model->kernel_count; kernel++) {
        const CellRange *ranges = kernel_rows_reach(scratch, model, kernel, SURVEY_CELLS);
        for (int c = 0; c < SURVEY_CELLS; c++)
            if (ranges[c].end - ranges[c].first > widest)
                widest = ranges[c].end - ranges[c].first;
    }
    arena_close(scratch);
    return (double)widest / SURVEY_CELLS;
}
