#include "curves/orbit_cosines.h"

#include "curves/orbit_algebra.h"

static void fill_transforms(Arena *arena, const CosineGrid *grid) {
    const int points = grid->points;
    double *circle = NEW(arena, double, 4 * points);
    for (int i = 0; i < 4 * points; i++)
        circle[i] = cos(M_PI * i / (2 * points));
    for (int g = 0; g < points; g++) {
        const double angle_by_x = grid->basis == BASIS_POLYNOMIALS
                                      ? -2 / (M_PI * sin(M_PI * (g + 0.5) / points / grid->base))
                                      : 1;
        for (int k = 0; k < points; k++) {
            const int turn = k * (2 * g + 1);
            const double cosine = circle[turn % (4 * points)];
            const double sine =
                k == 0 ? 0 : angle_by_x * circle[(turn + 3 * points) % (4 * points)];
            grid->analysis[0][g * points + k] = 2 * cosine / points;
            grid->analysis[1][g * points + k] = 2 * sine / points;
            if (k >= grid->count)
                continue;
            grid->synthesis[0][k * points + g] = cosine;
            grid->synthesis[1][k * points + g] = -(double)k * grid->base * sine;
        }
    }
}

/* Twice as many points as cosines leave no aliasing in cubic terms. Harmonic j of c is
   2 mean(c cos(j n angle)); where c multiplies a first derivative, 2 mean(c angle' sin(j n angle)).
 */
CosineGrid *cosine_grid_new(Arena *arena, const Kinetics *kinetics, BasisKind basis, int base,
                            int count) {
    const int points = count == 1 ? 1 : 2 * count, arguments = kinetics_argument_count(kinetics);
    const int outputs =
        2 * (kinetics->row_count + kinetics->average_count) + kinetics_coefficient_count(kinetics);
    CosineGrid *grid = NEW(arena, CosineGrid, 1);
    *grid = (CosineGrid){.kinetics = kinetics,
                         .base = base,
                         .count = count,
                         .points = points,
                         .basis = basis,
                         .arguments = NEW(arena, double, arguments *points),
                         .outputs = NEW(arena, double, outputs *points),
                         .point = NEW(arena, double, arguments + outputs),
                         .spare = NEW(arena, double, 4 * count)};
    for (int order = 0; order < 2; order++) {
        grid->synthesis[order] = NEW(arena, double, count *points);
        grid->analysis[order] = NEW(arena, double, points *points);
    }
    fill_transforms(arena, grid);
    return grid;
}

static void uniform_arguments(const CosineGrid *grid, const double *profiles, double parameter) {
    const Kinetics *kinetics = grid->kinetics;
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput input = kinetics->inputs[k];
        grid->arguments[k] =
            input.order == 0 ? profiles[input.delay * kinetics->state_count + input.state] : 0;
    }
    grid->arguments[kinetics->input_count] = parameter;
    kinetics_average_uniformly(kinetics, grid->arguments);
}

static bool evaluate_uniform(const CosineGrid *grid, double *rows, double *harmonics) {
    const Kinetics *kinetics = grid->kinetics;
    if (!harmonics)
        return evaluator_run(&kinetics->rates, grid->arguments, rows);
    const bool finite = evaluator_run(&kinetics->slopes, grid->arguments, grid->outputs);
    vector_copy(2 * kinetics->row_count, grid->outputs, rows);
    for (int t = 0; t < kinetics_coefficient_count(kinetics); t++)
        harmonics[2 * t] = 2 * grid->outputs[2 * kinetics->row_count + t];
    return finite;
}

static bool evaluate_on_grid(const CosineGrid *grid, const Evaluator *evaluator) {
    const int points = grid->points, inputs = evaluator->program->input_count;
    double *outputs = grid->point + inputs;
    bool finite = true;
    for (int g = 0; g < points; g++) {
        for (int k = 0; k < inputs; k++)
            grid->point[k] = grid->arguments[k * points + g];
        finite = evaluator_run(evaluator, grid->point, outputs) && finite;
        for (int k = 0; k < evaluator->program->output_count; k++)
            grid->outputs[k * points + g] = outputs[k];
    }
    return finite;
}

