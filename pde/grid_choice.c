#include "pde/grid_choice.h"

#include <math.h>

enum {
    /* A history is looked at on the second of these; a total over ages, which costs more, on the
       third. If the first holds all that is seen there, no transform needs planning. */
    SMALL_RUNG = 6,
    SURVEY_RUNG = 16,
    TOTALS_SURVEY_RUNG = 10,
    TOP_RUNG_WITH_AGES = 18,
    SURVEY_TIMES = 5,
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

static const Grid *grid_on_rung(GridChoice *choice, int rung) {
    if (!choice->grids[rung])
        choice->grids[rung] =
            grid_new(choice->arena, resolution_cells(rung), choice->problem->length);
    return choice->grids[rung];
}

const Grid *grid_choice_current(GridChoice *choice) {
    return grid_on_rung(choice, choice->rung);
}

static int survey_rung(const Problem *problem, int unknown) {
    return problem_is_total(problem, unknown) ? TOTALS_SURVEY_RUNG : SURVEY_RUNG;
}

/* Leaves the samples in the grid's `blocks`. */
static Need need_on_rung(GridChoice *choice, const Past *past, int unknown, double t, int rung) {
    const Grid *grid = grid_on_rung(choice, rung);
    past_sample(past, unknown, t, grid, grid->blocks);
    return resolution_of_profile(grid, grid->blocks, choice->tolerance, false);
}

static bool holds_between_cells(const GridChoice *choice, const Past *past, int unknown, double t) {
    const Grid *grid = choice->grids[SMALL_RUNG];
    const int places = resolution_cells(survey_rung(choice->problem, unknown));
    const double allowed = choice->tolerance / 4 * grid_contrast(grid, grid->blocks).trough;
    for (int k = 0; k < places; k++) {
        const double x = (k + 0.5) * grid->length / places;
        if (!(fabs(past_formula(past, unknown, t, x) - grid_value_at(grid, grid->blocks, x)) <=
              allowed))
            return false;
    }
    return true;
}

static int rung_for_formula(GridChoice *choice, const Past *past, int unknown, double t) {
    Need need = need_on_rung(choice, past, unknown, t, SMALL_RUNG);
    if (need.rung < SMALL_RUNG && holds_between_cells(choice, past, unknown, t))
        return need.rung;
    const int survey = survey_rung(choice->problem, unknown);
    need = need_on_rung(choice, past, unknown, t, survey);
    if (need.rung <= survey)
        return need.rung;
    need = need_on_rung(choice, past, unknown, t, choice->top_rung);
    if (need.rung <= choice->top_rung)
        return need.rung;
    context_note(choice->context,
                 "the history of '%s' has a jump, a corner, or a slope at the boundary; %d cells "
                 "hold it only to %.0e",
                 problem_name(choice->problem, unknown), resolution_cells(choice->top_rung),
                 need.error);
    return choice->top_rung;
}

static int rung_for_history(GridChoice *choice, const Past *past) {
    int rung = 0;
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        const int variable = choice->problem->owners[i];
        const int times = !past->varies_in_x[variable] ? 0
                          : past->changes[variable]    ? SURVEY_TIMES
                                                       : 1;
        for (int k = 0; k < times; k++) {
            const double t = -sqrt(k / (SURVEY_TIMES - 1.0)) * choice->problem->longest_delay;
            const int needed = rung_for_formula(choice, past, i, t);
            rung = needed > rung ? needed : rung;
        }
    }
    return rung;
}

/* Counts it as a shortfall if the history has detail that fixed cells would never show. */
static void check_fixed_grid(GridChoice *choice, const Past *past) {
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        if (!past->varies_in_x[choice->problem->owners[i]])
            continue;
        const Grid *grid = grid_on_rung(choice, survey_rung(choice->problem, i));
        past_sample(past, i, 0, grid, grid->blocks);
        const double error = resolution_error(grid, grid->blocks, choice->grids[0]->cells);
        if (error > fmax(choice->tolerance, choice->shortfall.error))
            choice->shortfall = (Shortfall){error, 0, i};
    }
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
                           .tolerance = (request.cells > 0 ? 1 : GRID_SHARE) * request.tolerance,
                           .opening = true,
                           .patience = FIRST_PATIENCE};
    if (request.cells > 0) {
        choice->grids[0] = grid_new(past->arena, request.cells, problem->length);
        past_set_history_grid(past, choice->grids[0]);
        if (!request.unchecked)
            check_fixed_grid(choice, past);
        return choice;
    }
    choice->top_rung = problem->band_count > 0 ? TOP_RUNG_WITH_AGES : TOP_RUNG;
    const int rung = rung_for_history(choice, past);
    past_set_history_grid(past, grid_on_rung(choice, rung));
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

bool grid_choice_review(GridChoice *choice, const ErrorScale *scale, const TimeStep *step) {
    if (step->grid->cells == 1)
        return true;
    int rung = choice->request.cells > 0
                   ? 0
                   : resolution_of_instability(choice->arena, step->grid, scale->linear,
                                               1 / choice->request.duration);
    for (int i = 0; i < choice->problem->unknown_count; i++) {
        const int needed = review_unknown(choice, scale, step, i);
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
        move_to(choice, choice->recent_need);
    return true;
}
