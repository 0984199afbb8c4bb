/* Reading a leg: enclosures on any part of a proved stretch. */
#include "analysis/proof_leg.h"

void stretch_extend(const LegStretch *stretch, arb_ptr result, arb_srcptr base, arb_srcptr tangent,
                    arb_srcptr s, arb_ptr offset, slong bits) {
    arb_sub(offset, s, base + stretch->held, bits);
    for (int j = 0; j < stretch->leg->locus->size; j++) {
        arb_set(result + j, base + j);
        arb_addmul(result + j, tangent + j, offset, bits);
    }
    arb_set(result + stretch->held, s);
}

bool stretch_solve(const LegStretch *stretch, arb_srcptr s, arb_ptr point, arb_ptr spare,
                   slong bits) {
    const BallLocus *locus = stretch->leg->locus;
    arb_get_mid_arb(spare, s);
    stretch_extend(stretch, point, stretch->anchor, stretch->tangent, spare, spare + 1, bits);
    return arb_contains(stretch->region + stretch->held, s) &&
           ball_locus_solve(locus, stretch->held, point, bits) &&
           balls_contain(stretch->region, point, locus->size);
}

/* By the mean value theorem, each enclosure of the tangent gives one of the coordinates, and that a
   better one of the tangent. */
arb_ptr stretch_read(Arena *arena, const LegStretch *stretch, arb_srcptr s, slong bits) {
    const Leg *leg = stretch->leg;
    const int size = leg->locus->size, count = leg->reading_count;
    arb_ptr box = ball_reals(arena, 5 * size + 2), tangent = box + size, point = box + 2 * size;
    arb_ptr better = box + 4 * size, spare = box + 5 * size;
    arb_ptr readings = ball_reals(arena, count + leg->readings.program->output_count);
    if (!stretch_solve(stretch, s, point, spare, bits))
        return NULL;
    _arb_vec_set(tangent, stretch->tangent, size);
    stretch_extend(stretch, box, point, tangent, s, spare, bits);
    for (int round = arb_is_exact(s); round < 2; round++) {
        const bool regular = ball_locus_tangent(leg->locus, stretch->held, box, better, bits);
        for (int j = 0; regular && j < size; j++)
            ball_tighten(tangent + j, better + j);
        stretch_extend(stretch, box, point, tangent, s, spare, bits);
    }
    if ((!arb_is_exact(s) && !ball_evaluator_run(&leg->readings, point, readings, bits)) ||
        !ball_evaluator_run(&leg->readings, box, readings + count, bits))
        return NULL;
    if (arb_is_exact(s))
        _arb_vec_set(readings, readings + count, count);
    ball_offsets(spare, s);
    for (int k = 0; k < count; k++) {
        arb_set(spare + 1, readings + k);
        arb_addmul(spare + 1, readings + 2 * count + k, spare, bits);
        ball_tighten(readings + count + k, spare + 1);
    }
    return readings;
}

int stretch_side(const LegStretch *stretch, arb_srcptr s) {
    if (!stretch->end)
        return -1;
    return stretch->direction * (arb_gt(s, stretch->end) - arb_lt(s, stretch->end));
}

/* Bisection; the parameter is monotonic up to the end. */
static arb_ptr stretch_read_within(Arena *arena, const LegStretch *stretch, Interval parameters) {
    const Proof *proof = stretch->leg->locus->proof;
    arb_ptr s = ball_reals(arena, 1);
    for (Interval open = stretch->core;;) {
        const double middle = interval_middle(open);
        arb_set_d(s, middle);
        arb_ptr readings = open.low < middle && middle < open.high && stretch_side(stretch, s) < 0
                               ? stretch_read(arena, stretch, s, proof->bits)
                               : NULL;
        if (!readings)
            return NULL;
        const Interval found = ball_interval(readings + proof->system->variable_count);
        if (parameters.low < found.low && found.high < parameters.high)
            return readings;
        const bool short_of_it = found.low <= parameters.low;
        *(short_of_it == (stretch->direction == stretch->leg->sense) ? &open.low : &open.high) =
            middle;
    }
}

arb_ptr leg_read_within(Arena *arena, const Leg *leg, Interval parameters) {
    const int last = leg->locus->size - 1;
    for (int k = 0; k < leg->stretch_count; k++) {
        const double from = ball_middle(leg->stretches[k].anchor + last);
        const double to = ball_middle(
            k + 1 < leg->stretch_count ? leg->stretches[k + 1].anchor + last : leg->last);
        if (interval_contains((Interval){lesser(from, to), greater(from, to)},
                              interval_middle(parameters)))
            return stretch_read_within(arena, &leg->stretches[k], parameters);
    }
    return NULL;
}
