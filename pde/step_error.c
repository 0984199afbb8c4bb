#include "pde/step_error.h"

#include <float.h>
#include <math.h>

/* The error allowed relative to the motion is this many tolerances, and no more than the share. */
static const double MOTION_TOLERANCES = 200, MOTION_SHARE = 1e-3;
static const double SMALL_SHARE = 1e-6; /* of the peak in space or the total in age */
static const double ROUNDING = 16 * DBL_EPSILON, SMALLEST_ERROR = 1e-290;

/* A Laplacian magnifies rounding in the highest modes, which only the row's own diffusion damps. */
static void add_cross_diffusion(const Stages *stages, const TimeStep *step, int s,
                                double *rounding) {
    const Problem *problem = stages->past->problem;
    const int cells = step->grid->cells, n = problem->unknown_count, row = problem->slopes[s].row;
    const double *source = step->base + problem->inputs[problem->slopes[s].input].index * cells;
    const double gain = step->width * grid_sigma(step->grid, cells);
    for (int c = 0; c < cells; c++) {
        const double own = stages->matrix.diffusion[(c * n + row) * n + row]; /* over width^2 */
        rounding[c] += DBL_EPSILON * gain * fabs(stages->linear[s][c] * source[c]) /
                       (1 + step->width * M_PI * M_PI * fabs(own));
    }
}

/* What a Laplacian rounds in the lowest modes, which diffusion does not damp. Only the matrix of a
   small grid has errors there as large as in the highest. */
static void add_own_diffusion(const Stages *stages, const TimeStep *step, int s) {
    const int cells = step->grid->cells, row = stages->past->problem->slopes[s].row;
    const double *base = step->base + row * cells;
    const bool steep = stages->steep[row];
    const double gain = DBL_EPSILON * step->width * grid_sigma(step->grid, cells) /
                        (step->grid->laplacian && !steep ? 1 : cells);
    double spread = 0;
    for (int c = 0; c < cells; c++)
        spread = greater(fabs(base[c] - base[0]), spread);
    for (int c = 0; c < cells; c++)
        stages->rounding[row * cells + c] +=
            gain * fabs(stages->linear[s][c] * (steep ? base[c] : spread));
}

/* A rate is rounded relative to its terms. That error acts for a step, or until it has decayed. */
void step_error_find_rounding(const Stages *stages, const TimeStep *step) {
    const Problem *problem = stages->past->problem;
    const int cells = step->grid->cells;
    for (int i = 0; i < problem->unknown_count; i++)
        for (int c = 0; c < cells; c++)
            stages->rounding[i * cells + c] =
                ROUNDING * step->width * stages->linear[problem->slope_count + i][c];
    for (int s = 0; s < problem->slope_count; s++) {
        const Input *input = &problem->inputs[problem->slopes[s].input];
        if (input->kind == INPUT_LAPLACIAN && input->index == problem->slopes[s].row)
            add_own_diffusion(stages, step, s);
    }
    for (int s = 0; s < problem->slope_count; s++) {
        const Slope slope = problem->slopes[s];
        const Input *input = &problem->inputs[slope.input];
        double *rounding = stages->rounding + slope.row * cells;
        if (slope.input == slope.row) {
            for (int c = 0; c < cells; c++)
                rounding[c] /= 1 + step->width * greater(-stages->linear[s][c], 0);
        } else if (input->kind == INPUT_LAPLACIAN && input->index != slope.row) {
            add_cross_diffusion(stages, step, s, rounding);
        }
    }
}

static double largest_of_block(const double *block) {
    return greater(greater(greater(fabs(block[0]), fabs(block[2])), fabs(block[3])),
                   greater(greater(fabs(block[4]), fabs(block[5])), fabs(block[LAST_STAGE])));
}

static void find_strictness(const Stages *stages, const TimeStep *step, int unknown) {
    const int cells = step->grid->cells, owner = stages->past->problem->owners[unknown];
    const double *base = step->base + unknown * cells,
                 *rise = step->rise + unknown * cells * STAGES;
    double *sizes = stages->strictness + unknown * cells;
    double above = 0, below = 0, motion = 0;
    for (int c = 0; c < cells; c++) {
        const double end = base[c] + rise[c * STAGES + LAST_STAGE];
        const double swing = largest_of_block(rise + c * STAGES);
        sizes[c] = lesser(fabs(base[c]), fabs(end)) + 0.1 * swing;
        above = greater(greater(base[c], end), above);
        below = greater(greater(-base[c], -end), below);
        motion = greater(swing, motion);
    }
    /* Where the sign changes, a size near zero means nothing. */
    const double peak = greater(greater(above, below), fabs(step->base[owner * cells]));
    const double least = greater(SMALL_SHARE * peak, lesser(above, below));
    const double noise = stages->steep[unknown] || owner != unknown ? 0 : ROUNDING * peak;
    const double share = lesser(MOTION_SHARE, MOTION_TOLERANCES * stages->accuracy.tolerance);
    for (int c = 0; c < cells; c++) {
        const double size = sizes[c] + least;
        const double allowed = lesser(stages->accuracy.tolerance * size,
                                      share * motion + stages->accuracy.finest * size);
        sizes[c] = 1 / (allowed + noise + stages->rounding[unknown * cells + c] + SMALLEST_ERROR);
    }
}

void step_error_find_strictness(const Stages *stages, const TimeStep *step) {
    for (int i = 0; i < stages->past->problem->unknown_count; i++)
        find_strictness(stages, step, i);
}

double step_error(const Stages *stages, const TimeStep *step, bool lenient, int *unknown) {
    const int cells = step->grid->cells;
    double worst = 0;
    for (int i = 0; i < stages->past->problem->unknown_count; i++) {
        for (int k = i * cells; k < (i + 1) * cells; k++) {
            const double *rise = step->rise + k * STAGES;
            /* The seventh coefficient guards against an eighth that vanishes by chance. */
            const double tail = greater(fabs(stage_dot(step->method->eighth, rise)),
                                        0.03 * fabs(stage_dot(step->method->seventh, rise)));
            const bool rising = lenient && fabs(step->base[k]) <= 1e-3 * largest_of_block(rise);
            if (tail * stages->strictness[k] > worst && !rising) {
                worst = tail * stages->strictness[k];
                *unknown = i;
            }
        }
    }
    return worst;
}
