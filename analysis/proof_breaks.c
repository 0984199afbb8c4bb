#include "analysis/proof_breaks.h"

#include <stdlib.h>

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

BreakList proof_list_breaks(const Proof *proof, const ProvedArc *arc, int mode) {
    BreakList list = {NEW(proof->arena, Break, 2 + arc->crossing_count + arc->doubt_count), 0};
    arb_ptr stretch = ball_reals(proof->arena, 1);
    for (int which = 0; which < 2 && arc->legs[which]; which++)
        add_break(proof, &list, arc->legs[which]->last, ALL_MODES, !arc->legs[which]->finished);
    for (int k = 0; k < arc->crossing_count; k++)
        if (mode == ALL_MODES || mode == arc->crossings[k].mode)
            add_break(proof, &list, arc->crossings[k].point + proof->system->variable_count,
                      arc->crossings[k].mode, false);
    for (int k = 0; k < arc->doubt_count; k++) {
        ball_set_interval(stretch, arc->doubts[k]);
        add_break(proof, &list, stretch, ALL_MODES, true);
    }
    qsort(list.breaks, (size_t)list.count, sizeof(Break), compare_breaks);
    return list;
}

arb_srcptr proof_numbers_after(Proof *proof, const ProvedArc *arc, const Break *from) {
    const Interval gap = {ball_interval(from[0].parameter).high,
                          ball_interval(from[1].parameter).low};
    const Interval middle = {gap.low + 0.2 * interval_width(gap),
                             gap.high - 0.3 * interval_width(gap)};
    for (int which = 0; which < 2 && gap.low < gap.high; which++) {
        arb_srcptr readings = leg_read_within(proof->arena, arc->legs[which], middle);
        if (readings)
            return readings + arc->legs[which]->numbers_at;
    }
    proof_fail(proof, "its ends lie too close together");
    return NULL;
}

bool proof_row_spans(const Proof *proof, int row, int number, const Break *from, const Break *to) {
    return proof_cell(proof, row, "equilibrium").value == number &&
           proof_digits_match(proof, from->parameter, proof_cell(proof, row, "from")) &&
           proof_digits_match(proof, to->parameter, proof_cell(proof, row, "to"));
}