static void project_output(const CosineGrid *grid, int output, double *coefficients) {
    const int points = grid->points;
    for (int k = 0; k < grid->count; k++)
        coefficients[k] =
            (k == 0 ? 1.0 : 2.0) / points *
            vector_dot(points, grid->synthesis[0] + k * points, grid->outputs + output * points);
}

static void synthesise(const CosineGrid *grid, bool slope, const double *coefficients,
                       int argument) {
    double *values = grid->arguments + argument * grid->points;
    vector_clear(grid->points, values);
    matrix_apply(grid->points, grid->count, grid->synthesis[slope], coefficients, values);
}

static void find_averages(const CosineGrid *grid, const SpaceOperators *operators) {
    const Kinetics *kinetics = grid->kinetics;
    const int n = grid->count, count = kinetics->average_count;
    double *value = grid->spare, *rate = value + n, *average = rate + n, *change = average + n;
    evaluate_on_grid(grid, &kinetics->averaged);
    for (int a = 0; a < count; a++) {
        const int at = kinetics->average_kernels[a] * n * n;
        project_output(grid, a, value);
        project_output(grid, count + a, rate);
        vector_clear(2 * n, average);
        matrix_multiply(n, n, 2, operators->averages + at, value, average, n);
        if (operators->rates)
            matrix_apply(n, n, operators->rates + at, value, change);
        synthesise(grid, false, average, kinetics->input_count + 1 + a);
        synthesise(grid, false, change, kinetics->input_count + 1 + count + a);
    }
}

static const double *laplacian_of(const CosineGrid *grid, const SpaceOperators *operators,
                                  const double *coefficients) {
    const int n = grid->count;
    for (int k = 0; k < n; k++)
        grid->spare[k] = operators->laplacian ? 0 : -operators->weights[k] * coefficients[k];
    if (operators->laplacian)
        matrix_apply(n, n, operators->laplacian, coefficients, grid->spare);
    return grid->spare;
}

void cosine_arguments(const CosineGrid *grid, const SpaceOperators *operators,
                      const double *profiles, double parameter) {
    const Kinetics *kinetics = grid->kinetics;
    if (grid->count == 1) {
        uniform_arguments(grid, profiles, parameter);
        return;
    }
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput input = kinetics->inputs[k];
        const double *own =
            profiles + (input.delay * kinetics->state_count + input.state) * grid->count;
        synthesise(grid, input.order == 1,
                   input.order == 2 ? laplacian_of(grid, operators, own) : own, k);
    }
    for (int g = 0; g < grid->points; g++)
        grid->arguments[kinetics->input_count * grid->points + g] = parameter;
    if (kinetics->average_count > 0)
        find_averages(grid, operators);
}

bool cosine_evaluate(const CosineGrid *grid, const SpaceOperators *operators,
                     const double *profiles, double parameter, double *rows, double *harmonics) {
    const Kinetics *kinetics = grid->kinetics;
    const int points = grid->points, row_count = (harmonics ? 2 : 1) * kinetics->row_count;
    cosine_arguments(grid, operators, profiles, parameter);
    if (grid->count == 1)
        return evaluate_uniform(grid, rows, harmonics);
    if (!evaluate_on_grid(grid, harmonics ? &kinetics->slopes : &kinetics->rates))
        return false;
    for (int i = 0; i < row_count; i++)
        project_output(grid, i, rows + i * grid->count);
    for (int t = 0; harmonics && t < kinetics_coefficient_count(kinetics); t++) {
        const bool odd =
            t < kinetics->term_count && kinetics->inputs[kinetics->terms[t].input].order == 1;
        vector_clear(points, harmonics + t * (points + 1));
        matrix_apply(points, points, grid->analysis[odd], grid->outputs + (row_count + t) * points,
                     harmonics + t * (points + 1));
    }
    return true;
}

double cosine_angle(BasisKind basis, double share) {
    return basis == BASIS_POLYNOMIALS ? acos(2 * share - 1) : M_PI * share;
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
