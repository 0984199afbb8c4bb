#include "pde/grid_choice.h"

enum {
    TOP_RUNG_WITH_AGES = 18,
    FIRST_PATIENCE = 4,
    MOST_PATIENCE = 256,
    MOST_MATRIX_ENTRIES = 1 << 22,
    MOST_FULL_CELLS = 512, /* beyond which a narrow kernel is better as a band */
};

/* Diffusion rounds off the corners of a history at once; the first instants are not judged. */
static const double OPENING_SHARE = 1e-3;

/* Of the domain, for a kernel that counts as narrow. */
static const double NARROW_SHARE = 0.25;

/* Of the tolerance, to allow for the error of the estimate. */
static const double GRID_SHARE = 0.25;

const Grid *grid_choice_current(GridChoice *choice) {
    return ladder_grid(&choice->ladder, choice->rung);
}

static bool has_averages(const Problem *problem) {
    return problem->inputs[problem->input_count - 1].kind == INPUT_AVERAGE;
}

/* Newton's matrix and the kernels' must fit in memory. */
static bool fits(const GridChoice *choice, int cells) {
    const double unknowns = choice->problem->unknown_count;
    const double share = choice->kernel_share < NARROW_SHARE ? choice->kernel_share : 1;
    return cells * unknowns * unknowns <= MOST_MATRIX_ENTRIES &&
           share * cells * cells < MOST_MATRIX_ENTRIES;
}

GridChoice *grid_choice_new(Context *context, Past *past, GridRequest request) {
    const Problem *problem = past->problem;
    GridChoice *choice = NEW(past->arena, GridChoice, 1);
    *choice = (GridChoice){.context = context,
                           .arena = past->arena,
                           .problem = problem,
                           .request = request,
                           .ladder = {.arena = past->arena, .length = problem->length},
                           .tolerance = (request.cells > 0 ? 1 : GRID_SHARE) * request.tolerance,
                           .opening = true,
                           .patience = FIRST_PATIENCE};
    const HistorySurvey survey = {context, &choice->ladder,
                                  problem->band_count > 0 ? TOP_RUNG_WITH_AGES : TOP_RUNG,
                                  choice->tolerance};
    if (request.cells > 0) {
        choice->ladder.grids[0] = grid_new(past->arena, request.cells, problem->length);
        past_set_history_grid(past, choice->ladder.grids[0]);
        if (!request.unchecked)
            choice->shortfall = history_survey_check(&survey, past);
        return choice;
    }
    const int rung = history_survey_choose(&survey, past, &choice->shortfall);
    choice->top_rung = survey.top_rung;
    if (has_averages(problem))
        choice->kernel_share = kernel_matrix_band_share(past->arena, problem->model);
    while (!fits(choice, resolution_cells(choice->top_rung)))
        choice->top_rung--;
    /* The first rates hold products of the history's modes. On twice the cells those do not alias
       into the modes that a pattern may grow from. */
    const int first = rung < SMALL_RUNG - 2 ? rung + 2 : rung < SMALL_RUNG ? SMALL_RUNG : rung;
    choice->rung = first < choice->top_rung ? first : choice->top_rung;
    return choice;
}

void grid_choice_report(const GridChoice *choice, int most_cells) {
    const Shortfall *shortfall = &choice->shortfall;
    if (shortfall->error == 0 || choice->request.unchecked)
        return;
    const char *message = text_format(
        choice->arena, "%d cells miss the tolerance: at t = %.6g '%s' may be off by %.0e",
        most_cells, shortfall->time, problem_name(choice->problem, shortfall->unknown),
        shortfall->error);
    if (choice->request.cells > 0)
        context_note(choice->context, "%s; without --cells, enough are chosen", message);
    else
        context_undecided(choice->context, "%s, and no more can be used", message);
}

static KernelForm kernel_form(const GridChoice *choice, const TimeStep *step) {
    const bool band_pays = choice->request.cells == 0 && step->grid->cells > MOST_FULL_CELLS &&
                           choice->kernel_share < NARROW_SHARE;
    return has_averages(choice->problem) && (step->any_steep || band_pays) ? KERNEL_BY_STENCILS
                                                                           : KERNEL_BY_COSINES;
}

const KernelMatrix *const *grid_choice_kernels(GridChoice *choice, const TimeStep *step) {
    const Problem *problem = choice->problem;
    const KernelForm form = kernel_form(choice, step);
    if (!choice->kernels[choice->rung][form])
        choice->kernels[choice->rung][form] =
            NEW(choice->arena, const KernelMatrix *, problem->model->kernel_count);
    const KernelMatrix **matrices = choice->kernels[choice->rung][form];
    for (int k = 0; k < problem->input_count; k++) {
        const Input *input = &problem->inputs[k];
        if (input->kind != INPUT_AVERAGE || matrices[input->index])
            continue;
        matrices[input->index] = kernel_matrix_new(choice->context, choice->arena, problem->model,
                                                   input->index, step->grid, form);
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

/* The rung that an unknown needs at the end of the step. */
static int review_unknown(GridChoice *choice, const ErrorScale *scale, const TimeStep *step,
                          int unknown) {
    const Grid *grid = step->grid;
    step_final_profile(step, unknown, grid->blocks);
    const double peak = grid_contrast(grid, grid->blocks).peak;
    const double rounding = grid_contrast(grid, scale->rounding + unknown * grid->cells).peak;
    const double tolerance = choice->tolerance + (peak > 0 ? rounding / peak : 0);
    const Need need = resolution_of_profile(grid, grid->blocks, tolerance,
                                            kernel_form(choice, step) == KERNEL_BY_STENCILS);
    const double limit = choice->request.cells > 0 ? tolerance : tolerance / GRID_SHARE;
    const bool excused = choice->opening && step->end < OPENING_SHARE * choice->request.duration;
    if (choice->rung == choice->top_rung && !excused &&
        need.error > fmax(limit, choice->shortfall.error))
        choice->shortfall = (Shortfall){need.error, step->end, unknown};
    return need.rung;
}

/* As far towards the recent need as the densities over age allow. */
static void coarsen(GridChoice *choice, const Stages *stages) {
    int rung = choice->recent_need;
    for (int k = 0; k < choice->problem->band_count; k++)
        while (rung < choice->rung &&
               resolution_of_densities(stages->grid, cohorts_profiles(stages->cohorts, k),
                                       resolution_cells(rung)) > choice->tolerance)
            rung++;
    if (rung == choice->rung && choice->patience < MOST_PATIENCE)
        choice->patience *= 2;
    move_to(choice, rung);
}

bool grid_choice_review(GridChoice *choice, const Stages *stages, const TimeStep *step) {
    if (step->grid->cells == 1)
        return true;
    int rung = choice->request.cells > 0
                   ? 0
                   : resolution_of_instability(choice->arena, step->grid, &stages->linear,
                                               1 / choice->request.duration);
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        const int needed = review_unknown(choice, &stages->scale, step, i);
        rung = needed > rung ? needed : rung;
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
        coarsen(choice, stages);
    return true;
}
