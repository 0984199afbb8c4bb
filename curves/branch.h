/* Equilibria against one parameter, as curves that go round their folds. */
#ifndef CURVES_BRANCH_H
#define CURVES_BRANCH_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* curve, P, VARS, stability, event, mode, equilibrium. An event is fold, transcritical (any point
   at which two branches meet), hopf or turing, and has all its digits. */
Table *branch_table(const Query *query, ArcList arcs);

/* Its rows with an event, in rising P. */
Table *branch_events(const Table *branches);

#endif
