#include "analysis/proof_arc.h"

#include "analysis/proof_equilibria.h"
#include "roots/ball_modes.h"

#include <string.h>

enum { MOST_REPORTED = 6 };

typedef struct {
    Proof *proof;
    ProvedArc result;
    const char **reasons; /* one for each doubt */
} Follower;

/* Doubts that touch are one, with the first reason. */
static void add_doubt(Follower *follower, Interval parameters, const char *reason) {
    ProvedArc *arc = &follower->result;
    for (int k = 0; k < arc->doubt_count; k++)
        if (!interval_is_empty(interval_meet(arc->doubts[k], parameters))) {
            const Interval both = interval_hull(arc->doubts[k], parameters);
            reason = follower->reasons[k];
            arc->doubts[k] = arc->doubts[--arc->doubt_count];
            follower->reasons[k] = follower->reasons[arc->doubt_count];
            add_doubt(follower, both, reason);
            return;
        }
    int count = arc->doubt_count;
    *APPEND(follower->proof->arena, follower->reasons, count) = reason;
    *APPEND(follower->proof->arena, arc->doubts, arc->doubt_count) = parameters;
}

static const char *explain(const Proof *proof, BallDoubt doubt) {
    switch (doubt.cause) {
    case DOUBT_DEGENERATE:
        return text_format(proof->arena,
                           "a root of mode %d cannot be told from the axis near omega = %.6g, nor "
                           "shown to cross it simply: a degenerate point, or too few bits",
                           doubt.mode, doubt.omega);
    case DOUBT_SINGULAR:
        return "the linearisation cannot be enclosed there";
    case DOUBT_MODES:
        return NO_MODE_BOUND;
    default:
        return "the work limit was reached (--proof-work raises it)";
    }
}

/* The parameter is monotonic on a stretch, up to the leg's end. */
static Interval parameters_of(const Proof *proof, const LegStretch *stretch, Interval s) {
    const int last = stretch->leg->locus->size - 1;
    Arena *scratch = arena_open(proof->arena);
    arb_ptr place = ball_reals(scratch, 1);
    Interval parameters = INTERVAL_EMPTY;
    for (int which = 0; which < 2; which++) {
        arb_set_d(place, which ? s.high : s.low);
        arb_srcptr readings = stretch_read(scratch, stretch, place, proof->bits);
        parameters = interval_hull(parameters,
                                   ball_interval(readings ? readings + proof->system->variable_count
                                                          : stretch->region + last));
        if (stretch_side(stretch, place) >= 0)
            parameters = interval_hull(parameters, ball_interval(stretch->leg->last));
    }
    arena_close(scratch);
    return parameters;
}

static void add_crossing(Follower *follower, const LegStretch *stretch, BallCrossing crossing) {
    const Proof *proof = follower->proof;
    const Leg *leg = stretch->leg;
    const int side = stretch_side(stretch, crossing.s);
    if (side > 0)
        return;
    arb_ptr readings = stretch_read(proof->arena, stretch, crossing.s, proof->fine_bits);
    if (!readings) {
        add_doubt(follower, parameters_of(proof, stretch, stretch->core),
                  explain(proof, (BallDoubt){.cause = DOUBT_SINGULAR}));
        return;
    }
    acb_div_arb(crossing.speed, crossing.speed,
                readings + 2 * leg->reading_count + proof->system->variable_count,
                proof->fine_bits);
    *APPEND(proof->arena, follower->result.crossings, follower->result.crossing_count) =
        (ProvedCrossing){crossing.mode, readings + leg->reading_count, crossing.omega,
                         crossing.speed, side == 0};
}

static void search_leg(Follower *follower, const Leg *leg, bool real_roots_too) {
    const Proof *proof = follower->proof;
    CrossingProof search = {.arena = proof->arena,
                            .bits = proof->bits,
                            .fine_bits = proof->fine_bits,
                            .real_roots_too = real_roots_too,
                            .highest_mode = LIMIT_MODES,
                            .work = proof->claim->work,
                            .modes = follower->result.modes};
    for (LegStretch *stretch = leg->stretches; stretch < leg->stretches + leg->stretch_count;
         stretch++) {
        search.crossing_count = search.doubt_count = 0;
        ball_crossings_find(&search, &stretch->path, stretch->core);
        for (int k = 0; k < search.crossing_count; k++)
            add_crossing(follower, stretch, search.crossings[k]);
        for (int k = 0; k < search.doubt_count; k++)
            add_doubt(follower, parameters_of(proof, stretch, search.doubts[k].s),
                      explain(proof, search.doubts[k]));
    }
    follower->result.modes = search.modes;
}

