/* The solution over one step: in each cell, a polynomial in theta = (t - start) / width. */
#ifndef PDE_STEP_H
#define PDE_STEP_H

#include "pde/grid.h"

typedef struct {
    Arena *arena; /* holds the step itself too */
    const Collocation *method;
    const Grid *grid;
    double start, width, end;
    double *base; /* at the start; unknown i in cell c is at i * cells + c */
    double *rise; /* from there to each stage: a block for each of those */
    bool *steep;  /* by unknown, at the start */
    bool any_steep;
} TimeStep;

TimeStep *step_new(Arena *parent, const Collocation *method, const Grid *grid, int unknowns);

/* One unknown's value in each cell. */
void step_profile(const TimeStep *step, int unknown, double theta, double *values);
void step_final_profile(const TimeStep *step, int unknown, double *values);

/* Fills entries `first` to `end` - 1 of each cell's block with the unknown at thetas[first]... */
void step_blocks(const TimeStep *step, int unknown, const double thetas[STAGES], int first, int end,
                 double *blocks);

double step_theta(const TimeStep *step, double time);

#endif
