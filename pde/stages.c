#include "pde/stages.h"

#include "pde/step_error.h"

#include <math.h>

enum { MOST_ITERATIONS = 16 };

/* The share of the allowed error that the iteration may leave. Unlike the error of interpolation,
   which the ends of steps hardly have, this adds up from step to step. */
static const double LEFTOVER = 0.003;

static double **arrays_new(Arena *arena, int count, int blocks) {
    double **arrays = NEW(arena, double *, count);
    for (int i = 0; i < count; i++)
        arrays[i] = blocks_new(arena, blocks);
    return arrays;
}

static int blocks_for_cells(const Grid *grid) {
    return (grid->cells + BLOCK - 1) / BLOCK;
}

Stages *stages_new(Arena *parent, const Past *past, Cohorts *cohorts, const Grid *grid,
                   const double *const *kernels, Accuracy accuracy) {
    Arena *arena = arena_open(parent);
    const Problem *problem = past->problem;
    const int n = problem->unknown_count, cells = grid->cells;
    Stages *stages = NEW(arena, Stages, 1);
    *stages = (Stages){
        .arena = arena,
        .past = past,
        .cohorts = cohorts,
        .grid = grid,
        .kernels = kernels,
        .accuracy = accuracy,
        .rates = block_evaluator_new(arena, problem->rates),
        .linearisation = block_evaluator_new(arena, problem->linearisation),
        .averaged = NEW(arena, BlockEvaluator, problem->input_count),
        .inputs = arrays_new(arena, problem->input_count, cells),
        .outputs = arrays_new(arena, problem->rates->output_count, cells),
        .middle_inputs = arrays_new(arena, problem->input_count, blocks_for_cells(grid)),
        .linear = arrays_new(arena, problem->linearisation->output_count, blocks_for_cells(grid)),
        .correction = blocks_new(arena, n * cells),
        .totals = blocks_new(arena, n),
        .rounding = NEW(arena, double, n *cells),
        .strictness = NEW(arena, double, n *cells),
        .known_lanes = NEW(arena, int, problem->input_count),
        .steep = NEW(arena, bool, n),
        .matrix = newton_matrix_new(arena, n, cells, grid->length)};
    for (int k = 0; k < problem->input_count; k++)
        if (problem->inputs[k].kind == INPUT_AVERAGE)
            stages->averaged[k] = block_evaluator_new(arena, problem->inputs[k].averaged);
    return stages;
}

/* Looks up the delayed values that lie before the step; the iteration does not change them. */
static void recall(const Stages *stages, const TimeStep *step) {
    const Problem *problem = stages->past->problem;
    for (int i = 0; i < problem->unknown_count; i++)
        stages->steep[i] = grid_contrast(step->grid, step->base + i * step->grid->cells).steep;
    for (int k = problem->unknown_count; k < problem->input_count; k++) {
        const Input *input = &problem->inputs[k];
        double times[STAGES];
        int known = 0;
        for (; known < STAGES && step->method->nodes[known] * step->width <= input->delay; known++)
            times[known] = step->start + (step->method->nodes[known] * step->width - input->delay);
        stages->known_lanes[k] = known;
        if (input->kind == INPUT_DELAYED)
            past_recall(stages->past, input->index, times, known, step->grid, stages->inputs[k]);
    }
}

VECTORISED static void add_base(const double *base, const Quad *rise, Quad *values, int cells) {
    for (int c = 0; c < cells; c++) {
        values[2 * c] = base[c] + rise[2 * c];
        values[2 * c + 1] = base[c] + rise[2 * c + 1];
    }
}

static void update_input(const Stages *stages, const TimeStep *step, int k, bool first) {
    const Input *input = &stages->past->problem->inputs[k];
    const int cells = step->grid->cells;
    double *values = stages->inputs[k];
    if (input->kind == INPUT_PRESENT) {
        add_base(step->base + k * cells, (const Quad *)(step->rise + k * cells * STAGES),
                 (Quad *)values, cells);
    } else if (input->kind == INPUT_LAPLACIAN) {
        grid_laplacian(step->grid, stages->steep[input->index], stages->inputs[input->index],
                       values);
    } else if (input->kind == INPUT_DELAYED && stages->known_lanes[k] < STAGES) {
        double thetas[STAGES];
        for (int q = 0; q < STAGES; q++)
            thetas[q] = step->method->nodes[q] - input->delay / step->width;
        step_blocks(step, input->index, thetas, stages->known_lanes[k], STAGES, values);
    } else if (input->kind == INPUT_AVERAGE && (first || stages->known_lanes[k] < STAGES)) {
        block_evaluator_run(&stages->averaged[k], (const double *const *)stages->inputs, &values,
                            cells);
        grid_multiply(step->grid, stages->kernels[input->index], 1, values, values);
    }
}

