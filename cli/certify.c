#include "cli/certify.h"

const Option OPTION_CERTIFY = {"--certify", NULL,
                               "prove the digits, and that nothing is missing; adds\n"
                               "the column 'proof': proved or undecided",
                               false};
const Option OPTION_PROOF_BITS = {"--proof-bits", "N", "the proof's precision (default 128)",
                                  false};
const Option OPTION_PROOF_WORK = {"--proof-work", "N",
                                  "the most boxes in one search (default 1000000)", false};

bool certify_if_asked(const Request *request, const Query *query, ClaimedTable claim) {
    enum { FEWEST_BITS = 2, MOST_BITS = 4096, MOST_WORK = 2000000000 };
    Context *context = query->system->context;
    if (!request_value(request, &OPTION_CERTIFY))
        return !(request_value(request, &OPTION_PROOF_BITS) ||
                 request_value(request, &OPTION_PROOF_WORK)) ||
               context_fail(context, STATUS_BAD_INPUT,
                            "--proof-bits and --proof-work go with --certify");
    claim.bits = PROOF_BITS;
    claim.work = PROOF_WORK;
    return request_integer(context, request, &OPTION_PROOF_BITS, FEWEST_BITS, MOST_BITS,
                           &claim.bits) &&
           request_integer(context, request, &OPTION_PROOF_WORK, 1, MOST_WORK, &claim.work) &&
           prover_check(query, &claim);
}
