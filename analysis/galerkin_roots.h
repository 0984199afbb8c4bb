/* The roots of coupled modes, n >= 1, at one equilibrium. */
#ifndef ANALYSIS_GALERKIN_ROOTS_H
#define ANALYSIS_GALERKIN_ROOTS_H

#include "analysis/exact_roots.h"
#include "analysis/galerkin_plan.h"

/* Adds their unstable roots to those of mode 0. The states in `ignored` are made to decay on their
   own, which leaves the roots of the others if they are absent. */
Stability galerkin_stability(const Query *query, Face *face, const double *point,
                             VariableSet ignored, Stability uniform);

/* Whether the plan's small system has a root on the wrong side of the imaginary axis here. */
bool galerkin_miscounts(const Query *query, const GalerkinPlan *plan, const CouplingSample *sample);

/* Appends those that may be among the `count` rightmost, of all modes (`only_mode` 0) or of one.
   The list comes with the roots of mode 0 that compete with them. */
void galerkin_rightmost(const Query *query, const Equilibrium *equilibrium, int only_mode,
                        int count, ExactRootList *list);

#endif