static void evaluate(const Stages *stages, const TimeStep *step, bool first) {
    const Problem *problem = stages->past->problem;
    const double *const *inputs = (const double *const *)stages->inputs;
    for (int k = 0; k < problem->input_count; k++)
        update_input(stages, step, k, first);
    block_evaluator_run(&stages->rates, inputs, stages->outputs, step->grid->cells);
    if (stages->cohorts)
        cohorts_advance(stages->cohorts, inputs, stages->outputs + problem->unknown_count,
                        stages->totals);
}

/* Runs the linearisation at the middle stage. What is not finite, such as the slope of sqrt at 0,
   counts as 0. */
static void linearise(const Stages *stages) {
    const Problem *problem = stages->past->problem;
    const int cells = stages->grid->cells, blocks = blocks_for_cells(stages->grid);
    for (int k = 0; k < problem->input_count; k++)
        for (int c = 0; c < blocks * BLOCK; c++)
            stages->middle_inputs[k][c] =
                stages->inputs[k][(c < cells ? c : 0) * STAGES + MIDDLE_STAGE];
    block_evaluator_run(&stages->linearisation, (const double *const *)stages->middle_inputs,
                        stages->linear, blocks);
    for (int i = 0; i < problem->linearisation->output_count; i++)
        for (int c = 0; c < cells; c++)
            stages->linear[i][c] = isfinite(stages->linear[i][c]) ? stages->linear[i][c] : 0;
}

/* factor * exp(-eigenvalue * lag): in the eigenbasis, this is what a delay of `lag` steps does. */
static Complexes delay_factor(const Collocation *method, double factor, double lag) {
    Complexes result = {{factor, factor, factor, factor}, {0}};
    for (int p = 0; p < PAIRS && lag > 0; p++) {
        const double complex value = factor * cexp(-method->eigenvalues[p] * lag);
        result.re[p] = creal(value);
        result.im[p] = cimag(value);
    }
    return result;
}

static void factor_matrix(const Stages *stages, const TimeStep *step) {
    const Problem *problem = stages->past->problem;
    Complexes shift = {{0}, {0}};
    for (int p = 0; p < PAIRS; p++) {
        shift.re[p] = creal(step->method->eigenvalues[p]) / step->width;
        shift.im[p] = cimag(step->method->eigenvalues[p]) / step->width;
    }
    newton_matrix_reset(&stages->matrix, &shift);
    for (int s = 0; s < problem->slope_count; s++) {
        const Slope slope = problem->slopes[s];
        const Input *input = &problem->inputs[slope.input];
        if (input->kind == INPUT_LAPLACIAN) {
            newton_matrix_add_diffusion(&stages->matrix, slope.row, input->index,
                                        stages->linear[s]);
        } else if (input->delay < step->width) {
            const Complexes factor = delay_factor(step->method, -1, input->delay / step->width);
            newton_matrix_add_reaction(&stages->matrix, slope.row, input->index, stages->linear[s],
                                       &factor);
        }
    }
    newton_matrix_factor(&stages->matrix);
}

/* The residual is rate - d rise / dt. For a total, (d/dt + mortality) of what it lacks. */
static void find_correction(const Stages *stages, const TimeStep *step,
                            const StageMap *minus_slope) {
    const Problem *problem = stages->past->problem;
    const int cells = step->grid->cells, count = problem->unknown_count * cells;
    for (int i = 0; i < problem->unknown_count; i++) {
        const double *rise = step->rise + i * cells * STAGES;
        double excess[STAGES], *rate = stages->outputs[i];
        if (stages->cohorts && problem_is_total(problem, i)) {
            for (int q = 0; q < STAGES; q++) {
                excess[q] = stages->inputs[i][q] - stages->totals[i * STAGES + q];
                rate[q] *= -excess[q];
            }
            rise = excess;
        }
        stage_map_apply(minus_slope, rise, rate, stages->correction + i * cells * STAGES, cells);
    }
    stage_map_apply(&step->method->to_eigenbasis, stages->correction, NULL, stages->correction,
                    count);
    newton_matrix_solve(&stages->matrix, stages->correction);
    stage_map_apply(&step->method->from_eigenbasis, stages->correction, NULL, stages->correction,
                    count);
}

