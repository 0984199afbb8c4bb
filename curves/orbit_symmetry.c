#include "curves/orbit_symmetry.h"

#include "curves/orbit_algebra.h"

bool symmetry_has_mirror(const OrbitKernels *kernels, int base) {
    return base > 0 &&
           (kernels_stride(kernels) == 0 || (kernels_stride(kernels) == 2 && base == 1));
}

int symmetry_base_of_mode(const OrbitKernels *kernels, int mode) {
    return mode == 0 ? 0 : symmetry_common_base(mode, kernels_stride(kernels));
}

int symmetry_common_base(int a, int b) {
    return b == 0 ? a : symmetry_common_base(b, a % b);
}

static double mirror_sign(const Orbit *orbit, int entry) {
    return entry % orbit->shape.cosines % 2 ? -1 : 1;
}

static void add_first_harmonic(Arena *arena, const Orbit *orbit, Orbit *part) {
    double *wave = NEW(arena, double, orbit->last + 1);
    for (int quarter = 0; quarter < 2; quarter++) {
        double *share = NEW(arena, double, orbit->width);
        for (int node = 0; node <= orbit->last; node++) {
            wave[node] = cos(2 * M_PI * (orbit_node_time(orbit, node) + quarter / 4.0));
            vector_add(orbit->width, 2 * wave[node] * orbit_node_weight(orbit, node),
                       orbit_node(orbit, node), share);
        }
        for (int node = 0; node <= orbit->last; node++)
            vector_add(orbit->width, wave[node], share, orbit_node(part, node));
    }
}

Orbit *orbit_part(Arena *arena, const Orbit *orbit, OrbitPart kind) {
    Orbit *part = orbit_new(arena, orbit->shape);
    if (kind == PART_FIRST_HARMONIC) {
        add_first_harmonic(arena, orbit, part);
        return part;
    }
    for (int node = 0; node <= orbit->last; node++) {
        const double *whole = orbit_node(orbit, node);
        double *profile = orbit_node(part, node);
        if (kind == PART_TRAVELLING)
            orbit_profile(orbit, orbit_node_time(orbit, node) + 0.5, profile);
        for (int i = 0; i < orbit->width; i++)
            profile[i] = kind == PART_UNEVEN
                             ? (i % orbit->shape.cosines > 0) * whole[i]
                             : (whole[i] - mirror_sign(orbit, i) *
                                               (kind == PART_ODD ? whole[i] : profile[i])) /
                                   2;
    }
    return part;
}

double orbit_part_size(Arena *arena, const Orbit *orbit, OrbitPart kind) {
    const Orbit *part = orbit_part(arena, orbit, kind);
    return sqrt(orbit_inner(arena, part, part, 1));
}

void orbit_make_standing(Orbit *orbit) {
    const int half = orbit->last / 2;
    for (int node = 1; node <= half; node++) {
        double *early = orbit_node(orbit, node), *late = orbit_node(orbit, node + half);
        for (int i = 0; i < orbit->width; i++) {
            const double sign = mirror_sign(orbit, i);
            early[i] = (early[i] + sign * late[i]) / 2;
            late[i] = sign * early[i];
        }
    }
    vector_copy(orbit->width, orbit_node(orbit, orbit->last), orbit->values);
}

Orbit *orbit_rebase(Arena *arena, const Orbit *orbit, const int *modes, int base, int cosines) {
    OrbitShape shape = orbit->shape;
    shape.cosines = cosines;
    Orbit *copy = orbit_new(arena, shape);
    for (int k = 0; k < orbit->shape.cosines; k++) {
        const int place = base > 0 ? modes[k] / base : 0;
        for (int row = 0;
             place < cosines && place * base == modes[k] && row < (orbit->last + 1) * shape.states;
             row++)
            copy->values[row * cosines + place] = orbit->values[row * orbit->shape.cosines + k];
    }
    vector_copy(2, orbit->log_period, copy->log_period);
    return copy;
}

Orbit *orbit_twice(Arena *arena, const Orbit *orbit, int sign) {
    OrbitShape shape = orbit->shape;
    double *breaks = NEW(arena, double, 2 * shape.intervals + 1);
    for (int i = 0; i <= shape.intervals; i++) {
        breaks[i] = shape.breaks[i] / 2;
        breaks[shape.intervals + i] = 0.5 + shape.breaks[i] / 2;
    }
    shape.intervals *= 2;
    shape.breaks = breaks;
    Orbit *twice = orbit_new(arena, shape);
    vector_copy((orbit->last + 1) * orbit->width, orbit->values, twice->values);
    vector_add(orbit->last * orbit->width, sign, orbit_node(orbit, 1),
               orbit_node(twice, orbit->last + 1));
    vector_copy(2, orbit->log_period, twice->log_period);
    return twice;
}
