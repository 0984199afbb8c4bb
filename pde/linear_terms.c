#include "pde/linear_terms.h"

static int blocks_for(int cells) {
    return (cells + BLOCK - 1) / BLOCK;
}

LinearTerms linear_terms_new(Arena *arena, const Problem *problem, int cells) {
    double **outputs =
        block_arrays_new(arena, problem->linearisation->output_count, blocks_for(cells));
    return (LinearTerms){.problem = problem,
                         .cells = cells,
                         .evaluator = block_evaluator_new(arena, problem->linearisation),
                         .inputs = block_arrays_new(arena, problem->input_count, blocks_for(cells)),
                         .slopes = outputs,
                         .term_sizes = outputs + problem->slope_count,
                         .bounds = outputs + problem->slope_count + problem->unknown_count};
}

void linear_terms_update(const LinearTerms *terms, double *const *inputs) {
    const int cells = terms->cells, blocks = blocks_for(cells);
    double *const *outputs = terms->slopes;
    for (int k = 0; k < terms->problem->input_count; k++)
        for (int c = 0; c < blocks * BLOCK; c++)
            terms->inputs[k][c] = inputs[k][(c < cells ? c : 0) * STAGES + MIDDLE_STAGE];
    block_evaluator_run(&terms->evaluator, (const double *const *)terms->inputs, outputs, blocks);
    for (int i = 0; i < terms->problem->linearisation->output_count; i++)
        for (int c = 0; c < cells; c++)
            if (!isfinite(outputs[i][c]))
                outputs[i][c] = 0;
}

const double *linear_terms_diffusion(const LinearTerms *terms, int row, int column) {
    const Problem *problem = terms->problem;
    for (int s = 0; s < problem->slope_count; s++) {
        const Input *input = &problem->inputs[problem->slopes[s].input];
        if (problem->slopes[s].row == row && input->kind == INPUT_LAPLACIAN &&
            input->index == column)
            return terms->slopes[s];
    }
    return NULL;
}

double linear_terms_own_growth(const LinearTerms *terms, int unknown) {
    const Problem *problem = terms->problem;
    double fastest = -INFINITY;
    for (int c = 0; c < terms->cells; c++) {
        double rate = 0;
        for (int s = 0; s < problem->slope_count; s++) {
            const Input *input = &problem->inputs[problem->slopes[s].input];
            if (problem->slopes[s].row == unknown && input->index == unknown &&
                input->kind != INPUT_LAPLACIAN)
                rate += terms->slopes[s][c];
        }
        fastest = greater(rate, fastest);
    }
    return fastest;
}
