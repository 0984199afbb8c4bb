/* Proving the table of Hopf points. */
#ifndef ANALYSIS_PROOF_HOPF_H
#define ANALYSIS_PROOF_HOPF_H

#include "analysis/proof.h"

void proof_of_hopf(Proof *proof);

#endif
