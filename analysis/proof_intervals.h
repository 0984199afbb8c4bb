/* Proving the sets I_n. */
#ifndef ANALYSIS_PROOF_INTERVALS_H
#define ANALYSIS_PROOF_INTERVALS_H

#include "analysis/proof.h"

void proof_of_intervals(Proof *proof);

#endif
