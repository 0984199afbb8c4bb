/* The problem's linearisation in each cell, at the middle of a step. */
#ifndef PDE_LINEAR_TERMS_H
#define PDE_LINEAR_TERMS_H

#include "pde/collocation.h"
#include "pde/problem.h"

typedef struct {
    const Problem *problem;
    int cells;
    BlockEvaluator evaluator;
    double **inputs;
    /* The three parts of Problem.linearisation, with a value for each cell. */
    double **slopes, **term_sizes, **bounds;
} LinearTerms;

LinearTerms linear_terms_new(Arena *arena, const Problem *problem, int cells);

/* Each input has a block for each cell. What is not finite, such as the slope of sqrt at 0, counts
   as 0. */
void linear_terms_update(const LinearTerms *terms, double *const *inputs);

/* The coefficient of lap(column) in the rate of `row`; NULL if there is no such term. */
const double *linear_terms_diffusion(const LinearTerms *terms, int row, int column);

/* The rate at which an unknown near 0 would grow by itself, where that is fastest, taking no
   account of delays. */
double linear_terms_own_growth(const LinearTerms *terms, int unknown);

#endif
