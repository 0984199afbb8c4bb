#include "pde/hazards.h"

#include <math.h>

Hazards hazards_new(Arena *arena, const Collocation *method, const Band *band) {
    const Program *program = band->mortality;
    bool has_root = false;
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Op op = program->steps[i].op;
        has_root = has_root || op == OP_POWER || op == OP_SQRT || op == OP_LOG;
    }
    return (Hazards){.arena = arena,
                     .method = method,
                     .band = band,
                     .mortality = block_evaluator_new(arena, program),
                     .inputs = NEW(arena, const double *, program->input_count),
                     .singular = has_root && band->depends_on_age && band->from == 0};
}

void hazards_reserve(Hazards *hazards, int count) {
    if (count <= hazards->capacity)
        return;
    if (hazards->room)
        arena_close(hazards->room);
    hazards->room = arena_open(hazards->arena);
    hazards->capacity = 2 * count;
    hazards->ages = blocks_new(hazards->room, hazards->capacity);
    hazards->integrals = blocks_new(hazards->room, hazards->capacity);
    hazards->survivals = blocks_new(hazards->room, hazards->capacity);
    hazards->errors = NEW(hazards->room, double, hazards->capacity);
}

/* A panel at the edge of a band has cohorts just outside, to which the formula is continued. Where
   it cannot be, they take the mortality at the edge. */
static void find_rates(const Hazards *hazards, const double *ages, double *rates, int count) {
    const Band *band = hazards->band;
    const int age_input = band->mortality->input_count - 1;
    hazards->inputs[age_input] = ages;
    block_evaluator_run(&hazards->mortality, hazards->inputs, &rates, count);
    for (int j = 0; j < count; j++) {
        double *block = rates + j * STAGES, inside[STAGES];
        if (isfinite(stage_dot(hazards->method->weights, block)))
            continue;
        for (int q = 0; q < STAGES; q++)
            inside[q] = fmin(fmax(ages[j * STAGES + q], band->from), band->to);
        hazards->inputs[age_input] = inside;
        block_evaluator_run(&hazards->mortality, hazards->inputs, &block, 1);
    }
}

/* Integrates again for the cohorts from `first` on, from stage to stage. Each is born at a stage or
   before the step, so the substitution theta = s^3 in each piece smooths a root of the age. */
static void integrate_young(const Hazards *hazards, const double *const *inputs, double width,
                            int first, int count) {
    const Collocation *method = hazards->method;
    for (int i = 0; i < STAGES; i++) {
        const double from = i > 0 ? method->nodes[i - 1] : 0, span = method->nodes[i] - from;
        double earlier[STAGES], weights[STAGES], bases[STAGES][STAGES], block[STAGES];
        for (int q = 0; q < STAGES; q++) {
            const double s = method->nodes[q];
            collocation_basis(method, from + span * s * s * s, bases[q]);
            earlier[q] = width * span * (1 - s * s * s);
            weights[q] = width * span * 3 * s * s * method->weights[q];
        }
        for (int k = 0; k + 1 < hazards->band->mortality->input_count; k++) {
            for (int q = 0; q < STAGES; q++)
                block[q] = stage_dot(bases[q], inputs[k]);
            block_evaluator_repeat(&hazards->mortality, k, block);
        }
        for (int j = first; j < count; j++) {
            double rates[STAGES], *integral = hazards->integrals + j * STAGES + i;
            for (int q = 0; q < STAGES; q++)
                block[q] = fabs(hazards->ages[j * STAGES + i] - earlier[q]);
            find_rates(hazards, block, rates, 1);
            *integral = (i > 0 ? integral[-1] : 0) + stage_dot(weights, rates);
            hazards->errors[j] = 0;
        }
    }
}

void hazards_find(const Hazards *hazards, const double *const *inputs, double width, int count) {
    const Band *band = hazards->band;
    for (int k = 0; k + 1 < band->mortality->input_count; k++) {
        hazards->inputs[k] = band->depends_on_age ? NULL : inputs[k];
        if (band->depends_on_age && band->depends_on_state)
            block_evaluator_repeat(&hazards->mortality, k, inputs[k]);
    }
    double *rates = hazards->survivals;
    find_rates(hazards, hazards->ages, rates, count);
    for (int j = 0; j < count; j++)
        hazards->errors[j] =
            0.03 * width * collocation_roughness(hazards->method, rates + j * STAGES);
    stage_map_apply(&hazards->method->integral, rates, NULL, hazards->integrals, count);
    for (int j = 0; j < count * STAGES; j++)
        hazards->integrals[j] *= width;
    int young = count;
    while (hazards->singular && young > 0 && hazards->ages[(young - 1) * STAGES] < width)
        young--;
    if (young < count)
        integrate_young(hazards, inputs, width, young, count);
    for (int j = 0; j < count * STAGES; j++)
        hazards->survivals[j] = exp(-hazards->integrals[j]);
}
