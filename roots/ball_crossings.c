#include "roots/ball_crossings.h"

#include "roots/ball_axis.h"
#include "roots/ball_modes.h"
#include "roots/ball_newton.h"

enum {
    PARCEL_DEPTH = 12, /* a doubt covers a slab of this depth */
    PARCEL_WORK = 20000,
    MOST_DEPTH = 120,
    MOST_DOUBTS = 12, /* in one mode, before the whole stretch is given up */
};

/* A stretch of s. Halves are made once, and serve all modes. */
typedef struct Slab {
    Interval core;
    int depth;
    arb_ptr s, offsets, numbers; /* NULL numbers: the path gave none */
    struct Slab *halves[2];
    struct Slab *parcel; /* its ancestor at PARCEL_DEPTH, or NULL */
    bool given_up;
    int mode; /* to which the rest belongs, or -1 */
    int boxes;
    AxisMode axis;
} Slab;

typedef struct {
    CrossingProof *proof;
    BallPath *path;
    Arena *slabs, *of_mode;
    int mode, doubts;
} Search;

/* Off centre, so that no round value falls on a cut. NaN if the stretch is too short. */
static double cut_of(Interval stretch) {
    const double cut = stretch.low + 0.49173 * interval_width(stretch);
    return interval_width(stretch) > 8 * DBL_EPSILON * fabs(cut) ? cut : NAN;
}

static Interval half_of(Interval stretch, int which) {
    return which ? (Interval){cut_of(stretch), stretch.high}
                 : (Interval){stretch.low, cut_of(stretch)};
}

static Slab *slab_new(const Search *search, Interval core, const Slab *parent) {
    Slab *slab = NEW(search->slabs, Slab, 1);
    arb_ptr room = ball_reals(search->slabs, 2 + 3 * quasi_length(search->path->shape));
    *slab = (Slab){.core = core,
                   .depth = parent ? parent->depth + 1 : 0,
                   .s = room,
                   .offsets = room + 1,
                   .parcel = parent ? parent->parcel : NULL,
                   .mode = -1};
    if (slab->depth == PARCEL_DEPTH)
        slab->parcel = slab;
    ball_around(slab->s, core);
    ball_offsets(slab->offsets, slab->s);
    if (search->path->enclose(search->path, slab->s, room + 2, search->proof->bits))
        slab->numbers = room + 2;
    search->proof->work -= 20;
    return slab;
}

static bool can_halve(const Slab *slab) {
    return slab->depth < MOST_DEPTH && !isnan(cut_of(slab->core));
}

static Slab *slab_half(const Search *search, Slab *slab, int which) {
    if (!slab->halves[which])
        slab->halves[which] = slab_new(search, half_of(slab->core, which), slab);
    return slab->halves[which];
}

static AxisMode axis_of(Arena *arena, const Search *search, arb_srcptr numbers, arb_srcptr offsets,
                        slong bits) {
    const BallPath *path = search->path;
    const int length = quasi_length(path->shape);
    return axis_mode_new(arena, path->shape, path->zero_roots, search->mode, numbers,
                         numbers + length, numbers + 2 * length, offsets, bits);
}

static void doubt(Search *search, Slab *slab, DoubtCause cause, double omega) {
    CrossingProof *proof = search->proof;
    slab = slab->parcel ? slab->parcel : slab;
    slab->given_up = true;
    search->doubts++;
    *APPEND(proof->arena, proof->doubts, proof->doubt_count) =
        (BallDoubt){slab->core, cause, search->mode, omega};
}

/* Spends a box on the slab and readies it for the mode. False if it needs or gets no more work. */
static bool enter(Search *search, Slab *slab, double omega) {
    Slab *parcel = slab->parcel;
    if (search->doubts > MOST_DOUBTS || --search->proof->work < 0 || slab->given_up ||
        (parcel && parcel->given_up))
        return false;
    if (!slab->numbers) {
        doubt(search, slab, DOUBT_SINGULAR, omega);
        return false;
    }
    if (slab->mode != search->mode) {
        slab->axis =
            axis_of(search->of_mode, search, slab->numbers, slab->offsets, search->proof->bits);
        slab->mode = search->mode;
        slab->boxes = 0;
    }
    if (parcel && ++parcel->boxes > PARCEL_WORK)
        doubt(search, slab, DOUBT_DEGENERATE, omega);
    return !parcel || !parcel->given_up;
}

