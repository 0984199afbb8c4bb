/* The crossings of all modes along an arc, held against independent counts of unstable roots. */
#ifndef ANALYSIS_LEDGER_H
#define ANALYSIS_LEDGER_H

#include "analysis/account.h"
#include "analysis/arc.h"
#include "analysis/galerkin_plan.h"
#include "analysis/linearisation.h"

typedef struct {
    Entry *entries; /* in rising s */
    int count;
    Stability first;    /* before the first entry */
    Interval *doubtful; /* stretches of s on which the books do not balance */
    int doubtful_count;
    Interval covered; /* the stretch that was searched; the rest is doubtful */
    int last_mode;
    const GalerkinPlan *plan; /* of the entries of modes above 0, if kernels couple them */
} Ledger;

/* Whatever stays in doubt is recorded as undecided. */
Ledger ledger_keep(const Query *query, const Arc *arc);

bool ledger_doubts(const Ledger *ledger, Interval stretch);

#endif