/* The locus towards one end: it stays regular where variables fade there. */
static const BallLocus *locus_towards(const BallLocus *plain, const Arc *arc, int which,
                                      const double *seed) {
    const System *system = plain->proof->system;
    double end[MOST_INPUTS];
    VariableSet fading = 0;
    int lead = -1;
    if (!arc_point(arc, which * arc_length(arc), end, NULL))
        return plain;
    for (int i = 0; i < system->variable_count; i++) {
        if (system->model->variables[i].low != NODE_ZERO || plain->values[i] != system->inputs[i] ||
            !(end[i] < 1e-3 * seed[i]))
            continue;
        fading |= variable_bit(i);
        if (lead < 0 || end[i] / seed[i] > end[lead] / seed[lead])
            lead = i;
    }
    const bool fades = arc->ends[which].kind == END_LIMIT && fading;
    const BallLocus *scaled =
        fades ? ball_locus_new(plain->proof, seed, fading, lead, plain->proof->fine_bits) : NULL;
    return scaled && scaled->size == plain->size &&
                   !memcmp(scaled->inputs, plain->inputs,
                           (size_t)plain->size * sizeof *plain->inputs) &&
                   scaled->face == plain->face
               ? scaled
               : plain;
}

/* A guess at a value that is not round, with specks of rounding taken for 0. */
static bool guess_seed(const System *system, const Arc *arc, double *guess) {
    const int n = system->variable_count;
    const Interval range = {arc_parameter(arc, 0), arc_parameter(arc, arc_length(arc))};
    double s;
    if (!arc_locate(arc, chart_between(system->charts[n], range, 0.47319), &s) ||
        !arc_point(arc, s, guess, NULL))
        return false;
    for (int i = 0; i < n; i++)
        if (!system->charts[i].logarithmic && fabs(guess[i]) < 1e-14 * system->charts[i].scale)
            guess[i] = 0;
    return true;
}

static bool follow_legs(Follower *follower, const Spectrum *spectrum, const Arc *arc) {
    Proof *proof = follower->proof;
    const int count = proof->system->input_count;
    double guess[MOST_INPUTS];
    const BallLocus *plain = guess_seed(proof->system, arc, guess)
                                 ? ball_locus_new(proof, guess, 0, 0, proof->fine_bits)
                                 : NULL;
    arb_ptr point = ball_reals(proof->arena, 2 * count), seed = point + count;
    for (int i = 0; plain && i < count; i++)
        arb_set_d(point + i, guess[i]);
    if (plain)
        ball_locus_coordinates(plain, point, seed, proof->bits);
    if (!plain || !ball_locus_solve(plain, plain->size - 1, seed, proof->bits) ||
        !ball_locus_point(plain, seed, point, proof->fine_bits))
        return proof_fail(proof, "Krawczyk's test fails for the equilibrium, as it does for a "
                                 "multiple one, at a kink, and with too few bits");
    for (int which = 0; which < 2; which++) {
        const BallLocus *locus = locus_towards(plain, arc, which, guess);
        ball_locus_coordinates(locus, point, seed, proof->bits);
        follower->result.legs[which] =
            leg_follow(spectrum, locus, seed, which ? 1 : -1, arc->ends[which].kind == END_FOLD);
    }
    return true;
}

static void doubt_beyond(Follower *follower, const Leg *leg) {
    const Range *range = follower->proof->system->ranges;
    add_doubt(follower,
              interval_hull(ball_interval(leg->last),
                            interval_point(leg->sense > 0 ? range->to : range->from)),
              text_format(follower->proof->arena,
                          "the equilibrium cannot be followed beyond %s, where it may be singular, "
                          "unbounded or at a kink",
                          proof_show(follower->proof, leg->last)));
}

ProvedArc proof_follow_arc(Proof *proof, const Spectrum *spectrum, const Arc *arc,
                           bool real_roots_too) {
    const System *system = proof->system;
    const Interval claimed = {arc_parameter(arc, 0), arc_parameter(arc, arc_length(arc))};
    Follower follower = {.proof = proof};
    if (!spectrum || !follow_legs(&follower, spectrum, arc))
        add_doubt(&follower, claimed, proof->reason);
    for (int which = 0; which < 2 && follower.result.legs[which]; which++) {
        const Leg *leg = follower.result.legs[which];
        if (!leg->finished)
            doubt_beyond(&follower, leg);
        search_leg(&follower, leg, real_roots_too);
    }
    const ProvedArc *result = &follower.result;
    Interval rest = INTERVAL_EMPTY;
    for (int k = 0; k < result->doubt_count; k++) {
        rest = k <= MOST_REPORTED ? result->doubts[k] : interval_hull(rest, result->doubts[k]);
        if (k < MOST_REPORTED || k + 1 == result->doubt_count)
            context_undecided(system->context, "equilibrium %d is unresolved for %s: %s",
                              arc->number, proof_show_interval(proof, system->variable_count, rest),
                              follower.reasons[k]);
    }
    return *result;
}

void proof_check_arcs(Proof *proof, const Spectrum *spectrum, ArcCheck check) {
    const ArcList arcs = proof->claim->arcs;
    for (int k = 0; k < arcs.count; k++)
        check(proof, spectrum, &arcs.arcs[k]);
    if (arcs.count == 0)
        proof_of_absence(proof);
}

const char *proof_arc_scope(const Proof *proof, const ProvedArc *arc) {
    return text_format(
        proof->arena, "for %s from %s to %s, at all frequencies%s", proof->system->ranges->name,
        proof_show(proof, arc->legs[0]->last), proof_show(proof, arc->legs[1]->last),
        quasi_has_modes(arc->legs[0]->spectrum->shape)
            ? text_format(proof->arena, " and in all modes (from mode %d on by one bound)",
                          arc->modes)
            : "");
}
