#include "pde/stages.h"

#include <math.h>

enum { MOST_ITERATIONS = 16 };

/* The share of the allowed error that the iteration may leave. Unlike the error of interpolation,
   which the ends of steps hardly have, this adds up from step to step. */
static const double LEFTOVER = 0.003;

Stages *stages_new(Arena *parent, const Past *past, Cohorts *cohorts, const Grid *grid,
                   Accuracy accuracy) {
    Arena *arena = arena_open(parent);
    const Problem *problem = past->problem;
    const int n = problem->unknown_count, cells = grid->cells;
    Stages *stages = NEW(arena, Stages, 1);
    *stages = (Stages){.arena = arena,
                       .past = past,
                       .cohorts = cohorts,
                       .grid = grid,
                       .laplacian = cells > 1 ? laplacian_new(arena, grid) : NULL,
                       .rates = block_evaluator_new(arena, problem->rates),
                       .averaged = NEW(arena, BlockEvaluator, problem->input_count),
                       .inputs = block_arrays_new(arena, problem->input_count, cells),
                       .outputs = block_arrays_new(arena, problem->rates->output_count, cells),
                       .correction = blocks_new(arena, n * cells),
                       .totals = cohorts ? blocks_new(arena, n * cells) : NULL,
                       .known_lanes = NEW(arena, int, problem->input_count),
                       .linear = linear_terms_new(arena, problem, cells),
                       .matrix = newton_matrix_new(arena, n, cells, grid->length)};
    stages->scale = step_error_scale_new(arena, &stages->linear, accuracy);
    for (int k = 0; k < problem->input_count; k++)
        if (problem->inputs[k].kind == INPUT_AVERAGE)
            stages->averaged[k] = block_evaluator_new(arena, problem->inputs[k].averaged);
    return stages;
}

/* Looks up the delayed values that lie before the step; the iteration does not change them. */
static void recall(const Stages *stages, const TimeStep *step) {
    const Problem *problem = stages->past->problem;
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
        laplacian_apply(stages->laplacian, step->steep[input->index], stages->inputs[input->index],
                        values);
    } else if (input->kind == INPUT_DELAYED && stages->known_lanes[k] < STAGES) {
        double thetas[STAGES];
        for (int q = 0; q < STAGES; q++)
            thetas[q] = step->method->nodes[q] - input->delay / step->width;
        step_blocks(step, input->index, thetas, stages->known_lanes[k], STAGES, values);
    } else if (input->kind == INPUT_AVERAGE && (first || stages->known_lanes[k] < STAGES)) {
        block_evaluator_run(&stages->averaged[k], (const double *const *)stages->inputs, &values,
                            cells);
        kernel_matrix_apply(stages->kernels[input->index], step->any_steep, values);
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
                                        stages->linear.slopes[s]);
        } else if (input->delay < step->width) {
            const Complexes factor = delay_factor(step->method, -1, input->delay / step->width);
            newton_matrix_add_reaction(&stages->matrix, slope.row, input->index,
                                       stages->linear.slopes[s], &factor);
        }
    }
    newton_matrix_factor(&stages->matrix);
}

/* The residual of a total is (d/dt + mortality) of what it lacks. This turns `totals` into minus
   that lack, and the mortalities among the outputs into their term. */
static const double *excess_of_total(const Stages *stages, int unknown) {
    const int count = stages->grid->cells * STAGES;
    double *excess = stages->totals + unknown * count;
    for (int k = 0; k < count; k++) {
        excess[k] = stages->inputs[unknown][k] - excess[k];
        stages->outputs[unknown][k] *= -excess[k];
    }
    return excess;
}

/* The residual is rate - d rise / dt. */
static void find_correction(const Stages *stages, const TimeStep *step,
                            const StageMap *minus_slope) {
    const Problem *problem = stages->past->problem;
    const int cells = step->grid->cells, count = problem->unknown_count * cells;
    for (int i = 0; i < problem->unknown_count; i++) {
        const double *rise = problem_is_total(problem, i) ? excess_of_total(stages, i)
                                                          : step->rise + i * cells * STAGES;
        stage_map_apply(minus_slope, rise, stages->outputs[i],
                        stages->correction + i * cells * STAGES, cells);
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
                                          stages->scale.strictness + i * cells, cells);
        if (size > worst) {
            worst = size;
            trial.culprit = i;
        }
    }
    return trial;
}

static Trial conclude(const Stages *stages, const TimeStep *step, bool lenient, int iterations) {
    Trial trial = {.kind = TRIAL_SOLVED, .iterations = iterations};
    trial.error = step_error(&stages->scale, step, lenient, &trial.culprit);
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
            linear_terms_update(&stages->linear, stages->inputs);
            factor_matrix(stages, step);
            step_error_find_rounding(&stages->scale, step);
        }
        find_correction(stages, step, &minus_slope);
        add_blocks((const Quad *)stages->correction, (Quad *)step->rise, count);
        double size =
            weighted_size((const Quad *)stages->correction, stages->scale.strictness, count);
        if (iteration == 1 || iteration % 4 == 2) {
            step_error_find_strictness(&stages->scale, step);
            size = weighted_size((const Quad *)stages->correction, stages->scale.strictness, count);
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
