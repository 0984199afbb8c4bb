/* What a run settled on, judged from its second half. */
#ifndef PDE_FATE_H
#define PDE_FATE_H

#include "pde/extremes.h"
#include "pde/integrator.h"

typedef enum { FATE_STEADY, FATE_PERIODIC, FATE_UNSETTLED } FateKind;

typedef struct {
    FateKind kind;
    bool patterned;
    double period;
    /* By variable, over all of space: at the end, over one period, or over the last quarter. */
    Extremes *ranges;
    double error; /* of the period and the ranges, relative: the tolerance, or what is left to go */
} Fate;

typedef struct Judge Judge;

Judge *judge_new(Arena *arena, Integrator *run, RunSettings settings);
void judge_step(Judge *judge, const TimeStep *step);

/* Call after the step that ends at `until`. A cycle is followed for one more period, to check it
   in every cell and to measure it. False after recording an error. */
bool judge_conclude(Context *context, Judge *judge, Fate *fate);

#endif
