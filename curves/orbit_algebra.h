/* Long vectors and dense blocks for orbits and patterns. Matrices are stored by columns. */
#ifndef CURVES_ORBIT_ALGEBRA_H
#define CURVES_ORBIT_ALGEBRA_H

#include "core/arena.h"

#include <stdbool.h>

double vector_dot(int count, const double *x, const double *y);
double vector_norm(int count, const double *x);
void vector_scale(int count, double factor, double *x);
void vector_copy(int count, const double *from, double *to);
void vector_clear(int count, double *x);

/* y += factor x */
void vector_add(int count, double factor, const double *x, double *y);

/* y += A x */
void matrix_apply(int rows, int columns, const double *a, const double *x, double *y);

/* C += A B, where A has `depth` columns, and those of C lie `stride` apart. */
void matrix_multiply(int rows, int depth, int columns, const double *a, const double *b, double *c,
                     int stride);

/* A square matrix, and after lu_factor its factors. */
typedef struct {
    int size;
    double *entries;
    int *pivots;
} LuMatrix;

LuMatrix lu_new(Arena *arena, int size);

/* False if the matrix is singular or not finite. */
bool lu_factor(const LuMatrix *matrix);

/* Replaces b by the solution. */
void lu_solve(const LuMatrix *matrix, double *b);

/* A factored matrix, kept in the form that is quickest for many solves. */
typedef struct {
    int size;
    double *inverse; /* of a small one, with its columns padded to whole quads */
    LuMatrix factors;
    float *rounded; /* in place of factors.entries: solving is bound by the memory's speed */
} BlockSolver;

/* Overwrites the matrix. With `rough`, seven digits of it suffice. False as for lu_factor. */
bool block_solver_new(Arena *arena, const LuMatrix *matrix, bool rough, BlockSolver *solver);
void block_solve(const BlockSolver *solver, double *b);

#endif
