#include "analysis/prover.h"

#include "core/plugin.h"

bool prover_check(const Query *query, const ClaimedTable *claim) {
    const Prover *prover = plugin_load(query->system->context, "prover", "PROVER", "--certify");
    if (prover)
        prover->check(query, claim);
    return prover != NULL;
}