/* F(i omega; s) = 0 in the unknowns s and omega, or G(0; s) = 0 in s alone. */
typedef struct {
    BallSystem system;
    const Search *search;
    acb_ptr speed; /* on the last box */
} Crossing;

static bool enclose_crossing(BallSystem *system, arb_srcptr x, arb_ptr values, arb_ptr jacobian,
                             slong bits) {
    Crossing *crossing = (Crossing *)system;
    BallPath *path = crossing->search->path;
    Arena *scratch = arena_open(crossing->search->of_mode);
    arb_ptr numbers = ball_reals(scratch, 3 * quasi_length(path->shape));
    acb_ptr lambda = ball_complexes(scratch, 4), f = lambda + 1, drift = f + 1, slope = f + 2;
    const bool enclosed = path->enclose(path, x, numbers, bits), pair = system->size == 2;
    const AxisMode axis = axis_of(scratch, crossing->search, numbers, NULL, bits);
    if (pair)
        arb_set(acb_imagref(lambda), x + 1);
    ball_quasi_evaluate(f, pair ? &axis.over : &axis.reduced, lambda);
    ball_quasi_evaluate(drift, pair ? &axis.drift : &axis.reduced_drift, lambda);
    arb_set(values, acb_realref(f));
    arb_set(jacobian, acb_realref(drift));
    if (pair) {
        ball_quasi_evaluate(slope, &axis.slope, lambda);
        arb_set(values + 1, acb_imagref(f));
        arb_neg(jacobian + 1, acb_imagref(slope));
        arb_set(jacobian + 2, acb_imagref(drift));
        arb_set(jacobian + 3, acb_realref(slope));
        acb_div(drift, drift, slope, bits);
        acb_neg(crossing->speed, drift);
    }
    arena_close(scratch);
    return enclosed;
}

/* Encloses the zero of a box that holds at most one; NULL frequencies stand for a real root. One
   that lies in the box's margin belongs to a neighbour. */
static bool capture(const Search *search, const Slab *slab, const Interval *frequencies) {
    CrossingProof *proof = search->proof;
    Crossing crossing = {
        {frequencies ? 2 : 1, enclose_crossing}, search, ball_complexes(proof->arena, 1)};
    arb_ptr x = ball_reals(search->of_mode, 4), box = x + 2;
    arb_set(box, slab->s);
    if (frequencies)
        ball_around(box + 1, *frequencies);
    _arb_vec_set(x, box, 2);
    proof->work -= 200;
    if (!ball_prove_zero(search->of_mode, &crossing.system, x, proof->fine_bits) ||
        !balls_contain(box, x, 2))
        return false;
    if (interval_is_empty(interval_meet(ball_interval(x), slab->core)) ||
        (frequencies && interval_is_empty(interval_meet(ball_interval(x + 1), *frequencies))))
        return true;
    x = ball_copies(proof->arena, x, 2);
    *APPEND(proof->arena, proof->crossings, proof->crossing_count) =
        (BallCrossing){search->mode, x, x + 1, crossing.speed};
    return true;
}

static void cover_real(Search *search, Slab *slab) {
    if (!enter(search, slab, 0))
        return;
    acb_ptr zero = ball_complexes(search->of_mode, 3), value = zero + 1, rate = zero + 2;
    ball_quasi_evaluate(value, &slab->axis.reduced_centre, zero);
    ball_quasi_evaluate(rate, &slab->axis.reduced_drift, zero);
    acb_addmul_arb(value, rate, slab->offsets, search->proof->bits);
    if (ball_sign(acb_realref(value)) ||
        (ball_sign(acb_realref(rate)) && capture(search, slab, NULL)))
        return;
    if (!can_halve(slab))
        doubt(search, slab, DOUBT_DEGENERATE, 0);
    for (int which = 0; which < 2 && can_halve(slab); which++)
        cover_real(search, slab_half(search, slab, which));
}

typedef enum { BOX_SETTLED, BOX_CUT_S, BOX_CUT_OMEGA } BoxAction;

