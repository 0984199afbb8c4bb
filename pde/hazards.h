/* Integrating mortality along the lives of cohorts, over one step. */
#ifndef PDE_HAZARDS_H
#define PDE_HAZARDS_H

#include "pde/collocation.h"
#include "pde/problem.h"

typedef struct {
    Arena *arena, *room;
    const Collocation *method;
    const Band *band;
    BlockEvaluator mortality;
    const double **inputs;
    bool singular; /* mortality may behave like sqrt(age) at birth */
    int capacity;
    /* A block for each cohort: its age at each stage, which the caller sets; the integral of its
       mortality from the start of the step to there; and exp(-integral). */
    double *ages, *integrals, *survivals;
    double *errors; /* of each cohort's integrals */
} Hazards;

/* Copies made before any room is reserved share only work space, and may be used in turn. */
Hazards hazards_new(Arena *arena, const Collocation *method, const Band *band);

/* Makes room for so many cohorts, perhaps forgetting what was there. */
void hazards_reserve(Hazards *hazards, int count);

/* `inputs` has a block for each of the problem's. The cohorts' ages fall. */
void hazards_find(const Hazards *hazards, const double *const *inputs, double width, int count);

#endif
