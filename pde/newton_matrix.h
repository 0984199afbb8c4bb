/* The linear systems of Newton's method: (S(x) - D(x) lap) z = r, for each of the four complex
   eigenvalues of the collocation method at once. Here lap is a compact finite difference, within
   20% of the spectral one in every mode, so the matrix is block tridiagonal. That difference
   affects how fast the iteration converges, and not its limit. */
#ifndef PDE_NEWTON_MATRIX_H
#define PDE_NEWTON_MATRIX_H

#include "pde/collocation.h"

typedef struct {
    Quad re, im;
} Complexes;

typedef struct {
    int size, cells;
    double cell_width;
    /* Entry (i, j) in cell c is at (c * size + i) * size + j. */
    Complexes *reaction; /* S; factoring turns it into the inverted pivots */
    double *diffusion;   /* D */
    double *compactness; /* for each column: lap = delta^2 / (1 + compactness delta^2) / width^2 */
    bool *coupled;       /* for each entry: whether S or D has ever had it */
    Complexes *sweep, *work;
} NewtonMatrix;

NewtonMatrix newton_matrix_new(Arena *arena, int size, int cells, double length);

/* Sets D to 0, and S to shift times the identity. */
void newton_matrix_reset(const NewtonMatrix *matrix, const Complexes *shift);

/* These add values[c] to one entry in each cell c; that of S is multiplied by `factor`. */
void newton_matrix_add_reaction(const NewtonMatrix *matrix, int row, int column,
                                const double *values, const Complexes *factor);
void newton_matrix_add_diffusion(const NewtonMatrix *matrix, int row, int column,
                                 const double *values);

/* There is no pivoting: a breakdown makes the iteration fail, and a shorter step cures it. */
void newton_matrix_factor(const NewtonMatrix *matrix);

/* In place. Unknown i in cell c is block i * cells + c, in the eigenbasis. */
void newton_matrix_solve(const NewtonMatrix *matrix, double *blocks);

#endif
