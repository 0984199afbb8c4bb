#include "pde/grid_choice.h"

#include "pde/kernel.h"

#include <math.h>

enum {
    SURVEY_RUNG = 16, /* where the history is first looked at */
    SURVEY_TIMES = 5,
    FIRST_PATIENCE = 4,
    MOST_PATIENCE = 256,
    MOST_MATRIX_ENTRIES = 1 << 22,
};

/* Diffusion rounds off the corners of a history at once; the first instants are not judged. */
static const double OPENING_SHARE = 1e-3;

/* Of the tolerance, to allow for the error of the estimate. */
static const double GRID_SHARE = 0.25;

static const Grid *grid_on_rung(GridChoice *choice, int rung) {
    if (!choice->grids[rung])
        choice->grids[rung] =
            grid_new(choice->arena, resolution_cells(rung), choice->problem->length);
    return choice->grids[rung];
}

const Grid *grid_choice_current(GridChoice *choice) {
    return grid_on_rung(choice, choice->rung);
}

static int rung_for_history(GridChoice *choice, const Past *past, int survey_rung) {
    const Grid *grid = grid_on_rung(choice, survey_rung);
    double *values = NEW(choice->arena, double, grid->cells);
    int rung = 0;
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        for (int k = 0; k < (past->changes[i] ? SURVEY_TIMES : 1); k++) {
            const double share = sqrt(k / (SURVEY_TIMES - 1.0));
            past_sample(past, i, -share * choice->problem->longest_delay, grid, values);
            const Need need = resolution_of_profile(grid, values, choice->tolerance);
            rung = need.rung > rung ? need.rung : rung;
            if (survey_rung == TOP_RUNG && need.error > choice->tolerance)
                context_note(choice->context,
                             "the history of '%s' has a jump, a corner, or a slope at the "
                             "boundary; %d cells hold it only to %.0e",
                             problem_name(choice->problem, i), grid->cells, need.error);
        }
    }
    if (rung > survey_rung && survey_rung < TOP_RUNG)
        return rung_for_history(choice, past, TOP_RUNG);
    return rung < TOP_RUNG ? rung : TOP_RUNG;
}

static bool has_averages(const Problem *problem) {
    return problem->inputs[problem->input_count - 1].kind == INPUT_AVERAGE;
}

GridChoice *grid_choice_new(Context *context, Arena *arena, Past *past, int cells, double tolerance,
                            double slowest_rate) {
    GridChoice *choice = NEW(arena, GridChoice, 1);
    *choice = (GridChoice){.context = context,
                           .arena = arena,
                           .problem = past->problem,
                           .tolerance = cells > 0 ? tolerance : GRID_SHARE * tolerance,
                           .slowest_rate = slowest_rate,
                           .fixed = cells > 0,
                           .opening = true,
                           .patience = FIRST_PATIENCE};
    if (choice->fixed) {
        choice->grids[0] = grid_new(arena, cells, choice->problem->length);
        past_set_history_grid(past, choice->grids[0]);
        return choice;
    }
    const int rung = rung_for_history(choice, past, SURVEY_RUNG);
    past_set_history_grid(past, grid_on_rung(choice, rung));
    choice->top_rung = has_averages(choice->problem) ? TOP_RUNG_WITH_KERNELS : TOP_RUNG;
    const double entries = pow(choice->problem->unknown_count, 2);
    while (resolution_cells(choice->top_rung) * entries > MOST_MATRIX_ENTRIES)
        choice->top_rung--;
    choice->rung = rung < choice->top_rung ? rung : choice->top_rung;
    return choice;
}

void grid_choice_check_history(GridChoice *choice, const Past *past) {
    const Grid *grid = grid_on_rung(choice, SURVEY_RUNG);
    double *values = NEW(choice->arena, double, grid->cells);
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        past_sample(past, i, 0, grid, values);
        const double error = resolution_error(grid, values, grid_choice_current(choice)->cells);
        if (error > fmax(choice->tolerance, choice->shortfall)) {
            choice->shortfall = error;
            choice->shortfall_unknown = i;
        }
    }
}

void grid_choice_free(GridChoice *choice) {
    for (int rung = 0; rung <= TOP_RUNG; rung++)
        if (choice->grids[rung])
            grid_free(choice->grids[rung]);
}

const double *const *grid_choice_kernels(GridChoice *choice) {
    const Problem *problem = choice->problem;
    if (!choice->kernels[choice->rung])
        choice->kernels[choice->rung] =
            NEW(choice->arena, const double *, problem->model->kernel_count);
    const double **matrices = choice->kernels[choice->rung];
    for (int k = 0; k < problem->input_count; k++) {
        const Input *input = &problem->inputs[k];
        if (input->kind != INPUT_AVERAGE || matrices[input->index])
            continue;
        matrices[input->index] = kernel_matrix(choice->context, choice->arena, problem->model,
                                               input->index, grid_choice_current(choice));
        if (!matrices[input->index])
            return NULL;
    }
    return matrices;
}

/* A refinement soon after a coarsening makes the next coarsening wait longer. */
static void move_to(GridChoice *choice, int rung) {
    if (rung > choice->rung && choice->coarsened && choice->patience < MOST_PATIENCE)
        choice->patience *= 2;
    choice->coarsened = rung < choice->rung;
    choice->rung = rung;
    choice->calm_steps = choice->recent_need = 0;
}

bool grid_choice_review(GridChoice *choice, const Stages *stages, const TimeStep *step) {
    if (step->grid->cells == 1)
        return true;
    int rung = choice->fixed ? 0 : resolution_of_instability(stages, choice->slowest_rate);
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        double *values = step->grid->blocks;
        step_final_profile(step, i, values);
        const double peak = grid_contrast(step->grid, values).peak;
        const double noise =
            grid_contrast(step->grid, stages->rounding + i * step->grid->cells).peak;
        const double tolerance = choice->tolerance + (peak > 0 ? noise / peak : 0);
        const Need need = resolution_of_profile(step->grid, values, tolerance);
        rung = need.rung > rung ? need.rung : rung;
        if (choice->rung == choice->top_rung &&
            need.error >
                fmax(choice->fixed ? tolerance : tolerance / GRID_SHARE, choice->shortfall) &&
            !(choice->opening && step->end * choice->slowest_rate < OPENING_SHARE)) {
            choice->shortfall = need.error;
            choice->shortfall_time = step->end;
            choice->shortfall_unknown = i;
        }
    }
    choice->opening = choice->opening && rung >= choice->rung;
    rung = rung < choice->top_rung ? rung : choice->top_rung;
    if (rung > choice->rung) {
        move_to(choice, rung);
        return false;
    }
    choice->recent_need = rung > choice->recent_need ? rung : choice->recent_need;
    if (rung == choice->rung)
        choice->calm_steps = choice->recent_need = 0;
    else if (++choice->calm_steps >= choice->patience)
        move_to(choice, choice->recent_need);
    return true;
}
