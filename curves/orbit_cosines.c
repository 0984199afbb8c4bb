#include "curves/orbit_cosines.h"

#include "curves/orbit_algebra.h"

#include <stdlib.h>

/* Twice as many points as cosines leave no aliasing in cubic terms. Harmonic j of c is
   2 mean(c cos(j n x)), or the same with the sine where c multiplies a first derivative. */
CosineGrid *cosine_grid_new(Arena *arena, const Kinetics *kinetics, int base, int count) {
    const int points = count == 1 ? 1 : 2 * count;
    const int outputs = 2 * kinetics->row_count + kinetics->term_count;
    CosineGrid *grid = NEW(arena, CosineGrid, 1);
    *grid = (CosineGrid){.kinetics = kinetics,
                         .base = base,
                         .count = count,
                         .points = points,
                         .inputs = NEW(arena, double, kinetics->input_count *points),
                         .outputs = NEW(arena, double, outputs *points),
                         .point = NEW(arena, double, kinetics->input_count + 1 + outputs)};
    for (int order = 0; order < 3; order++)
        grid->synthesis[order] = NEW(arena, double, count *points);
    for (int odd = 0; odd < 2; odd++)
        grid->analysis[odd] = NEW(arena, double, points *points);
    double *circle = NEW(arena, double, 4 * points);
    for (int i = 0; i < 4 * points; i++)
        circle[i] = cos(M_PI * i / (2 * points));
    for (int k = 0; k < points; k++)
        for (int g = 0; g < points; g++) {
            const int turn = k * (2 * g + 1);
            const double cosine = circle[turn % (4 * points)], wave = (double)k * base;
            const double sine = k == 0 ? 0 : circle[(turn + 3 * points) % (4 * points)];
            grid->analysis[0][g * points + k] = 2 * cosine / points;
            grid->analysis[1][g * points + k] = 2 * sine / points;
            if (k >= count)
                continue;
            grid->synthesis[0][k * points + g] = cosine;
            grid->synthesis[1][k * points + g] = -wave * sine;
            grid->synthesis[2][k * points + g] = -wave * wave * cosine;
        }
    return grid;
}

static bool evaluate_uniform(const CosineGrid *grid, const double *const *profiles,
                             double parameter, double *rows, double *harmonics) {
    const Kinetics *kinetics = grid->kinetics;
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput input = kinetics->inputs[k];
        grid->point[k] = input.order == 0 ? profiles[input.delay][input.state] : 0;
    }
    grid->point[kinetics->input_count] = parameter;
    if (!harmonics)
        return evaluator_run(&kinetics->rates, grid->point, rows);
    const bool finite = evaluator_run(&kinetics->slopes, grid->point, grid->outputs);
    vector_copy(2 * kinetics->row_count, grid->outputs, rows);
    for (int t = 0; t < kinetics->term_count; t++)
        harmonics[2 * t] = 2 * grid->outputs[2 * kinetics->row_count + t];
    return finite;
}

static bool evaluate_on_grid(const CosineGrid *grid, const Evaluator *evaluator, double parameter) {
    const int points = grid->points, inputs = grid->kinetics->input_count;
    double *outputs = grid->point + inputs + 1;
    grid->point[inputs] = parameter;
    for (int g = 0; g < points; g++) {
        for (int k = 0; k < inputs; k++)
            grid->point[k] = grid->inputs[k * points + g];
        if (!evaluator_run(evaluator, grid->point, outputs))
            return false;
        for (int k = 0; k < evaluator->program->output_count; k++)
            grid->outputs[k * points + g] = outputs[k];
    }
    return true;
}

