/* The proof that a list of equilibria is complete: every face of the bounds is cut into boxes, and
   each box holds none, or a known one alone. */
#ifndef ANALYSIS_PROOF_BOXES_H
#define ANALYSIS_PROOF_BOXES_H

#include "analysis/proof_locus.h"

/* With a free parameter, over its whole range; then none is known. It tries the bounds as they are,
   however wide, and then finite boxes. Returns the region, in words that follow "no other
   equilibrium", or NULL with the proof's reason set. */
const char *proof_no_other_equilibria(Proof *proof, const ProvedEquilibrium *known, int count,
                                      bool interior_only);

#endif
