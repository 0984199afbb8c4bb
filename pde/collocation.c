#include "pde/collocation.h"

#include "core/lagrange.h"
#include "core/radau.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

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

static void find_eigenbasis(Collocation *method) {
    StageMap work;
    double complex values[STAGES], vectors[STAGES][STAGES];
    for (int i = 0; i < STAGES; i++)
        for (int q = 0; q < STAGES; q++)
            work.at[i][q] = method->derivative.at[q][i];
    gsl_matrix_view matrix = gsl_matrix_view_array(work.at[0], STAGES, STAGES);
    gsl_vector_complex_view value_view = gsl_vector_complex_view_array((double *)values, STAGES);
    gsl_matrix_complex_view vector_view =
        gsl_matrix_complex_view_array((double *)vectors, STAGES, STAGES);
    gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc(STAGES);
    gsl_eigen_nonsymmv(&matrix.matrix, &value_view.vector, &vector_view.matrix, workspace);
    gsl_eigen_nonsymmv_free(workspace);
    for (int k = 0, pair = 0; k < STAGES; k++) {
        if (cimag(values[k]) < 0)
            continue;
        for (int i = 0; i < STAGES; i++) {
            method->from_eigenbasis.at[pair][i] = creal(vectors[i][k]);
            method->from_eigenbasis.at[pair + PAIRS][i] = -cimag(vectors[i][k]);
        }
        method->eigenvalues[pair++] = values[k];
    }
    memcpy(work.at, method->from_eigenbasis.at, sizeof work.at);
    size_t order[STAGES];
    gsl_permutation permutation = {STAGES, order};
    gsl_matrix_view inverse = gsl_matrix_view_array(method->to_eigenbasis.at[0], STAGES, STAGES);
    int sign;
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    gsl_linalg_LU_invert(&matrix.matrix, &permutation, &inverse.matrix);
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