bool cosine_evaluate(const CosineGrid *grid, const double *const *profiles, double parameter,
                     double *rows, double *harmonics) {
    const Kinetics *kinetics = grid->kinetics;
    const int points = grid->points, count = grid->count;
    if (count == 1)
        return evaluate_uniform(grid, profiles, parameter, rows, harmonics);
    vector_clear(kinetics->input_count * points, grid->inputs);
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput input = kinetics->inputs[k];
        matrix_apply(points, count, grid->synthesis[input.order],
                     profiles[input.delay] + input.state * count, grid->inputs + k * points);
    }
    if (!evaluate_on_grid(grid, harmonics ? &kinetics->slopes : &kinetics->rates, parameter))
        return false;
    const int row_count = (harmonics ? 2 : 1) * kinetics->row_count;
    for (int i = 0; i < row_count; i++)
        for (int k = 0; k < count; k++)
            rows[i * count + k] =
                (k == 0 ? 1.0 : 2.0) / points *
                vector_dot(points, grid->synthesis[0] + k * points, grid->outputs + i * points);
    for (int t = 0; harmonics && t < kinetics->term_count; t++) {
        const bool odd = kinetics->inputs[kinetics->terms[t].input].order == 1;
        vector_clear(points, harmonics + t * (points + 1));
        matrix_apply(points, points, grid->analysis[odd], grid->outputs + (row_count + t) * points,
                     harmonics + t * (points + 1));
    }
    return true;
}

/* The harmonic after the last is always 0. */
static int harmonic_of(const CosineGrid *grid, int mode) {
    if (grid->base == 0)
        return mode == 0 ? 0 : grid->points;
    return mode % grid->base == 0 && mode / grid->base < grid->points ? mode / grid->base
                                                                      : grid->points;
}

ModeClass mode_class_new(Arena *arena, const CosineGrid *grid, int residue, int last) {
    const int base = grid->base;
    ModeClass class = {.length = grid->points + 1};
    *APPEND(arena, class.modes, class.count) = residue;
    for (int mode = residue + 1; base > 0 && mode <= last; mode++)
        if ((mode - residue) % base == 0 || (mode + residue) % base == 0)
            *APPEND(arena, class.modes, class.count) = mode;
    class.sums = NEW(arena, int, class.count *class.count);
    class.differences = NEW(arena, int, class.count *class.count);
    for (int l = 0; l < class.count; l++)
        for (int k = 0; k < class.count; k++) {
            class.sums[l * class.count + k] = harmonic_of(grid, class.modes[k] + class.modes[l]);
            class.differences[l * class.count + k] =
                harmonic_of(grid, abs(class.modes[k] - class.modes[l]));
        }
    return class;
}

ModeClass mode_class_own(Arena *arena, const CosineGrid *grid) {
    return mode_class_new(arena, grid, 0, grid->base * (grid->count - 1));
}

/* The coefficient of cos(k x) in c cos(l x) is (c_{l+k} + c_{l-k}) / 2, halved again for k = 0, and
   likewise in c sin(l x), whose harmonics are odd. */
void mode_class_add_term(const ModeClass *class, const Kinetics *kinetics, const double *harmonics,
                         int term, double factor, double *block, int stride) {
    const int order = kinetics->inputs[kinetics->terms[term].input].order, n = class->count;
    const double *c = harmonics + term * class->length;
    for (int l = 0; l < n; l++) {
        const double wave = class->modes[l];
        const double weight = factor / 2 * (order == 0 ? 1 : order == 1 ? -wave : -wave * wave);
        const int *sums = class->sums + l * n, *differences = class->differences + l * n;
        double *column = block + l * stride;
        column[0] +=
            (class->modes[0] == 0 ? weight / 2 : weight) * (c[sums[0]] + c[differences[0]]);
        for (int k = 1; k < n; k++)
            column[k] += weight * (order == 1 && k > l ? c[sums[k]] - c[differences[k]]
                                                       : c[sums[k]] + c[differences[k]]);
    }
}

void mode_class_add_jacobian(const ModeClass *class, const Kinetics *kinetics,
                             const double *harmonics, const double *weights, double *block,
                             int stride) {
    for (int t = 0; t < kinetics->term_count; t++) {
        const int row = kinetics->terms[t].row;
        const KineticInput input = kinetics->inputs[kinetics->terms[t].input];
        if (row < kinetics->state_count && weights[input.delay] != 0)
            mode_class_add_term(class, kinetics, harmonics, t, weights[input.delay],
                                block + (input.state * stride + row) * class->count, stride);
    }
}

/* Clenshaw's recurrence. */
double cosine_sum(const double *coefficients, int count, double angle) {
    const double cosine = count > 1 ? cos(angle) : 0;
    double next = 0, after = 0;
    for (int k = count - 1; k > 0; k--) {
        const double current = coefficients[k] + 2 * cosine * next - after;
        after = next;
        next = current;
    }
    return coefficients[0] + cosine * next - after;
}
