/* What a run settled on, judged from its second half. */
#ifndef PDE_OUTCOME_H
#define PDE_OUTCOME_H

#include "pde/extremes.h"
#include "pde/integrator.h"

typedef enum { OUTCOME_STEADY, OUTCOME_PERIODIC, OUTCOME_UNSETTLED } OutcomeKind;

typedef struct {
    OutcomeKind kind;
    bool patterned;
    double period;
    /* By variable, over all of space: at the end, over one period, or over the last quarter. */
    Extremes *ranges;
    double error; /* of the period and the ranges, relative: the tolerance, or what is left to go */
} RunOutcome;

typedef struct OutcomeJudge OutcomeJudge;

OutcomeJudge *outcome_judge_new(Arena *arena, Integrator *run, RunSettings settings);
void outcome_judge_step(OutcomeJudge *judge, const TimeStep *step);

/* Call after the step that ends at `until`. A cycle is followed for one more period, to check it
   in every cell and to measure it. False after recording an error. */
bool outcome_judge_conclude(Context *context, OutcomeJudge *judge, RunOutcome *outcome);

#endif
