/* Turning a formula for a density into panels of ages. */
#ifndef PDE_AGE_SAMPLING_H
#define PDE_AGE_SAMPLING_H

#include "pde/age_profile.h"

/* A formula in t, x and age, at one time and at several places. */
typedef struct {
    const Evaluator *formula;
    double time;
    const double *places;
    int place_count;
} AgeFormula;

typedef struct {
    AgeProfile *profiles; /* by place; their panels have the same ends */
    bool cut_short;       /* more panels were needed than may be held */
} AgeSamples;

/* The ages may reach to infinity. A profile's mass is not finite if it has no integral. */
AgeSamples age_sampling_run(Arena *arena, const Collocation *method, AgeFormula source,
                            Interval ages);

#endif
