/* The normal form of a Hopf point in balls, with the conventions of normal_form.h. */
#ifndef ANALYSIS_PROOF_LYAPUNOV_H
#define ANALYSIS_PROOF_LYAPUNOV_H

#include "analysis/normal_form_terms.h"
#include "analysis/proof_arc.h"

/* Proves the row's l1 and criticality, and its further columns of the normal form if it has any. */
bool proof_check_lyapunov(Proof *proof, const NonlinearTerms *terms, const ProvedCrossing *crossing,
                          int row);

#endif
