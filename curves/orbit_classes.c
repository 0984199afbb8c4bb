#include "curves/orbit_classes.h"

#include "curves/orbit_algebra.h"

#include <stdlib.h>

/* The harmonic after the last is always 0. */
static int harmonic_of(const CosineGrid *grid, int mode) {
    if (grid->base == 0)
        return mode == 0 ? 0 : grid->points;
    return mode % grid->base == 0 && mode / grid->base < grid->points ? mode / grid->base
                                                                      : grid->points;
}

ModeClass mode_class_new(Arena *arena, const CosineGrid *grid, int residue, int modulus, int last) {
    ModeClass class = {.length = grid->points + 1, .uniform = grid->base == 0};
    *APPEND(arena, class.modes, class.count) = residue;
    for (int mode = residue + 1; modulus > 0 && mode <= last; mode++)
        if ((mode - residue) % modulus == 0 || (mode + residue) % modulus == 0)
            *APPEND(arena, class.modes, class.count) = mode;
    const int n = class.count;
    class.sums = NEW(arena, int, n *n);
    class.differences = NEW(arena, int, n *n);
    for (int l = 0; l < n; l++)
        for (int k = 0; k < n; k++) {
            class.sums[l * n + k] = harmonic_of(grid, class.modes[k] + class.modes[l]);
            class.differences[l * n + k] = harmonic_of(grid, abs(class.modes[k] - class.modes[l]));
        }
    if (grid->kinetics->average_count > 0)
        class.scratch = NEW(arena, double, 2 * n * n);
    return class;
}

ModeClass mode_class_single(const ModeClass *class, int index) {
    ModeClass single = *class;
    single.count = 1;
    single.modes += index;
    single.operators = (SpaceOperators){.weights = class->operators.weights + index};
    return single;
}

/* The coefficient of cos(k x) in c cos(l x) is (c_{l+k} + c_{l-k}) / 2, halved again for k = 0, and
   likewise in c sin(l x), whose harmonics are odd. `order` counts the derivatives of cos(l x). */
static void add_product(const ModeClass *class, const double *c, int order, double factor,
                        double *block, int stride) {
    const int n = class->count;
    for (int l = 0; l < n; l++) {
        const double weight = factor / 2 *
                              (order == 0   ? 1
                               : order == 1 ? -class->modes[l]
                                            : -class->operators.weights[l]);
        const int *sums = class->sums + l * n, *differences = class->differences + l * n;
        double *column = block + l * stride;
        column[0] +=
            (class->modes[0] == 0 ? weight / 2 : weight) * (c[sums[0]] + c[differences[0]]);
        for (int k = 1; k < n; k++)
            column[k] += weight * (order == 1 && k > l ? c[sums[k]] - c[differences[k]]
                                                       : c[sums[k]] + c[differences[k]]);
    }
}

static bool is_constant(const ModeClass *class, const double *c) {
    return vector_norm(class->length - 1, c + 1) <= 1e-14 * class->length * fabs(c[0]);
}

/* block += factor c matrix */
static void add_product_with(const ModeClass *class, const double *c, const double *matrix,
                             double factor, double *block, int stride) {
    const int n = class->count;
    if (is_constant(class, c)) {
        for (int l = 0; l < n; l++)
            vector_add(n, factor * c[0] / 2, matrix + l * n, block + l * stride);
        return;
    }
    vector_clear(n * n, class->scratch);
    add_product(class, c, 0, factor, class->scratch, n);
    matrix_multiply(n, n, n, class->scratch, matrix, block, stride);
}

/* block += factor outer K inner */
static void add_average(const ModeClass *class, const double *outer, const double *kernel,
                        const double *inner, double factor, double *block, int stride) {
    const int n = class->count;
    if (is_constant(class, inner)) {
        add_product_with(class, outer, kernel, factor * inner[0] / 2, block, stride);
        return;
    }
    double *averaged = class->scratch + n * n;
    vector_clear(2 * n * n, class->scratch);
    add_product(class, inner, 0, 1, class->scratch, n);
    matrix_multiply(n, n, n, kernel, class->scratch, averaged, n);
    add_product_with(class, outer, averaged, factor, block, stride);
}

void mode_class_add_term(const ModeClass *class, const Kinetics *kinetics, const double *harmonics,
                         int term, double factor, double *block, int stride) {
    const KineticTerm *path = &kinetics->terms[term];
    const SpaceOperators *operators = &class->operators;
    const int order = kinetics->inputs[path->input].order;
    const double *c = harmonics + term * class->length,
                 *factors = harmonics + kinetics->term_count * class->length;
    if (path->kernel != NO_KERNEL && operators->averages)
        add_average(class, factors + path->outer * class->length,
                    operators->averages + path->kernel * class->count * class->count,
                    factors + path->inner * class->length, factor, block, stride);
    else if (order == 2 && operators->laplacian)
        add_product_with(class, c, operators->laplacian, factor, block, stride);
    else
        add_product(class, c, order, factor, block, stride);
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