VECTORISED static void add_blocks(const Quad *addend, Quad *sum, int count) {
    for (int k = 0; k < 2 * count; k++)
        sum[k] += addend[k];
}

/* The root mean square over the stages, where that is largest. NaN if any of it is not finite. */
VECTORISED static double weighted_size(const Quad *blocks, const double *weights, int count) {
    double largest = 0, sum = 0;
    for (int c = 0; c < count; c++) {
        const Quad early = weights[c] * blocks[2 * c], late = weights[c] * blocks[2 * c + 1];
        const Quad squares = early * early + late * late;
        const double square = (squares[0] + squares[2]) + (squares[1] + squares[3]);
        largest = greater(square, largest);
        sum += square;
    }
    return isnan(sum) ? NAN : sqrt(largest / STAGES);
}

static Trial diagnose(const Stages *stages, int iterations) {
    const int cells = stages->grid->cells;
    Trial trial = {TRIAL_DIVERGED, INFINITY, 0, iterations};
    double worst = 0;
    for (int i = 0; i < stages->past->problem->unknown_count; i++) {
        for (int k = 0; k < cells * STAGES; k++)
            if (!isfinite(stages->outputs[i][k]))
                return (Trial){TRIAL_NOT_FINITE, INFINITY, i, iterations};
        const double size = weighted_size((const Quad *)(stages->correction + i * cells * STAGES),
                                          stages->strictness + i * cells, cells);
        if (size > worst) {
            worst = size;
            trial.culprit = i;
        }
    }
    return trial;
}

static Trial conclude(const Stages *stages, const TimeStep *step, bool lenient, int iterations) {
    Trial trial = {.kind = TRIAL_SOLVED, .iterations = iterations};
    trial.error = step_error(stages, step, lenient, &trial.culprit);
    if (stages->cohorts && !lenient) {
        int culprit = 0;
        const double error = cohorts_error(stages->cohorts, &culprit);
        if (error > trial.error)
            trial = (Trial){TRIAL_SOLVED, error, culprit, iterations};
    }
    return trial;
}

Trial stages_solve(Stages *stages, TimeStep *step, bool lenient) {
    const int count = stages->past->problem->unknown_count * step->grid->cells;
    StageMap minus_slope;
    for (int q = 0; q < STAGES; q++)
        for (int i = 0; i < STAGES; i++)
            minus_slope.at[q][i] = step->method->derivative.at[q][i] * (-1 / step->width);
    recall(stages, step);
    if (stages->cohorts)
        cohorts_begin(stages->cohorts, step);
    double before = INFINITY, earlier = INFINITY;
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
        evaluate(stages, step, iteration == 1);
        if (iteration == 1) {
            linearise(stages);
            factor_matrix(stages, step);
            step_error_find_rounding(stages, step);
        }
        find_correction(stages, step, &minus_slope);
        add_blocks((const Quad *)stages->correction, (Quad *)step->rise, count);
        double size = weighted_size((const Quad *)stages->correction, stages->strictness, count);
        if (iteration == 1 || iteration % 4 == 2) {
            step_error_find_strictness(stages, step);
            size = weighted_size((const Quad *)stages->correction, stages->strictness, count);
        }
        const double rate = iteration == 1 ? 0.5 : size / before;
        const bool converged = rate < 1 && size * greater(rate, 0.02) <= LEFTOVER * (1 - rate);
        const bool at_rounding = iteration > 1 && rate > 0.5 && size < 0.2;
        if (converged || at_rounding)
            return conclude(stages, step, lenient, iteration);
        if (!isfinite(size) || (iteration > 3 && size > earlier))
            return diagnose(stages, iteration);
        earlier = before;
        before = size;
    }
    return diagnose(stages, MOST_ITERATIONS);
}

double stages_own_growth(const Stages *stages, int unknown) {
    const Problem *problem = stages->past->problem;
    double fastest = -INFINITY;
    for (int c = 0; c < stages->grid->cells; c++) {
        double rate = 0;
        for (int s = 0; s < problem->slope_count; s++) {
            const Input *input = &problem->inputs[problem->slopes[s].input];
            if (problem->slopes[s].row == unknown && input->index == unknown &&
                input->kind != INPUT_LAPLACIAN)
                rate += stages->linear[s][c];
        }
        fastest = greater(rate, fastest);
    }
    return fastest;
}
