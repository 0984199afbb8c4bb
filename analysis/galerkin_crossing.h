/* A crossing of coupled modes, refined from the small system in which it was found. */
#ifndef ANALYSIS_GALERKIN_CROSSING_H
#define ANALYSIS_GALERKIN_CROSSING_H

#include "analysis/bifurcation.h"

/* Appends it; one that does not settle keeps few digits, and is undecided. */
void galerkin_add_crossing(const Query *query, const Arc *arc, const GalerkinPlan *plan,
                           Entry entry, Wanted wanted, BifurcationList *list);

#endif
