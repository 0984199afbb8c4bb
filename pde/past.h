/* The solution so far: the history's formulas up to t = 0, then the last delay's worth of steps. */
#ifndef PDE_PAST_H
#define PDE_PAST_H

#include "pde/age_sampling.h"
#include "pde/problem.h"
#include "pde/step.h"

typedef struct {
    Arena *arena;
    const Problem *problem;
    const Collocation *method;
    Evaluator *formulas;         /* each variable's history, in t, x and age */
    bool *changes, *varies_in_x; /* whether each one holds t, and x */
    const Grid *history_grid;    /* fine enough for the formulas */
    double *at_zero;             /* each unknown on that grid */
    TimeStep **steps;            /* the oldest first */
    int step_count;
} Past;

/* The model's histories are complete (history.h). Set the grid before asking for any value. */
Past *past_new(Arena *arena, const Problem *problem, const Collocation *method);
void past_set_history_grid(Past *past, const Grid *grid);

/* An unknown at a time t <= 0, straight from its formula: at one place, or in each cell. */
double past_formula(const Past *past, int unknown, double t, double x);
void past_sample(const Past *past, int unknown, double t, const Grid *grid, double *values);

/* The same by way of the history's own grid, so that fine detail is dropped and not aliased. */
void past_history(const Past *past, int unknown, double t, const Grid *grid, double *values);

/* A band's density at t = 0, in each cell of the history's grid. */
AgeSamples past_sample_ages(Arena *arena, const Past *past, const Band *band);

/* The age that 1% of the longest-lived would reach if the state stayed as at t = 0, rounded up. */
double past_lifespan(const Past *past);

/* Takes over the step, and frees those that no delay reaches any more. */
void past_add(Past *past, TimeStep *step);

/* Multiplies every step's departure from a uniform state. The history's formulas stay. */
void past_magnify(const Past *past, const double *centre, double factor);

/* Fills the first `lanes` entries of each cell's block with the unknown at those rising times. */
void past_recall(const Past *past, int unknown, const double times[STAGES], int lanes,
                 const Grid *grid, double *blocks);

#endif
