#include "pde/collocation.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* The zeros of P_8(2 theta - 1) - P_7(2 theta - 1), and the weights of their quadrature. */
static const double NODES[STAGES] = {
    0.022479386438712497, 0.11467905316090424, 0.26578982278458946, 0.45284637366944464,
    0.6473752828868303,   0.8197593082631076,  0.9437374394630779,  1.0};
static const double WEIGHTS[STAGES] = {
    0.0572544073721286, 0.12482395066493249, 0.17350739781725064, 0.19578608372624678,
    0.1882587726945593, 0.15206531032339257, 0.09267907740148965, 0.015625};

void collocation_basis(const Collocation *method, double theta, double weights[STAGES]) {
    double before = 1, after = 1;
    for (int q = 0; q < STAGES; q++) {
        weights[q] = before * method->barycentric[q];
        before *= theta - method->nodes[q];
    }
    for (int q = LAST_STAGE; q >= 0; q--) {
        weights[q] *= after;
        after *= theta - method->nodes[q];
    }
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

static void find_coefficients(Collocation *method) {
    for (int q = 0; q < STAGES; q++) {
        double product = 1, centred_sum = -0.5;
        for (int j = 0; j < STAGES; j++) {
            product *= j == q ? 1 : NODES[q] - NODES[j];
            centred_sum += j == q ? 0 : NODES[j] - 0.5;
        }
        method->nodes[q] = NODES[q];
        method->weights[q] = WEIGHTS[q];
        method->barycentric[q] = 1 / product;
        method->eighth[q] = 0x1p-15 / (product * NODES[q]);
        method->seventh[q] = -0x1p-13 * centred_sum / (product * NODES[q]);
    }
}

static void find_calculus(Collocation *method) {
    for (int i = 0; i < STAGES; i++) {
        method->derivative.at[i][i] = 1 / NODES[i];
        for (int q = 0; q < STAGES; q++) {
            double basis[STAGES];
            collocation_basis(method, NODES[i] * NODES[q], basis);
            for (int j = 0; j < STAGES; j++)
                method->integral.at[j][i] += NODES[i] * WEIGHTS[q] * basis[j];
            if (q == i)
                continue;
            method->derivative.at[i][i] += 1 / (NODES[i] - NODES[q]);
            method->derivative.at[q][i] =
                method->eighth[q] / method->eighth[i] / (NODES[i] - NODES[q]);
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
    find_coefficients(method);
    find_calculus(method);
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
