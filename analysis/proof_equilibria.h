/* Proving a table of equilibria, and the parts of that which other tables need. */
#ifndef ANALYSIS_PROOF_EQUILIBRIA_H
#define ANALYSIS_PROOF_EQUILIBRIA_H

#include "analysis/proof_spectrum.h"

void proof_of_equilibria(Proof *proof);

/* Whether the columns unstable_roots and stability of the row say this count. */
bool proof_count_matches(Proof *proof, int row, Stability count);

/* For a table that has no equilibrium to speak of: proves that the query selects none. */
void proof_of_absence(Proof *proof);

#endif
