/* The crossings of all modes along an arc, held against independent counts of unstable roots. */
#ifndef ANALYSIS_LEDGER_H
#define ANALYSIS_LEDGER_H

#include "analysis/arc.h"
#include "analysis/galerkin_plan.h"
#include "analysis/linearisation.h"
#include "roots/tube.h"

typedef struct {
    Crossing crossing;
    int mode; /* or the first of a family of coupled modes */
    int jump; /* in the number of unstable roots, as the parameter rises */
} Entry;

typedef struct {
    Entry *entries; /* in rising s */
    int count;
    Stability first;    /* before the first entry */
    Interval *doubtful; /* stretches of s on which the books do not balance */
    int doubtful_count;
    int last_mode;
    const GalerkinPlan *plan; /* of the entries of modes above 0, if kernels couple them */
} Ledger;

/* Whatever stays in doubt is recorded as undecided. */
Ledger ledger_keep(const Query *query, const Arc *arc);

/* 1 if the roots move right as the parameter rises, else -1. */
int entry_direction(Entry entry);

bool ledger_doubts(const Ledger *ledger, Interval stretch);

/* The last mode that can have an unstable root somewhere on the arc, or -1 on failure. */
int ledger_last_mode(const Query *query, const Arc *arc);

#endif