static BoxAction examine_box(const Search *search, const Slab *slab, Interval frequencies,
                             arb_ptr omega) {
    Arena *arena = search->of_mode;
    ball_around(omega, frequencies);
    if (axis_is_lopsided(arena, &slab->axis, omega))
        return BOX_SETTLED;
    if (frequencies.low == 0) {
        if (axis_is_clear_near_zero(arena, &slab->axis, omega))
            return BOX_SETTLED;
        arb_zero(omega);
        return axis_is_clear_near_zero(arena, &slab->axis, omega) ? BOX_CUT_OMEGA : BOX_CUT_S;
    }
    const AxisVerdict verdict = axis_test(arena, &slab->axis, omega);
    if (verdict.excluded ||
        (verdict.one_to_one && verdict.likely && capture(search, slab, &frequencies)))
        return BOX_SETTLED;
    return verdict.by_s > verdict.by_omega ? BOX_CUT_S : BOX_CUT_OMEGA;
}

static void cover_box(Search *search, Slab *slab, Interval frequencies, int cuts, arb_ptr spare) {
    if (!enter(search, slab, interval_middle(frequencies)))
        return;
    const BoxAction action = examine_box(search, slab, frequencies, spare);
    if (action == BOX_SETTLED)
        return;
    const bool cut_omega = (action == BOX_CUT_OMEGA || (!can_halve(slab) && frequencies.low > 0)) &&
                           cuts < MOST_DEPTH && !isnan(cut_of(frequencies));
    if (!cut_omega && !can_halve(slab)) {
        doubt(search, slab, DOUBT_DEGENERATE, frequencies.low);
        return;
    }
    for (int which = 0; which < 2; which++)
        if (cut_omega)
            cover_box(search, slab, half_of(frequencies, which), cuts + 1, spare);
        else
            cover_box(search, slab_half(search, slab, which), frequencies, cuts, spare);
}

static void cover_mode(Search *search, Slab *slab, int mode) {
    search->of_mode = arena_open(search->slabs);
    search->mode = mode;
    search->doubts = 0;
    if (enter(search, slab, 0)) {
        const double radius = ball_quasi_radius(&slab->axis.over);
        if (isinf(radius))
            doubt(search, slab, DOUBT_SINGULAR, 0);
        cover_box(search, slab, (Interval){0, radius}, 0, ball_reals(search->of_mode, 1));
    }
    if (search->proof->real_roots_too)
        cover_real(search, slab);
    if (search->doubts > MOST_DOUBTS)
        doubt(search, slab, search->proof->doubts[search->proof->doubt_count - 1].cause,
              search->proof->doubts[search->proof->doubt_count - 1].omega);
    if (search->proof->work < 0 && !slab->given_up)
        doubt(search, slab, DOUBT_WORK, 0);
    arena_close(search->of_mode);
}

static int quiet_mode(const Search *search, arb_srcptr numbers) {
    const QuasiShape *shape = search->path->shape;
    return !quasi_has_modes(shape)
               ? 1
               : ball_first_quiet_mode(search->slabs, shape, numbers, search->proof->highest_mode,
                                       search->proof->bits);
}

/* A slab is halved until its bound on the modes is nearly that of its middle. */
static void cover_slab(Search *search, Slab *slab) {
    const int length = quasi_length(search->path->shape);
    const int modes = slab->numbers ? quiet_mode(search, slab->numbers + length) : -1;
    const int fewest = slab->numbers ? quiet_mode(search, slab->numbers) : 0;
    if ((modes < 0 || modes > 1.25 * fewest + 2) && slab->depth < (fewest < 0 ? 2 : 8) &&
        can_halve(slab) && search->proof->work > 0) {
        cover_slab(search, slab_half(search, slab, 0));
        cover_slab(search, slab_half(search, slab, 1));
        return;
    }
    if (modes < 0)
        doubt(search, slab,
              search->proof->work <= 0 ? DOUBT_WORK
              : slab->numbers          ? DOUBT_MODES
                                       : DOUBT_SINGULAR,
              0);
    for (int mode = 0; mode < modes && !slab->given_up; mode++)
        cover_mode(search, slab, mode);
    search->proof->modes = modes > search->proof->modes ? modes : search->proof->modes;
}

void ball_crossings_find(CrossingProof *proof, BallPath *path, Interval stretch) {
    Search search = {proof, path, arena_open(proof->arena), NULL, 0, 0};
    cover_slab(&search, slab_new(&search, stretch, NULL));
    arena_close(search.slabs);
}
