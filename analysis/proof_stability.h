/* Proving the intervals of stability. */
#ifndef ANALYSIS_PROOF_STABILITY_H
#define ANALYSIS_PROOF_STABILITY_H

#include "analysis/proof.h"

void proof_of_stability(Proof *proof);

#endif
