#include "pde/past.h"

#include "models/rewrite.h"

#include <math.h>
#include <string.h>

Past *past_new(Arena *arena, const Problem *problem, const Collocation *method) {
    const Model *model = problem->model;
    Past *past = NEW(arena, Past, 1);
    *past = (Past){.arena = arena,
                   .problem = problem,
                   .method = method,
                   .formulas = NEW(arena, Evaluator, model->variable_count),
                   .changes = NEW(arena, bool, model->variable_count),
                   .varies_in_x = NEW(arena, bool, model->variable_count)};
    const Node inputs[] = {tape_symbol(model->tape, OP_COORDINATE, COORDINATE_TIME),
                           tape_symbol(model->tape, OP_COORDINATE, COORDINATE_X),
                           tape_symbol(model->tape, OP_COORDINATE, COORDINATE_AGE)};
    for (int i = 0; i < model->variable_count; i++) {
        const Node history = model->variables[i].history;
        const Program *program =
            program_compile(arena, model->tape, inputs, LENGTH(inputs), &history, 1);
        past->formulas[i] = evaluator_new(arena, program);
        past->changes[i] = tape_contains(model->tape, history, inputs[0]);
        past->varies_in_x[i] = tape_contains(model->tape, history, inputs[1]);
    }
    return past;
}

void past_set_history_grid(Past *past, const Grid *grid) {
    past->history_grid = grid;
    past->at_zero = NEW(past->arena, double, past->problem->unknown_count * grid->cells);
    for (int i = 0; i < past->problem->unknown_count; i++)
        past_sample(past, i, 0, grid, past->at_zero + i * grid->cells);
}

AgeSamples past_sample_ages(Arena *arena, const Past *past, const Band *band) {
    const Grid *grid = past->history_grid;
    double *places = NEW(arena, double, grid->cells);
    for (int c = 0; c < grid->cells; c++)
        places[c] = grid_centre(grid, c);
    const AgeFormula source = {&past->formulas[band->variable], 0, places, grid->cells};
    return age_sampling_run(arena, past->method, source, (Interval){band->from, band->to});
}

static double sample_total(const Past *past, int unknown, double t, double x) {
    Arena *scratch = arena_open(past->arena);
    const AgeFormula source = {&past->formulas[past->problem->owners[unknown]], t, &x, 1};
    double total = 0;
    for (int k = 0; k < past->problem->band_count; k++) {
        const Band *band = &past->problem->bands[k];
        const Interval ages = {band->from, band->to};
        if (band->unknown == unknown || band->variable == unknown)
            total +=
                age_profile_mass(age_sampling_run(scratch, past->method, source, ages).profiles);
    }
    arena_close(scratch);
    return total;
}

double past_formula(const Past *past, int unknown, double t, double x) {
    if (problem_is_total(past->problem, unknown))
        return sample_total(past, unknown, t, x);
    double value;
    evaluator_run(&past->formulas[unknown], (double[]){t, x, 0}, &value);
    return value;
}

void past_sample(const Past *past, int unknown, double t, const Grid *grid, double *values) {
    const bool varies = past->varies_in_x[past->problem->owners[unknown]];
    for (int c = 0; c < grid->cells; c++)
        values[c] =
            c == 0 || varies ? past_formula(past, unknown, t, grid_centre(grid, c)) : values[0];
}

void past_history(const Past *past, int unknown, double t, const Grid *grid, double *values) {
    const Grid *own = past->history_grid;
    if (t >= 0 || !past->changes[past->problem->owners[unknown]]) {
        grid_resample(own, past->at_zero + unknown * own->cells, grid, values);
        return;
    }
    Arena *scratch = arena_open(past->arena);
    double *samples = NEW(scratch, double, own->cells);
    past_sample(past, unknown, t, own, samples);
    grid_resample(own, samples, grid, values);
    arena_close(scratch);
}

/* The problem's inputs if the state stayed at its spatial mean of t = 0, and room for an age. */
static double *resting_inputs(const Past *past) {
    const Problem *problem = past->problem;
    const Grid *grid = past->history_grid;
    double *inputs = NEW(past->arena, double, problem->input_count + 1);
    for (int k = 0; k < problem->input_count; k++) {
        const Input *input = &problem->inputs[k];
        if (input->kind == INPUT_AVERAGE) {
            const Evaluator averaged = evaluator_new(past->arena, input->averaged);
            evaluator_run(&averaged, inputs, &inputs[k]);
        } else if (input->kind != INPUT_LAPLACIAN) {
            inputs[k] = grid_mean(grid, past->at_zero + input->index * grid->cells);
        }
    }
    return inputs;
}

