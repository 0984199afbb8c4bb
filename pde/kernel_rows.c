#include "pde/kernel_rows.h"

#include "core/lagrange.h"
#include "models/evaluate_block.h"
#include "models/evaluate_interval.h"
#include "models/rewrite.h"

enum { DEEPEST_BISECTION = 30 };
const double GAUSS_OFFSETS[GAUSS_POINTS] = {-0.4305681557970263, -0.16999052179242813,
                                            0.16999052179242813, 0.4305681557970263};
const double GAUSS_WEIGHTS[GAUSS_POINTS] = {0.17392742256872692, 0.32607257743127305,
                                            0.32607257743127305, 0.17392742256872692};
static const double ACCURACY = 1e-13, NEGLIGIBLE = 1e-30;

/* Lobatto's rule of the same degree checks it. That has the ends, and so sees a kink which lies
   beyond the outermost Gauss point. */
static const double CHECK_OFFSETS[GAUSS_POINTS + 1] = {-0.5, -0.32732683535398857, 0,
                                                       0.32732683535398857, 0.5};
static const double CHECK_WEIGHTS[GAUSS_POINTS + 1] = {1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180,
                                                       1.0 / 20};

struct KernelRows {
    const Kernel *kernel;
    int cells;
    double width; /* of a cell */
    const CellRange *ranges;
    double leading[GAUSS_POINTS]; /* of the Lagrange polynomials of a cell's Gauss points */
    Evaluator at_point;
    BlockEvaluator at_points;
    double *places, *values; /* the Gauss points of each cell, and the kernel there */
    /* The same for the Lobatto points of each pair of cells. Neighbouring pairs share an end. */
    double *check_places, *check_values;
    /* For a function of x - y, by point of x: one row for cells - 1 cells to either side. */
    const double *by_distance[GAUSS_POINTS];
};

/* The integrals of kernel(x, y) times each Lagrange polynomial of a cell's Gauss points. */
typedef struct {
    double at[GAUSS_POINTS];
} Moments;

static Moments moments_of(const KernelRows *rule, double x, int cell, double from, double to,
                          bool check) {
    const double *offsets = check ? CHECK_OFFSETS : GAUSS_OFFSETS,
                 *weights = check ? CHECK_WEIGHTS : GAUSS_WEIGHTS;
    Moments moments = {{0}};
    for (int p = 0; p < GAUSS_POINTS + check; p++) {
        const double offset = (from + to) / 2 + offsets[p] * (to - from);
        const double place[] = {x, (cell + 0.5 + offset) * rule->width};
        double weight, basis[GAUSS_POINTS];
        evaluator_run(&rule->at_point, place, &weight);
        lagrange_values(GAUSS_OFFSETS, rule->leading, GAUSS_POINTS, offset, basis);
        for (int q = 0; q < GAUSS_POINTS; q++)
            moments.at[q] += weight * weights[p] * (to - from) * basis[q];
    }
    return moments;
}

static void add_moments(const KernelRows *rule, double x, int cell, double from, double to,
                        double allowed, int depth, double *sums) {
    const double middle = (from + to) / 2;
    Moments whole = moments_of(rule, x, cell, from, to, true);
    if (!isfinite(whole.at[0])) /* the kernel has no value at an end */
        whole = moments_of(rule, x, cell, from, to, false);
    const Moments left = moments_of(rule, x, cell, from, middle, false);
    const Moments right = moments_of(rule, x, cell, middle, to, false);
    double error = 0, size = 0;
    for (int q = 0; q < GAUSS_POINTS; q++) {
        error += fabs(left.at[q] + right.at[q] - whole.at[q]);
        size += fabs(whole.at[q]);
    }
    if (error > allowed + ACCURACY * size && depth < DEEPEST_BISECTION) {
        add_moments(rule, x, cell, from, middle, allowed, depth + 1, sums);
        add_moments(rule, x, cell, middle, to, allowed, depth + 1, sums);
        return;
    }
    for (int q = 0; q < GAUSS_POINTS; q++)
        sums[q] += left.at[q] + right.at[q];
}

