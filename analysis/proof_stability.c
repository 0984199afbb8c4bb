#include "analysis/point_tables.h"
#include "analysis/proof_arc.h"
#include "analysis/proof_equilibria.h"

#include <stdlib.h>

/* Where the count may change: ends, crossings and doubts, merged where they overlap. */
typedef struct {
    arb_ptr parameter;
    int mode; /* the only one that crosses there, or ALL_MODES */
    bool doubtful;
} Break;

typedef struct {
    Break *breaks;
    int count;
} BreakList;

static void add_break(const Proof *proof, BreakList *list, arb_srcptr parameter, int mode,
                      bool doubtful) {
    Break added = {ball_copies(proof->arena, parameter, 1), mode, doubtful};
    for (int k = 0; k < list->count; k++) {
        const Break other = list->breaks[k];
        if (!arb_overlaps(other.parameter, added.parameter))
            continue;
        arb_union(added.parameter, added.parameter, other.parameter, proof->fine_bits);
        added.mode = other.mode == added.mode ? added.mode : ALL_MODES;
        added.doubtful = added.doubtful || other.doubtful;
        list->breaks[k] = list->breaks[--list->count];
        k = -1;
    }
    list->breaks[list->count++] = added;
}

static int compare_breaks(const void *left, const void *right) {
    const Break *a = left, *b = right;
    return arf_cmp(arb_midref(a->parameter), arb_midref(b->parameter));
}

static BreakList list_breaks(const Proof *proof, const ProvedArc *arc) {
    BreakList list = {NEW(proof->arena, Break, 2 + arc->crossing_count + arc->doubt_count), 0};
    arb_ptr stretch = ball_reals(proof->arena, 1);
    for (int which = 0; which < 2 && arc->legs[which]; which++)
        add_break(proof, &list, arc->legs[which]->last, ALL_MODES, !arc->legs[which]->finished);
    for (int k = 0; k < arc->crossing_count; k++)
        add_break(proof, &list, arc->crossings[k].point + proof->system->variable_count,
                  arc->crossings[k].mode, false);
    for (int k = 0; k < arc->doubt_count; k++) {
        ball_set_interval(stretch, arc->doubts[k]);
        add_break(proof, &list, stretch, ALL_MODES, true);
    }
    qsort(list.breaks, (size_t)list.count, sizeof(Break), compare_breaks);
    return list;
}

/* The count on a stretch between two breaks, and the spectrum's numbers at one place of it. */
typedef struct {
    int unstable;
    arb_srcptr numbers;
} Count;

/* Past a crossing of one mode, only that mode is counted again. */
static Count count_after(Proof *proof, const ProvedArc *arc, const Break *from, Count before) {
    const Interval gap = {ball_interval(from[0].parameter).high,
                          ball_interval(from[1].parameter).low};
    const Interval middle = {gap.low + 0.2 * interval_width(gap),
                             gap.high - 0.3 * interval_width(gap)};
    const Spectrum *spectrum = arc->legs[0]->spectrum;
    Count count = {-1, NULL};
    for (int which = 0; which < 2 && !count.numbers && gap.low < gap.high; which++) {
        arb_srcptr readings = leg_read_within(proof->arena, arc->legs[which], middle);
        count.numbers = readings ? readings + arc->legs[which]->numbers_at : NULL;
    }
    if (!count.numbers) {
        proof_fail(proof, "its ends lie too close together");
        return count;
    }
    const int mode = before.unstable < 0 ? ALL_MODES : from->mode;
    const int now = proof_count_unstable(spectrum, count.numbers, mode).unstable;
    const int then =
        mode == ALL_MODES ? 0 : proof_count_unstable(spectrum, before.numbers, mode).unstable;
    if (now >= 0 && then >= 0)
        count.unstable = mode == ALL_MODES ? now : before.unstable + now - then;
    return count;
}

static bool accept_interval(Proof *proof, int number, const Break *from, int unstable) {
    proof_fail(proof, "no row has those ends; its number of unstable roots is %d", unstable);
    for (int row = 0; row < proof->claim->table->row_count; row++)
        if (proof_cell(proof, row, "equilibrium").value == number &&
            !text_equal(proof_cell(proof, row, "proof").text, "proved") &&
            proof_digits_match(proof, from[0].parameter, proof_cell(proof, row, "from")) &&
            proof_digits_match(proof, from[1].parameter, proof_cell(proof, row, "to")) &&
            proof_count_matches(proof, row, (Stability){unstable, false})) {
            proof_accept_row(proof, row);
            return true;
        }
    return false;
}

static void check_arc(Proof *proof, const Spectrum *spectrum, const Arc *claimed) {
    Context *context = proof->system->context;
    const ProvedArc arc = proof_follow_arc(proof, spectrum, claimed, true);
    const BreakList list = list_breaks(proof, &arc);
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
    const ArcList arcs = proof->claim->arcs;
    const Spectrum *spectrum = proof_spectrum_new(proof);
    for (int k = 0; k < arcs.count; k++)
        check_arc(proof, spectrum, &arcs.arcs[k]);
    if (arcs.count == 0)
        proof_of_absence(proof);
}
