/* The option --certify, for the commands whose tables can be proved. */
#ifndef CLI_CERTIFY_H
#define CLI_CERTIFY_H

#include "analysis/prover.h"
#include "cli/request.h"

extern const Option OPTION_CERTIFY, OPTION_PROOF_BITS, OPTION_PROOF_WORK;

#define CERTIFY_OPTIONS &OPTION_CERTIFY, &OPTION_PROOF_BITS, &OPTION_PROOF_WORK

/* Has the claim's table checked, if the request asks for that. False after recording an error. */
bool certify_if_asked(const Request *request, const Query *query, ClaimedTable claim);

#endif
