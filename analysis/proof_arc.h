/* All that is proved of one equilibrium along the parameter: its ends and its crossings. Of the
   search's arc it takes a first guess, and hints of how it ends. */
#ifndef ANALYSIS_PROOF_ARC_H
#define ANALYSIS_PROOF_ARC_H

#include "analysis/proof_leg.h"

typedef struct {
    int mode;
    arb_ptr point, omega;
    acb_ptr speed; /* of a pair: d lambda / d parameter */
    bool at_end;   /* it cannot be told on which side of an end it lies */
} ProvedCrossing;

typedef struct {
    const Leg *legs[2]; /* towards lower and higher values; NULL if there is no start */
    ProvedCrossing *crossings;
    int crossing_count;
    Interval *doubts; /* of the parameter; outside them the crossings are all */
    int doubt_count;
    int modes; /* none from this one on has a root on the axis */
} ProvedArc;

/* Records each doubt as undecided. `spectrum` may be NULL, with the proof's reason set. */
ProvedArc proof_follow_arc(Proof *proof, const Spectrum *spectrum, const Arc *arc,
                           bool real_roots_too);

typedef void (*ArcCheck)(Proof *proof, const Spectrum *spectrum, const Arc *claimed);

/* Checks each arc of the claim or, if it has none, proves that there is none. */
void proof_check_arcs(Proof *proof, const Spectrum *spectrum, ArcCheck check);

/* For notes: "for tau from 0 to 9.94, at all frequencies and in all modes" */
const char *proof_arc_scope(const Proof *proof, const ProvedArc *arc);

#endif
