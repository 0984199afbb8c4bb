/* What the plug-in exports: each kind of claim goes to its proof. */
#include "analysis/proof_equilibria.h"
#include "analysis/proof_hopf.h"
#include "analysis/proof_intervals.h"
#include "analysis/proof_roots.h"
#include "analysis/proof_stability.h"

static void check(const Query *query, const ClaimedTable *claim) {
    static void (*const CHECKS[])(Proof *) = {[CLAIM_EQUILIBRIA] = proof_of_equilibria,
                                              [CLAIM_ROOTS] = proof_of_roots,
                                              [CLAIM_HOPF] = proof_of_hopf,
                                              [CLAIM_STABILITY] = proof_of_stability,
                                              [CLAIM_INTERVALS] = proof_of_intervals};
    Proof proof = {.query = query,
                   .claim = claim,
                   .system = query->system,
                   .arena = arena_open(query->system->arena),
                   .bits = claim->bits,
                   .fine_bits = claim->bits + query->digits * 10 / 3};
    table_append_column(claim->table, "proof", cell_text("undecided"));
    CHECKS[claim->kind](&proof);
    arena_close(proof.arena);
    flint_cleanup(); /* Arb's caches are this thread's, and would be lost when it ends */
}

const Prover PROVER = {check};