/* Integrates with care, in pieces that shrink toward y = x, where a narrow kernel has its peak. */
static void integrate_cell(const KernelRows *rule, double x, int cell, double allowed,
                           double *sums) {
    const double peak = x / rule->width - (cell + 0.5);
    for (int q = 0; q < GAUSS_POINTS; q++)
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

/* Gauss's rule where Lobatto's, over a pair of cells, agrees with it; elsewhere with care. */
static void integrate_row(const KernelRows *rule, int own_cell, int point, double *row) {
    const CellRange range = rule->ranges[own_cell];
    const double x = rule->places[own_cell * GAUSS_POINTS + point];
    const double same[BLOCK] = {x, x, x, x, x, x, x, x};
    const int start = range.first * GAUSS_POINTS, count = (range.end - range.first) * GAUSS_POINTS;
    block_evaluator_repeat(&rule->at_points, 0, same);
    block_evaluator_run(&rule->at_points, (const double *[]){NULL, rule->places + start},
                        (double *[]){rule->values + start}, (count + BLOCK - 1) / BLOCK);
    block_evaluator_run(&rule->at_points, (const double *[]){NULL, rule->check_places + start / 2},
                        (double *[]){rule->check_values + start / 2}, count / 2 / BLOCK + 1);
    double size = 0;
    for (int i = start; i < start + count; i++) {
        row[i] = rule->values[i] * GAUSS_WEIGHTS[i % GAUSS_POINTS];
        size += isfinite(row[i]) ? fabs(row[i]) : 0;
    }
    for (int first = range.first; first < range.end; first += 2) {
        const bool paired = first + 1 < range.end;
        double error = 0;
        for (int q = 0; q < 2 * GAUSS_POINTS && paired; q++)
            error += row[first * GAUSS_POINTS + q];
        for (int q = 0; q <= GAUSS_POINTS && paired; q++)
            error -= 2 * CHECK_WEIGHTS[q] * rule->check_values[first / 2 * GAUSS_POINTS + q];
        for (int cell = first; cell <= first + paired; cell++)
            if (!paired || !(fabs(error) <= 100 * ACCURACY * size) || cell == own_cell)
                integrate_cell(rule, x, cell, ACCURACY * size, row + cell * GAUSS_POINTS);
    }
}

static const Program *compile(Arena *arena, const Model *model, int kernel) {
    const Node inputs[] = {tape_symbol(model->tape, OP_COORDINATE, COORDINATE_X),
                           tape_symbol(model->tape, OP_COORDINATE, COORDINATE_Y)};
    return program_compile(arena, model->tape, inputs, 2, &model->kernels[kernel].weight, 1);
}

/* The largest finite magnitude at y = x and at distances that double. */
static double sampled_peak(const Evaluator *kernel, double x, double width, int cells) {
    double peak = 0, value;
    for (int distance = 0; distance < cells; distance = 2 * distance + 1) {
        for (int side = -1; side <= 1; side += 2) {
            const double y = x + side * distance * width;
            if (y > 0 && y < cells * width && evaluator_run(kernel, (double[]){x, y}, &value))
                peak = greater(fabs(value), peak);
        }
    }
    return peak;
}

/* How many cells from one end of the domain, at most `most`, hold no value above the limit. */
static int count_negligible(const IntervalEvaluator *kernel, Interval x, double end, double step,
                            int most, double limit) {
    int fewest = 0;
    while (fewest < most) {
        const int count = (fewest + most + 1) / 2;
        const Interval y = interval_hull(interval_point(end), interval_point(end + count * step));
        Interval values;
        if (interval_evaluator_run(kernel, (Interval[]){x, y}, &values) == DEFINED_THROUGHOUT &&
            interval_magnitude(values) <= limit)
            fewest = count;
        else
            most = count - 1;
    }
    return fewest;
}

/* A range starts with a pair of cells. */
CellRange *kernel_rows_reach(Arena *arena, const Model *model, int kernel, int cells) {
    const Program *program = compile(arena, model, kernel);
    const Evaluator at_point = evaluator_new(arena, program);
    const IntervalEvaluator on_box = interval_evaluator_new(arena, program);
    const double length = tape_value(model->tape, model->length), width = length / cells;
    CellRange *ranges = NEW(arena, CellRange, cells);
    for (int c = 0; c < cells; c++) {
        const Interval x = {c * width, (c + 1) * width};
        const double limit =
            greater(NEGLIGIBLE * sampled_peak(&at_point, interval_middle(x), width, cells), 1e-300);
        ranges[c] =
            (CellRange){count_negligible(&on_box, x, 0, width, c, limit) / 2 * 2,
                        cells - count_negligible(&on_box, x, length, -width, cells - 1 - c, limit)};
    }
    return ranges;
}

static bool depends_on_distance_alone(Tape *tape, Node weight) {
    const Node x = tape_symbol(tape, OP_COORDINATE, COORDINATE_X);
    const Node y = tape_symbol(tape, OP_COORDINATE, COORDINATE_Y);
    const Node other = tape_symbol(tape, OP_COORDINATE, COORDINATE_TIME);
    const Node distances[] = {tape_subtract(tape, x, y), tape_subtract(tape, y, x)};
    tape_substitute(tape, &weight, 1, distances, (Node[]){other, tape_negate(tape, other)}, 2);
    return !tape_contains(tape, weight, x) && !tape_contains(tape, weight, y);
}

/* The rows of the last cell and of the first hold every distance between them. */
static void integrate_distances(Arena *arena, KernelRows *rule) {
    for (int point = 0; point < GAUSS_POINTS; point++) {
        double *row = NEW(arena, double, (2 * rule->cells - 1) * GAUSS_POINTS);
        integrate_row(rule, rule->cells - 1, point, row);
        integrate_row(rule, 0, point, row + (rule->cells - 1) * GAUSS_POINTS);
        rule->by_distance[point] = row;
    }
}

const KernelRows *kernel_rows_new(Arena *arena, const Model *model, int kernel, int cells) {
    const Program *program = compile(arena, model, kernel);
    const int blocks = cells * GAUSS_POINTS / BLOCK + 2;
    KernelRows *rule = NEW(arena, KernelRows, 1);
    *rule = (KernelRows){.kernel = &model->kernels[kernel],
                         .cells = cells,
                         .width = tape_value(model->tape, model->length) / cells,
                         .ranges = kernel_rows_reach(arena, model, kernel, cells),
                         .at_point = evaluator_new(arena, program),
                         .at_points = block_evaluator_new(arena, program),
                         .places = blocks_new(arena, blocks),
                         .values = blocks_new(arena, blocks),
                         .check_places = blocks_new(arena, blocks),
                         .check_values = blocks_new(arena, blocks)};
    lagrange_leading(GAUSS_OFFSETS, GAUSS_POINTS, rule->leading);
    for (int c = 0; c < cells; c++) {
        for (int q = 0; q < GAUSS_POINTS; q++)
            rule->places[c * GAUSS_POINTS + q] = (c + 0.5 + GAUSS_OFFSETS[q]) * rule->width;
        for (int q = 0; q <= GAUSS_POINTS && c % 2; q++)
            rule->check_places[c / 2 * GAUSS_POINTS + q] = (c + 2 * CHECK_OFFSETS[q]) * rule->width;
    }
    if (depends_on_distance_alone(model->tape, rule->kernel->weight))
        integrate_distances(arena, rule);
    return rule;
}

CellRange kernel_rows_range(const KernelRows *rule, int cell) {
    return rule->ranges[cell];
}

bool kernel_rows_weigh(Context *context, const KernelRows *rule, int cell, int point, double *row) {
    const int first = rule->ranges[cell].first * GAUSS_POINTS,
              end = rule->ranges[cell].end * GAUSS_POINTS;
    const double *weights = row;
    if (rule->by_distance[point])
        weights = rule->by_distance[point] + (rule->cells - 1 - cell) * GAUSS_POINTS;
    else
        integrate_row(rule, cell, point, row);
    double sum = 0;
    for (int i = first; i < end; i++)
        sum += weights[i];
    if (!isfinite(sum) || sum == 0)
        return context_fail_at(context, rule->kernel->place,
                               "the kernel '%s' cannot be normalised: at x = %g its integral is %s",
                               rule->kernel->name, rule->places[cell * GAUSS_POINTS + point],
                               sum == 0 ? "zero" : "not a finite number");
    for (int i = first; i < end; i++)
        row[i] = weights[i] / sum;
    return true;
}
