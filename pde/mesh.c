#include "pde/mesh.h"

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

static const Grid *grid_on_rung(Mesh *mesh, int rung) {
    if (!mesh->grids[rung])
        mesh->grids[rung] = grid_new(mesh->arena, resolution_cells(rung), mesh->problem->length);
    return mesh->grids[rung];
}

const Grid *mesh_grid(Mesh *mesh) {
    return grid_on_rung(mesh, mesh->rung);
}

static int rung_for_history(Mesh *mesh, const Past *past, int survey_rung) {
    const Grid *grid = grid_on_rung(mesh, survey_rung);
    double *values = NEW(mesh->arena, double, grid->cells);
    int rung = 0;
    for (int i = 0; i < mesh->problem->unknown_count; i++) {
        for (int k = 0; k < (past->changes[i] ? SURVEY_TIMES : 1); k++) {
            const double share = sqrt(k / (SURVEY_TIMES - 1.0));
            past_sample(past, i, -share * mesh->problem->longest_delay, grid, values);
            const Need need = resolution_of_profile(grid, values, mesh->tolerance);
            rung = need.rung > rung ? need.rung : rung;
            if (survey_rung == MESH_TOP_RUNG && need.error > mesh->tolerance)
                context_note(mesh->context,
                             "the history of '%s' has a jump, a corner, or a slope at the "
                             "boundary; %d cells hold it only to %.0e",
                             problem_name(mesh->problem, i), grid->cells, need.error);
        }
    }
    if (rung > survey_rung && survey_rung < MESH_TOP_RUNG)
        return rung_for_history(mesh, past, MESH_TOP_RUNG);
    return rung < MESH_TOP_RUNG ? rung : MESH_TOP_RUNG;
}

static bool has_averages(const Problem *problem) {
    return problem->inputs[problem->input_count - 1].kind == INPUT_AVERAGE;
}

Mesh *mesh_new(Context *context, Arena *arena, Past *past, int cells, double tolerance,
               double slowest_rate) {
    Mesh *mesh = NEW(arena, Mesh, 1);
    *mesh = (Mesh){.context = context,
                   .arena = arena,
                   .problem = past->problem,
                   .tolerance = cells > 0 ? tolerance : GRID_SHARE * tolerance,
                   .slowest_rate = slowest_rate,
                   .fixed = cells > 0,
                   .opening = true,
                   .patience = FIRST_PATIENCE};
    if (mesh->fixed) {
        mesh->grids[0] = grid_new(arena, cells, mesh->problem->length);
        past_set_history_grid(past, mesh->grids[0]);
        return mesh;
    }
    const int rung = rung_for_history(mesh, past, SURVEY_RUNG);
    past_set_history_grid(past, grid_on_rung(mesh, rung));
    mesh->top_rung = has_averages(mesh->problem) ? MESH_TOP_RUNG_WITH_KERNELS : MESH_TOP_RUNG;
    const double entries = pow(mesh->problem->unknown_count, 2);
    while (resolution_cells(mesh->top_rung) * entries > MOST_MATRIX_ENTRIES)
        mesh->top_rung--;
    mesh->rung = rung < mesh->top_rung ? rung : mesh->top_rung;
    return mesh;
}

void mesh_check_history(Mesh *mesh, const Past *past) {
    const Grid *grid = grid_on_rung(mesh, SURVEY_RUNG);
    double *values = NEW(mesh->arena, double, grid->cells);
    for (int i = 0; i < mesh->problem->unknown_count; i++) {
        past_sample(past, i, 0, grid, values);
        const double error = resolution_error(grid, values, mesh_grid(mesh)->cells);
        if (error > fmax(mesh->tolerance, mesh->shortfall)) {
            mesh->shortfall = error;
            mesh->shortfall_unknown = i;
        }
    }
}

void mesh_free(Mesh *mesh) {
    for (int rung = 0; rung <= MESH_TOP_RUNG; rung++)
        if (mesh->grids[rung])
            grid_free(mesh->grids[rung]);
}

const double *const *mesh_kernels(Mesh *mesh) {
    const Problem *problem = mesh->problem;
    if (!mesh->kernels[mesh->rung])
        mesh->kernels[mesh->rung] = NEW(mesh->arena, const double *, problem->model->kernel_count);
    const double **matrices = mesh->kernels[mesh->rung];
    for (int k = 0; k < problem->input_count; k++) {
        const Input *input = &problem->inputs[k];
        if (input->kind != INPUT_AVERAGE || matrices[input->index])
            continue;
        matrices[input->index] = kernel_matrix(mesh->context, mesh->arena, problem->model,
                                               input->index, mesh_grid(mesh));
        if (!matrices[input->index])
            return NULL;
    }
    return matrices;
}

/* A refinement soon after a coarsening makes the next coarsening wait longer. */
static void move_to(Mesh *mesh, int rung) {
    if (rung > mesh->rung && mesh->coarsened && mesh->patience < MOST_PATIENCE)
        mesh->patience *= 2;
    mesh->coarsened = rung < mesh->rung;
    mesh->rung = rung;
    mesh->calm_steps = mesh->recent_need = 0;
}

bool mesh_review(Mesh *mesh, const Stages *stages, const TimeStep *step) {
    if (step->grid->cells == 1)
        return true;
    int rung = mesh->fixed ? 0 : resolution_of_instability(stages, mesh->slowest_rate);
    for (int i = 0; i < mesh->problem->unknown_count; i++) {
        double *values = step->grid->blocks;
        step_final_profile(step, i, values);
        const double peak = grid_contrast(step->grid, values).peak;
        const double noise =
            grid_contrast(step->grid, stages->rounding + i * step->grid->cells).peak;
        const double tolerance = mesh->tolerance + (peak > 0 ? noise / peak : 0);
        const Need need = resolution_of_profile(step->grid, values, tolerance);
        rung = need.rung > rung ? need.rung : rung;
        if (mesh->rung == mesh->top_rung &&
            need.error > fmax(mesh->fixed ? tolerance : tolerance / GRID_SHARE, mesh->shortfall) &&
            !(mesh->opening && step->end * mesh->slowest_rate < OPENING_SHARE)) {
            mesh->shortfall = need.error;
            mesh->shortfall_time = step->end;
            mesh->shortfall_unknown = i;
        }
    }
    mesh->opening = mesh->opening && rung >= mesh->rung;
    rung = rung < mesh->top_rung ? rung : mesh->top_rung;
    if (rung > mesh->rung) {
        move_to(mesh, rung);
        return false;
    }
    mesh->recent_need = rung > mesh->recent_need ? rung : mesh->recent_need;
    if (rung == mesh->rung)
        mesh->calm_steps = mesh->recent_need = 0;
    else if (++mesh->calm_steps >= mesh->patience)
        move_to(mesh, mesh->recent_need);
    return true;
}
