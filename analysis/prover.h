/* The checker behind --certify. It takes a finished table as a claim, adds the column `proof`, and
   says in notes what it proved; whatever it cannot prove is recorded as undecided. docs/proofs.md
   gives the theorems.

   Its code (core/ball*, models/evaluate_ball*, roots/ball_*, analysis/proof*) is a plug-in that is
   loaded on demand, so that no other command waits for Arb to load. */
#ifndef ANALYSIS_PROVER_H
#define ANALYSIS_PROVER_H

#include "analysis/arc.h"
#include "analysis/query.h"

typedef enum {
    CLAIM_EQUILIBRIA,
    CLAIM_ROOTS,
    CLAIM_HOPF,
    CLAIM_STABILITY,
    CLAIM_INTERVALS
} ClaimedKind;

enum { PROOF_BITS = 128, PROOF_WORK = 1000000 };

typedef struct {
    ClaimedKind kind;
    Table *table;
    int mode;     /* CLAIM_ROOTS: one mode, or ALL_MODES */
    ArcList arcs; /* along a parameter: where to start from, and the equilibria's numbers */
    int bits;     /* of the working precision; the printed digits come on top */
    int work;     /* the most boxes in one search */
} ClaimedTable;

typedef struct {
    void (*check)(const Query *query, const ClaimedTable *claim);
} Prover;

/* What the plug-in exports. */
extern const Prover PROVER;

/* False after recording an error, if the plug-in cannot be loaded. */
bool prover_check(const Query *query, const ClaimedTable *claim);

#endif
