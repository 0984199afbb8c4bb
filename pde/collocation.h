/* Radau IIA collocation with eight stages. Over a step the solution is a polynomial of degree 8 in
   theta = (t - start) / width. The stages of one cell form one block. */
#ifndef PDE_COLLOCATION_H
#define PDE_COLLOCATION_H

#include "core/interval.h"
#include "models/evaluate_block.h"

enum { STAGES = BLOCK, LAST_STAGE = STAGES - 1, MIDDLE_STAGE = STAGES / 2, PAIRS = STAGES / 2 };

/* A linear map of a block: out[i] = sum over q of in[q] * at[q][i]. */
typedef struct {
    double at[STAGES][STAGES];
} StageMap;

typedef struct {
    double nodes[STAGES], weights[STAGES]; /* of the quadrature on (0, 1] */
    double barycentric[STAGES];            /* 1 / product of (nodes[q] - nodes[j]), j != q */
    StageMap derivative;                   /* of a polynomial that is 0 at theta = 0 */
    StageMap integral;                     /* from 0; the inverse of `derivative` */
    /* The eigenvalues of `derivative` are four conjugate pairs. In its eigenbasis a block holds
       four real parts and then four imaginary parts. */
    double complex eigenvalues[PAIRS];
    StageMap to_eigenbasis, from_eigenbasis;
    /* Chebyshev coefficients 8 and 7 of the polynomial that is 0 at theta = 0 */
    double eighth[STAGES], seventh[STAGES];
} Collocation;

const Collocation *collocation_new(Arena *arena);

/* Weights that give the value at theta from the values at the nodes: for the polynomial of degree
   7, and for that of degree 8 which is 0 at theta = 0. */
void collocation_basis(const Collocation *method, double theta, double weights[STAGES]);
void collocation_rise_basis(const Collocation *method, double theta, double weights[STAGES]);

/* The size of the last Chebyshev coefficient of the polynomial of degree 7 with these values. */
double collocation_roughness(const Collocation *method, const double values[STAGES]);

/* out = base + map(in), for `count` blocks. `base` may be NULL; `out` may be `in` or `base`. */
void stage_map_apply(const StageMap *map, const double *in, const double *base, double *out,
                     int count);

/* `count` arrays of so many blocks. */
double **block_arrays_new(Arena *arena, int count, int blocks);

static inline double stage_dot(const double a[STAGES], const double b[STAGES]) {
    return ((a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])) +
           ((a[4] * b[4] + a[5] * b[5]) + (a[6] * b[6] + a[7] * b[7]));
}

#endif
