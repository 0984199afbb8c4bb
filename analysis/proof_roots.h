/* Proving a table of characteristic roots. */
#ifndef ANALYSIS_PROOF_ROOTS_H
#define ANALYSIS_PROOF_ROOTS_H

#include "analysis/proof.h"

void proof_of_roots(Proof *proof);

#endif
