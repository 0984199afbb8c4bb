#include "pde/kernel.h"

#include "core/lagrange.h"

#include <math.h>

/* Both integrals use Gauss's rule in each cell. Offsets are from the centre, in cell widths. */
enum { POINTS = 4, DEEPEST_BISECTION = 30 };
static const double OFFSETS[POINTS] = {-0.4305681557970263, -0.16999052179242813,
                                       0.16999052179242813, 0.4305681557970263};
static const double WEIGHTS[POINTS] = {0.17392742256872692, 0.32607257743127305,
                                       0.32607257743127305, 0.17392742256872692};
static const double ACCURACY = 1e-13;

/* Lobatto's rule of the same degree checks it. That has the ends, and so sees a kink which lies
   beyond the outermost Gauss point. */
static const double CHECK_OFFSETS[POINTS + 1] = {-0.5, -0.32732683535398857, 0, 0.32732683535398857,
                                                 0.5};
static const double CHECK_WEIGHTS[POINTS + 1] = {1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180,
                                                 1.0 / 20};

typedef struct {
    const Grid *grid;
    double width;           /* of a cell */
    double leading[POINTS]; /* of the Lagrange polynomials of OFFSETS */
    Evaluator at_point;
    BlockEvaluator at_points;
    /* The Gauss points of each cell, then the Lobatto points of each pair, and the kernel there.
       Neighbouring pairs share an end. */
    double *places, *values;
    int blocks;
    double *turns; /* cosine and sine of k pi OFFSETS[q] / cells, for q < POINTS / 2 */
    double *series;
} Quadrature;

/* The integrals of kernel(x, y) times each Lagrange polynomial of a cell's Gauss points. */
typedef struct {
    double at[POINTS];
} Moments;

static Moments moments_of(const Quadrature *rule, double x, int cell, double from, double to,
                          bool check) {
    const double *offsets = check ? CHECK_OFFSETS : OFFSETS,
                 *weights = check ? CHECK_WEIGHTS : WEIGHTS;
    Moments moments = {{0}};
    for (int p = 0; p < POINTS + check; p++) {
        const double offset = (from + to) / 2 + offsets[p] * (to - from);
        const double place[] = {x, grid_centre(rule->grid, cell) + offset * rule->width};
        double weight, basis[POINTS];
        evaluator_run(&rule->at_point, place, &weight);
        lagrange_values(OFFSETS, rule->leading, POINTS, offset, basis);
        for (int q = 0; q < POINTS; q++)
            moments.at[q] += weight * weights[p] * (to - from) * basis[q];
    }
    return moments;
}

static void add_moments(const Quadrature *rule, double x, int cell, double from, double to,
                        double allowed, int depth, double *sums) {
    const double middle = (from + to) / 2;
    Moments whole = moments_of(rule, x, cell, from, to, true);
    if (!isfinite(whole.at[0])) /* the kernel has no value at an end */
        whole = moments_of(rule, x, cell, from, to, false);
    const Moments left = moments_of(rule, x, cell, from, middle, false);
    const Moments right = moments_of(rule, x, cell, middle, to, false);
    double error = 0, size = 0;
    for (int q = 0; q < POINTS; q++) {
        error += fabs(left.at[q] + right.at[q] - whole.at[q]);
        size += fabs(whole.at[q]);
    }
    if (error > allowed + ACCURACY * size && depth < DEEPEST_BISECTION) {
        add_moments(rule, x, cell, from, middle, allowed, depth + 1, sums);
        add_moments(rule, x, cell, middle, to, allowed, depth + 1, sums);
        return;
    }
    for (int q = 0; q < POINTS; q++)
        sums[q] += left.at[q] + right.at[q];
}

/* Integrates with care, in pieces that shrink toward y = x, where a narrow kernel has its peak. */
static void integrate_cell(const Quadrature *rule, double x, int cell, double allowed,
                           double *sums) {
    const double peak = (x - grid_centre(rule->grid, cell)) / rule->width;
    for (int q = 0; q < POINTS; q++)
        sums[q] = 0;
    if (fabs(peak) > 0.5) {
        add_moments(rule, x, cell, -0.5, 0.5, allowed, 0, sums);
        return;
    }
    static const double SHARES[] = {0, 1e-4, 1e-3, 1e-2, 1e-1, 1};
    for (int k = 1; k < LENGTH(SHARES); k++) {
        const double left = -0.5 - peak, right = 0.5 - peak, near = SHARES[k - 1], far = SHARES[k];
        add_moments(rule, x, cell, peak + far * left, peak + near * left, allowed, 0, sums);
        add_moments(rule, x, cell, peak + near * right, peak + far * right, allowed, 0, sums);
    }
}

