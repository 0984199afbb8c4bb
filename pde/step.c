#include "pde/step.h"

TimeStep *step_new(Arena *parent, const Collocation *method, const Grid *grid, int unknowns) {
    Arena *arena = arena_open(parent);
    TimeStep *step = NEW(arena, TimeStep, 1);
    *step = (TimeStep){.arena = arena,
                       .method = method,
                       .grid = grid,
                       .base = NEW(arena, double, unknowns * grid->cells),
                       .rise = blocks_new(arena, unknowns * grid->cells),
                       .steep = NEW(arena, bool, unknowns)};
    return step;
}

void step_profile(const TimeStep *step, int unknown, double theta, double *values) {
    const int first = unknown * step->grid->cells;
    double weights[STAGES];
    collocation_rise_basis(step->method, theta, weights);
    for (int c = 0; c < step->grid->cells; c++)
        values[c] = step->base[first + c] + stage_dot(weights, step->rise + (first + c) * STAGES);
}

void step_final_profile(const TimeStep *step, int unknown, double *values) {
    const int first = unknown * step->grid->cells;
    for (int c = 0; c < step->grid->cells; c++)
        values[c] = step->base[first + c] + step->rise[(first + c) * STAGES + LAST_STAGE];
}

void step_blocks(const TimeStep *step, int unknown, const double thetas[STAGES], int first, int end,
                 double *blocks) {
    const int cells = step->grid->cells;
    StageMap map = {0};
    for (int lane = first; lane < end; lane++) {
        double weights[STAGES];
        collocation_rise_basis(step->method, thetas[lane], weights);
        for (int q = 0; q < STAGES; q++)
            map.at[q][lane] = weights[q];
    }
    double *rises = step->grid->blocks;
    stage_map_apply(&map, step->rise + unknown * cells * STAGES, NULL, rises, cells);
    for (int c = 0; c < cells; c++)
        for (int lane = first; lane < end; lane++)
            blocks[c * STAGES + lane] = step->base[unknown * cells + c] + rises[c * STAGES + lane];
}

double step_theta(const TimeStep *step, double time) {
    return (time - step->start) / step->width;
}