double past_lifespan(const Past *past) {
    const Problem *problem = past->problem;
    double *inputs = resting_inputs(past);
    double *age = inputs + problem->input_count, hazard = 0, oldest = 0;
    for (int k = 0; k < problem->band_count; k++) {
        const Band *band = &problem->bands[k];
        const Evaluator mortality = evaluator_new(past->arena, band->mortality);
        hazard = band->from == 0 ? 0 : hazard;
        for (*age = band->from; *age < fmin(band->to, 1e6) && hazard < log(100);) {
            const double width = fmin(0.01 * *age + 1e-9, band->to - *age);
            double rate;
            *age += width;
            hazard += evaluator_run(&mortality, inputs, &rate) ? rate * width : 0;
            oldest = fmax(oldest, *age);
        }
    }
    const double unit = pow(10, floor(log10(oldest) - 0.3));
    return oldest > 0 ? unit * ceil(oldest / unit) : 0;
}

/* Steps are freed in batches, so that moving the rest costs little for each. */
void past_add(Past *past, TimeStep *step) {
    *APPEND(past->arena, past->steps, past->step_count) = step;
    const int stale = (past->step_count + 7) / 8;
    if (past->steps[stale - 1]->end >= step->start - past->problem->longest_delay)
        return;
    for (int k = 0; k < stale; k++)
        arena_close(past->steps[k]->arena);
    past->step_count -= stale;
    memmove(past->steps, past->steps + stale, (size_t)past->step_count * sizeof *past->steps);
}

void past_magnify(const Past *past, const double *centre, double factor) {
    for (int s = 0; s < past->step_count; s++) {
        const TimeStep *step = past->steps[s];
        for (int k = 0; k < past->problem->unknown_count * step->grid->cells; k++) {
            const double rest = centre[k / step->grid->cells];
            step->base[k] = rest + factor * (step->base[k] - rest);
            for (int q = 0; q < STAGES; q++)
                step->rise[k * STAGES + q] *= factor;
        }
    }
}

/* NULL for the history. */
static const TimeStep *find_step(const Past *past, double time) {
    if (time <= 0 || past->step_count == 0)
        return NULL;
    int low = 0, high = past->step_count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (past->steps[middle]->end >= time)
            high = middle;
        else
            low = middle + 1;
    }
    return past->steps[low];
}

/* The slow way, for one time in the history or in a step on another grid. */
static void recall_lane(const Past *past, const TimeStep *step, int unknown, double time,
                        const Grid *grid, double *lane) {
    Arena *scratch = arena_open(past->arena);
    double *values = NEW(scratch, double, grid->cells);
    if (step) {
        double *original = NEW(scratch, double, step->grid->cells);
        step_profile(step, unknown, step_theta(step, time), original);
        grid_resample(step->grid, original, grid, values);
    } else {
        past_history(past, unknown, time, grid, values);
    }
    for (int c = 0; c < grid->cells; c++)
        lane[c * STAGES] = values[c];
    arena_close(scratch);
}

/* Fills the lanes from `first` on that lie in this step; returns the next one. */
static int recall_lanes(const TimeStep *step, int unknown, const double *times, int first,
                        int lanes, double *blocks) {
    double thetas[STAGES];
    int end = first;
    do
        thetas[end] = step_theta(step, times[end]);
    while (++end < lanes && times[end] <= step->end);
    step_blocks(step, unknown, thetas, first, end, blocks);
    return end;
}

void past_recall(const Past *past, int unknown, const double times[STAGES], int lanes,
                 const Grid *grid, double *blocks) {
    const bool constant_history = !past->changes[past->problem->owners[unknown]];
    for (int lane = 0; lane < lanes;) {
        const TimeStep *step = find_step(past, times[lane]);
        if (step && step->grid == grid) {
            lane = recall_lanes(step, unknown, times, lane, lanes, blocks);
            continue;
        }
        if (!step && lane > 0 && constant_history)
            for (int c = 0; c < grid->cells; c++)
                blocks[c * STAGES + lane] = blocks[c * STAGES];
        else
            recall_lane(past, step, unknown, times[lane], grid, blocks + lane);
        lane++;
    }
}