/* Weights for the integral of kernel(x, y) f(y), from f at the Gauss points. Returns their sum. */
static double weigh_row(const Quadrature *rule, double x, double *row) {
    const int cells = rule->grid->cells;
    const double same[BLOCK] = {x, x, x, x, x, x, x, x};
    block_evaluator_repeat(&rule->at_points, 0, same);
    block_evaluator_run(&rule->at_points, (const double *[]){NULL, rule->places}, &rule->values,
                        rule->blocks);
    double size = 0, sum = 0;
    for (int i = 0; i < cells * POINTS; i++) {
        row[i] = rule->values[i] * WEIGHTS[i % POINTS];
        size += isfinite(row[i]) ? fabs(row[i]) : 0;
    }
    for (int first = 0; first < cells; first += 2) {
        const bool paired = first + 1 < cells;
        double error = 0;
        for (int q = 0; q < 2 * POINTS && paired; q++)
            error += row[first * POINTS + q];
        for (int q = 0; q <= POINTS && paired; q++)
            error -= 2 * CHECK_WEIGHTS[q] * rule->values[(cells + first / 2) * POINTS + q];
        for (int cell = first; cell <= first + paired; cell++)
            if (!paired || !(fabs(error) <= 100 * ACCURACY * size) ||
                cell == (int)(x / rule->width))
                integrate_cell(rule, x, cell, ACCURACY * size, row + cell * POINTS);
    }
    for (int i = 0; i < cells * POINTS; i++)
        sum += row[i];
    return sum;
}

/* result[j] = sum over the Gauss points y of masses(y) l_j(y), where l_j is the cosine series that
   is 1 in cell j and 0 in the others. Opposite points share a cosine and a sine transform; the
   latter is the cosine transform of the alternating sequence, read backward. */
static void spread_to_cells(const Quadrature *rule, const double *masses, double *result) {
    const Grid *grid = rule->grid;
    const int n = grid->cells;
    for (int k = 0; k < n; k++)
        rule->series[k] = 0;
    for (int q = 0; q < POINTS / 2; q++) {
        const double *turns = rule->turns + 2 * q * n, *opposite = masses + POINTS - 1 - q;
        for (int c = 0; c < n; c++)
            grid->line[c] = masses[c * POINTS + q] + opposite[c * POINTS];
        fftw_execute(grid->to_series);
        for (int k = 0; k < n; k++)
            rule->series[k] += turns[2 * k] * grid->line[k];
        for (int c = 0; c < n; c++)
            grid->line[c] = (masses[c * POINTS + q] - opposite[c * POINTS]) * (c % 2 ? -1 : 1);
        fftw_execute(grid->to_series);
        for (int k = 1; k < n; k++)
            rule->series[k] -= turns[2 * k + 1] * grid->line[n - k];
    }
    for (int k = 0; k < n; k++)
        grid->line[k] = rule->series[k] / (2 * n);
    fftw_execute(grid->from_series);
    for (int c = 0; c < n; c++)
        result[c] = grid->line[c];
}

static Quadrature quadrature_new(Arena *arena, const Model *model, int kernel, const Grid *grid) {
    const int n = grid->cells, blocks = (n + n / 2) * POINTS / BLOCK + 1;
    const Node inputs[] = {tape_symbol(model->tape, OP_COORDINATE, COORDINATE_X),
                           tape_symbol(model->tape, OP_COORDINATE, COORDINATE_Y)};
    const Program *program =
        program_compile(arena, model->tape, inputs, 2, &model->kernels[kernel].weight, 1);
    Quadrature rule = {.grid = grid,
                       .width = grid->length / n,
                       .at_point = evaluator_new(arena, program),
                       .at_points = block_evaluator_new(arena, program),
                       .places = blocks_new(arena, blocks),
                       .values = blocks_new(arena, blocks),
                       .blocks = blocks,
                       .turns = NEW(arena, double, POINTS *n),
                       .series = NEW(arena, double, n)};
    lagrange_leading(OFFSETS, POINTS, rule.leading);
    for (int c = 0; c < n; c++) {
        for (int q = 0; q < POINTS; q++)
            rule.places[c * POINTS + q] = (c + 0.5 + OFFSETS[q]) * rule.width;
        for (int q = 0; q <= POINTS && c % 2; q++)
            rule.places[(n + c / 2) * POINTS + q] = (c + 2 * CHECK_OFFSETS[q]) * rule.width;
        for (int q = 0; q < POINTS / 2; q++) {
            rule.turns[2 * (q * n + c)] = cos(c * M_PI * OFFSETS[q] / n);
            rule.turns[2 * (q * n + c) + 1] = sin(c * M_PI * OFFSETS[q] / n);
        }
    }
    return rule;
}

const double *kernel_matrix(Context *context, Arena *arena, const Model *model, int kernel,
                            const Grid *grid) {
    Arena *scratch = arena_open(arena);
    const int n = grid->cells, points = n * POINTS;
    const Quadrature rule = quadrature_new(scratch, model, kernel, grid);
    double *row = NEW(scratch, double, points), *line = NEW(scratch, double, n);
    double *columns = NEW(scratch, double, n *points), *matrix = NEW(arena, double, n *n);
    for (int i = 0; i < points; i++) {
        const double sum = weigh_row(&rule, rule.places[i], row);
        if (!isfinite(sum) || sum == 0) {
            context_fail_at(context, model->kernels[kernel].place,
                            "the kernel '%s' cannot be normalised: at x = %g its integral is %s",
                            model->kernels[kernel].name, rule.places[i],
                            sum == 0 ? "zero" : "not a finite number");
            arena_close(scratch);
            return NULL;
        }
        spread_to_cells(&rule, row, line);
        for (int j = 0; j < n; j++)
            columns[j * points + i] = line[j] / sum * WEIGHTS[i % POINTS];
    }
    for (int j = 0; j < n; j++) {
        spread_to_cells(&rule, columns + j * points, line);
        for (int i = 0; i < n; i++)
            matrix[i * n + j] = line[i];
    }
    arena_close(scratch);
    return matrix;
}
