#include "analysis/proof_stability.h"

#include "analysis/proof_breaks.h"
#include "analysis/proof_equilibria.h"

/* The count on a stretch between two breaks, and the spectrum's numbers at one place of it. */
typedef struct {
    int unstable;
    arb_srcptr numbers;
} Count;

/* Past a crossing of one mode, only that mode is counted again. */
static Count count_after(Proof *proof, const ProvedArc *arc, const Break *from, Count before) {
    const Spectrum *spectrum = arc->legs[0]->spectrum;
    Count count = {-1, proof_numbers_after(proof, arc, from)};
    if (!count.numbers)
        return count;
    const int mode = before.unstable < 0 ? ALL_MODES : from->mode;
    const int now =
        proof_count_unstable(spectrum, (Linearised){count.numbers, NULL}, mode).unstable;
    const int then =
        mode == ALL_MODES
            ? 0
            : proof_count_unstable(spectrum, (Linearised){before.numbers, NULL}, mode).unstable;
    if (now >= 0 && then >= 0)
        count.unstable = mode == ALL_MODES ? now : before.unstable + now - then;
    return count;
}

static bool accept_interval(Proof *proof, int number, const Break *from, int unstable) {
    proof_fail(proof, "no row has those ends; its number of unstable roots is %d", unstable);
    for (int row = 0; row < proof->claim->table->row_count; row++)
        if (!text_equal(proof_cell(proof, row, "proof").text, "proved") &&
            proof_row_spans(proof, row, number, from, from + 1) &&
            proof_count_matches(proof, row, (Stability){unstable, false})) {
            proof_accept_row(proof, row);
            return true;
        }
    return false;
}

static void check_arc(Proof *proof, const Spectrum *spectrum, const Arc *claimed) {
    Context *context = proof->system->context;
    const ProvedArc arc = proof_follow_arc(proof, spectrum, claimed, true);
    const BreakList list = proof_list_breaks(proof, &arc, ALL_MODES);
    Count count = {-1, NULL};
    int accepted = 0, rows = 0;
    for (const Break *from = list.breaks; from + 1 < list.breaks + list.count; from++) {
        if (from[0].doubtful || from[1].doubtful) {
            count.unstable = -1;
            continue;
        }
        count = count_after(proof, &arc, from, count);
        if (count.unstable >= 0 && accept_interval(proof, claimed->number, from, count.unstable))
            accepted++;
        else
            context_undecided(
                context, "the table is not proved for equilibrium %d with %s in [%s, %s]: %s",
                claimed->number, proof->system->ranges->name, proof_show(proof, from[0].parameter),
                proof_show(proof, from[1].parameter), proof->reason);
    }
    for (int row = 0; row < proof->claim->table->row_count; row++)
        rows += proof_cell(proof, row, "equilibrium").value == claimed->number;
    if (arc.doubt_count == 0 && accepted == rows && accepted == list.count - 1)
        context_note(context, "proved: the count of equilibrium %d changes nowhere else %s",
                     claimed->number, proof_arc_scope(proof, &arc));
    else if (arc.doubt_count == 0 && accepted == list.count - 1)
        context_undecided(context, "equilibrium %d has rows beyond those that are proved",
                          claimed->number);
}

void proof_of_stability(Proof *proof) {
    proof_check_arcs(proof, proof_spectrum_new(proof), check_arc);
}
