#include "pde/collocation.h"

#include "core/dense.h"
#include "core/lagrange.h"
#include "core/radau.h"

#include <lapacke.h>
#include <math.h>

void collocation_basis(const Collocation *method, double theta, double weights[STAGES]) {
    lagrange_values(method->nodes, method->barycentric, STAGES, theta, weights);
}

void collocation_rise_basis(const Collocation *method, double theta, double weights[STAGES]) {
    collocation_basis(method, theta, weights);
    for (int q = 0; q < STAGES; q++)
        weights[q] *= theta / method->nodes[q];
}

/* On [0, 1], T_n has the leading coefficient 2^(2n - 1). */
double collocation_roughness(const Collocation *method, const double values[STAGES]) {
    return fabs(stage_dot(method->barycentric, values)) * 0x1p-13;
}

/* The rule's node 0, where a rise is 0, is no stage. */
static void copy_rule(Collocation *method) {
    const RadauRule rule = radau_rule(STAGES);
    for (int q = 0; q < STAGES; q++) {
        double centred_sum = -0.5;
        for (int i = 0; i < STAGES; i++) {
            centred_sum += i == q ? 0 : rule.nodes[1 + i] - 0.5;
            method->derivative.at[q][i] = rule.slopes[1 + i][1 + q];
        }
        method->nodes[q] = rule.nodes[1 + q];
        method->weights[q] = rule.weights[1 + q];
        method->eighth[q] = 0x1p-15 * rule.leading[1 + q];
        method->seventh[q] = -0x1p-13 * centred_sum * rule.leading[1 + q];
    }
    lagrange_leading(method->nodes, STAGES, method->barycentric);
}

static void find_integral(Collocation *method) {
    for (int i = 0; i < STAGES; i++) {
        for (int q = 0; q < STAGES; q++) {
            double basis[STAGES];
            collocation_basis(method, method->nodes[i] * method->nodes[q], basis);
            for (int j = 0; j < STAGES; j++)
                method->integral.at[j][i] += method->nodes[i] * method->weights[q] * basis[j];
        }
    }
}

/* LAPACK gives each pair together, and the first one's vector as its real and imaginary parts. */
static void find_eigenbasis(Collocation *method) {
    StageMap matrix = method->derivative, vectors;
    double real[STAGES], imaginary[STAGES], work[4 * STAGES];
    LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', STAGES, matrix.at[0], STAGES, real, imaginary,
                       NULL, 1, vectors.at[0], STAGES, work, LENGTH(work));
    for (int pair = 0; pair < PAIRS; pair++) {
        method->eigenvalues[pair] = real[2 * pair] + I * imaginary[2 * pair];
        for (int i = 0; i < STAGES; i++) {
            method->from_eigenbasis.at[pair][i] = vectors.at[2 * pair][i];
            method->from_eigenbasis.at[pair + PAIRS][i] = -vectors.at[2 * pair + 1][i];
        }
    }
    matrix = method->from_eigenbasis;
    for (int i = 0; i < STAGES; i++)
        method->to_eigenbasis.at[i][i] = 1;
    dense_solve(STAGES, STAGES, matrix.at[0], method->to_eigenbasis.at[0], STAGES);
}

const Collocation *collocation_new(Arena *arena) {
    Collocation *method = NEW(arena, Collocation, 1);
    copy_rule(method);
    find_integral(method);
    find_eigenbasis(method);
    return method;
}

VECTORISED static void apply_map(const StageMap *map, const double *in, const Quad *base, Quad *out,
                                 int count) {
    const Quad *rows = (const Quad *)map->at;
    for (int c = 0; c < count; c++, in += STAGES) {
        Quad early = in[0] * rows[0], late = in[0] * rows[1];
#pragma GCC unroll 8
        for (int q = 1; q < STAGES; q++) {
            early += in[q] * rows[2 * q];
            late += in[q] * rows[2 * q + 1];
        }
        if (base) {
            early += base[2 * c];
            late += base[2 * c + 1];
        }
        out[2 * c] = early;
        out[2 * c + 1] = late;
    }
}

void stage_map_apply(const StageMap *map, const double *in, const double *base, double *out,
                     int count) {
    apply_map(map, in, (const Quad *)base, (Quad *)out, count);
}

double **block_arrays_new(Arena *arena, int count, int blocks) {
    double **arrays = NEW(arena, double *, count);
    for (int i = 0; i < count; i++)
        arrays[i] = blocks_new(arena, blocks);
    return arrays;
}
