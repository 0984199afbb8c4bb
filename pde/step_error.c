#include "pde/step_error.h"

#include <float.h>
#include <math.h>

/* The error allowed relative to the motion is this many tolerances, and no more than the share. */
static const double MOTION_TOLERANCES = 200, MOTION_SHARE = 1e-3;
static const double SMALL_SHARE = 1e-6; /* of the peak in space or the total in age */
static const double ROUNDING = 16 * DBL_EPSILON, SMALLEST_ERROR = 1e-290;

ErrorScale step_error_scale_new(Arena *arena, const LinearTerms *linear, Accuracy accuracy) {
    const int count = linear->problem->unknown_count * linear->cells;
    return (ErrorScale){linear, accuracy, NEW(arena, double, count), NEW(arena, double, count)};
}

/* A Laplacian magnifies rounding in the highest modes, which only the row's own diffusion damps. */
static void add_cross_diffusion(const ErrorScale *scale, const TimeStep *step, int s,
                                double *rounding) {
    const Problem *problem = scale->linear->problem;
    const int cells = step->grid->cells, row = problem->slopes[s].row;
    const double *source = step->base + problem->inputs[problem->slopes[s].input].index * cells;
    const double gain = step->width * grid_sigma(step->grid, cells);
    const double *own = linear_terms_diffusion(scale->linear, row, row);
    for (int c = 0; c < cells; c++) {
        rounding[c] += DBL_EPSILON * gain * fabs(scale->linear->slopes[s][c] * source[c]) /
                       (1 + (own ? gain * fabs(own[c]) : 0));
    }
}

/* What a Laplacian rounds in the lowest modes, which diffusion does not damp. Only the matrix of a
   small grid has errors there as large as in the highest. */
static void add_own_diffusion(const ErrorScale *scale, const TimeStep *step, int s) {
    const int cells = step->grid->cells, row = scale->linear->problem->slopes[s].row;
    const double *base = step->base + row * cells;
    const bool steep = step->steep[row];
    const double gain = DBL_EPSILON * step->width * grid_sigma(step->grid, cells) /
                        (cells <= SMALL_GRID && !steep ? 1 : cells);
    double spread = 0;
    for (int c = 0; c < cells; c++)
        spread = greater(fabs(base[c] - base[0]), spread);
    for (int c = 0; c < cells; c++)
        scale->rounding[row * cells + c] +=
            gain * fabs(scale->linear->slopes[s][c] * (steep ? base[c] : spread));
}

/* A rate is rounded relative to its terms. That error acts for a step, or until it has decayed. */
void step_error_find_rounding(const ErrorScale *scale, const TimeStep *step) {
    const Problem *problem = scale->linear->problem;
    const int cells = step->grid->cells;
    for (int i = 0; i < problem->unknown_count; i++)
        for (int c = 0; c < cells; c++)
            scale->rounding[i * cells + c] =
                ROUNDING * step->width * scale->linear->term_sizes[i][c];
    for (int s = 0; s < problem->slope_count; s++) {
        const Input *input = &problem->inputs[problem->slopes[s].input];
        if (input->kind == INPUT_LAPLACIAN && input->index == problem->slopes[s].row)
            add_own_diffusion(scale, step, s);
    }
    for (int s = 0; s < problem->slope_count; s++) {
        const Slope slope = problem->slopes[s];
        const Input *input = &problem->inputs[slope.input];
        double *rounding = scale->rounding + slope.row * cells;
        if (slope.input == slope.row) {
            for (int c = 0; c < cells; c++)
                rounding[c] /= 1 + step->width * greater(-scale->linear->slopes[s][c], 0);
        } else if (input->kind == INPUT_LAPLACIAN && input->index != slope.row) {
            add_cross_diffusion(scale, step, s, rounding);
        }
    }
}

static double largest_of_block(const double *block) {
    return greater(greater(greater(fabs(block[0]), fabs(block[2])), fabs(block[3])),
                   greater(greater(fabs(block[4]), fabs(block[5])), fabs(block[LAST_STAGE])));
}

static void find_strictness(const ErrorScale *scale, const TimeStep *step, int unknown) {
    const int cells = step->grid->cells, owner = scale->linear->problem->owners[unknown];
    const double *base = step->base + unknown * cells,
                 *rise = step->rise + unknown * cells * STAGES;
    double *sizes = scale->strictness + unknown * cells;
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
    const double whole =
        owner == unknown ? 0 : grid_contrast(step->grid, step->base + owner * cells).peak;
    const double peak = greater(greater(above, below), whole);
    const double least = greater(SMALL_SHARE * peak, lesser(above, below));
    const double noise = step->steep[unknown] || owner != unknown ? 0 : ROUNDING * peak;
    const double share = lesser(MOTION_SHARE, MOTION_TOLERANCES * scale->accuracy.tolerance);
    for (int c = 0; c < cells; c++) {
        const double size = sizes[c] + least;
        const double allowed = lesser(scale->accuracy.tolerance * size,
                                      share * motion + scale->accuracy.finest * size);
        sizes[c] = 1 / (allowed + noise + scale->rounding[unknown * cells + c] + SMALLEST_ERROR);
    }
}

void step_error_find_strictness(const ErrorScale *scale, const TimeStep *step) {
    for (int i = 0; i < scale->linear->problem->unknown_count; i++)
        find_strictness(scale, step, i);
}

double step_error(const ErrorScale *scale, const TimeStep *step, bool lenient, int *unknown) {
    const int cells = step->grid->cells;
    double worst = 0;
    for (int i = 0; i < scale->linear->problem->unknown_count; i++) {
        for (int k = i * cells; k < (i + 1) * cells; k++) {
            const double *rise = step->rise + k * STAGES;
            /* The seventh coefficient guards against an eighth that vanishes by chance. */
            const double tail = greater(fabs(stage_dot(step->method->eighth, rise)),
                                        0.03 * fabs(stage_dot(step->method->seventh, rise)));
            const bool rising = lenient && fabs(step->base[k]) <= 1e-3 * largest_of_block(rise);
            if (tail * scale->strictness[k] > worst && !rising) {
                worst = tail * scale->strictness[k];
                *unknown = i;
            }
        }
    }
    return worst;
}
