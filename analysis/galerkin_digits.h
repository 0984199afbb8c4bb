/* Printed digits that are right, for coupled modes: a result is computed in double precision on
   finer and finer levels until it stands still. */
#ifndef ANALYSIS_GALERKIN_DIGITS_H
#define ANALYSIS_GALERKIN_DIGITS_H

#include "analysis/galerkin_plan.h"

typedef struct {
    double value; /* NaN if there is none */
    double error;
} Estimate;

/* Embed as the first member of a struct. `run` gives each result with its rounding error. */
typedef struct Refinement {
    bool (*run)(struct Refinement *self, Arena *scratch, int level, Estimate *results);
    int count;
} Refinement;

/* Leaves the finest results, whose errors include the last change. False unless the last two
   levels tried gave results. */
bool galerkin_refine(const Query *query, const GalerkinPlan *plan, Refinement *refinement,
                     Estimate *results);

/* Whether at least its first digit has settled. */
bool estimate_is_known(Estimate estimate);

/* The digits that have settled, with a note if they are fewer than asked for. A number that cannot
   be told from 0 prints as 0. */
Cell estimate_cell(const Query *query, Estimate estimate);

enum { UNSETTLED_DIGITS = 3 };

/* Records as undecided that a result keeps only that many digits. */
void galerkin_unsettled(const Query *query, const char *what);

#endif
