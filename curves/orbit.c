#include "curves/orbit.h"

#include "curves/orbit_algebra.h"

#include <math.h>

Orbit *orbit_new(Arena *arena, OrbitShape shape) {
    Orbit *orbit = NEW(arena, Orbit, 1);
    if (shape.intervals > 0)
        shape.breaks = COPY(arena, double, shape.breaks, shape.intervals + 1);
    *orbit = (Orbit){.shape = shape,
                     .width = shape.states * shape.cosines,
                     .last = shape.intervals * shape.rule->degree};
    orbit->values = NEW(arena, double, orbit_length(orbit));
    orbit->log_period = orbit_node(orbit, orbit->last + 1);
    orbit->coordinate = orbit->log_period + 1;
    return orbit;
}

static bool share_mesh(OrbitShape a, OrbitShape b) {
    if (a.intervals != b.intervals || a.rule->degree != b.rule->degree)
        return false;
    for (int i = 1; i < a.intervals; i++)
        if (a.breaks[i] != b.breaks[i])
            return false;
    return true;
}

Orbit *orbit_resample(Arena *arena, const Orbit *orbit, OrbitShape shape) {
    Orbit *copy = orbit_new(arena, shape);
    const int from = orbit->shape.cosines, to = shape.cosines;
    const bool same_mesh = share_mesh(orbit->shape, shape);
    double *profile = NEW(arena, double, orbit->width);
    for (int node = 0; node <= copy->last; node++) {
        if (!same_mesh)
            orbit_profile(orbit, orbit_node_time(copy, node), profile);
        const double *source = same_mesh ? orbit_node(orbit, node) : profile;
        for (int i = 0; i < shape.states; i++)
            for (int k = 0; k < from && k < to; k++)
                orbit_node(copy, node)[i * to + k] = source[i * from + k];
    }
    *copy->log_period = *orbit->log_period;
    *copy->coordinate = *orbit->coordinate;
    return copy;
}

double orbit_node_step(const Orbit *orbit, int node) {
    const double *start = orbit->shape.breaks + (node - 1) / orbit->shape.rule->degree;
    return start[1] - start[0];
}

double orbit_node_time(const Orbit *orbit, int node) {
    const int m = orbit->shape.rule->degree;
    if (node % m == 0)
        return node == 0 ? 0 : orbit->shape.breaks[node / m];
    return orbit->shape.breaks[node / m] +
           orbit_node_step(orbit, node) * orbit->shape.rule->nodes[node % m];
}

double orbit_node_weight(const Orbit *orbit, int node) {
    const RadauRule *rule = orbit->shape.rule;
    if (node == 0)
        return orbit->last == 0;
    return orbit_node_step(orbit, node) * rule->weights[1 + (node - 1) % rule->degree];
}

OrbitInstant orbit_instant(const Orbit *orbit, double time, double *slopes) {
    const double *breaks = orbit->shape.breaks, periods = ceil(time) - 1, within = time - periods;
    int low = 0;
    for (int left = orbit->shape.intervals; left > 1; left -= left / 2)
        low += breaks[low + left / 2] < within ? left / 2 : 0;
    OrbitInstant instant = {.first = low * orbit->shape.rule->degree + (int)periods * orbit->last,
                            .step = breaks[low + 1] - breaks[low]};
    radau_basis(orbit->shape.rule, (within - breaks[low]) / instant.step, instant.weights, slopes);
    return instant;
}

void orbit_blend(const Orbit *orbit, int first, const double *weights, double *profile) {
    const int node = (first % orbit->last + orbit->last) % orbit->last;
    vector_clear(orbit->width, profile);
    matrix_apply(orbit->width, orbit->shape.rule->degree + 1, orbit_node(orbit, node), weights,
                 profile);
}

void orbit_profile(const Orbit *orbit, double time, double *profile) {
    if (orbit->last == 0) {
        vector_copy(orbit->width, orbit->values, profile);
        return;
    }
    const OrbitInstant instant = orbit_instant(orbit, time, NULL);
    orbit_blend(orbit, instant.first, instant.weights, profile);
}

Orbit *orbit_derivative(Arena *arena, const Orbit *orbit) {
    const RadauRule *rule = orbit->shape.rule;
    Orbit *derivative = orbit_new(arena, orbit->shape);
    for (int node = 1; node <= orbit->last; node++) {
        const int place = 1 + (node - 1) % rule->degree;
        orbit_blend(orbit, node - place, rule->slopes[place], orbit_node(derivative, node));
        vector_scale(orbit->width, 1 / orbit_node_step(orbit, node), orbit_node(derivative, node));
    }
    vector_copy(orbit->width, orbit_node(derivative, orbit->last), derivative->values);
    return derivative;
}

void orbit_add(Arena *arena, Orbit *sum, double factor, const Orbit *term) {
    vector_add(orbit_length(sum), factor, orbit_resample(arena, term, sum->shape)->values,
               sum->values);
}

Orbit *orbit_dual(Arena *arena, const Orbit *orbit, double unit) {
    Orbit *dual = orbit_resample(arena, orbit, orbit->shape);
    const int cosines = orbit->shape.cosines;
    for (int node = 0; node <= orbit->last; node++) {
        double *profile = orbit_node(dual, node);
        vector_scale(orbit->width, orbit_node_weight(orbit, node) / (2 * unit * unit), profile);
        for (int i = 0; i < orbit->width; i += cosines)
            profile[i] *= 2;
    }
    return dual;
}

double orbit_inner(Arena *arena, const Orbit *a, const Orbit *b, double unit) {
    Arena *scratch = arena_open(arena);
    const double product = vector_dot(orbit_length(a), orbit_dual(scratch, a, unit)->values,
                                      orbit_resample(scratch, b, a->shape)->values);
    arena_close(scratch);
    return product;
}

static double deviation(const Orbit *orbit, bool over_space) {
    double square = 0;
    for (int i = 0; i < orbit->width; i++) {
        const bool is_mean = i % orbit->shape.cosines == 0;
        double mean = 0;
        for (int node = 0; (is_mean || !over_space) && node <= orbit->last; node++)
            mean += orbit_node_weight(orbit, node) * orbit_node(orbit, node)[i];
        for (int node = 0; node <= orbit->last; node++) {
            const double gap = orbit_node(orbit, node)[i] - mean;
            square += (is_mean ? 1 : 0.5) * orbit_node_weight(orbit, node) * gap * gap;
        }
    }
    return sqrt(square);
}

double orbit_amplitude(const Orbit *orbit) {
    return deviation(orbit, true);
}

double orbit_oscillation(const Orbit *orbit) {
    return deviation(orbit, false);
}

int orbit_cosines_above(const Orbit *orbit, double size) {
    int count = 1;
    for (int i = 0; i < (orbit->last + 1) * orbit->width; i++)
        if (i % orbit->shape.cosines >= count && fabs(orbit->values[i]) > size)
            count = i % orbit->shape.cosines + 1;
    return count;
}
