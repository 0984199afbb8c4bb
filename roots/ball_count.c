#include "roots/ball_count.h"

enum { MOST_NEWTON_STEPS = 30 };

/* A walk up the imaginary axis. */
typedef struct {
    const BallQuasi *f;
    BallQuasi slope;
    acb_ptr lambda, value, change;
    arb_ptr omega, reach, part;
} Walk;

static void evaluate_at(const Walk *walk, const BallQuasi *f, arb_srcptr omega, acb_ptr value) {
    arb_set(acb_imagref(walk->lambda), omega);
    ball_quasi_evaluate(value, f, walk->lambda);
}

/* Whether |value| exceeds `reach` plus |change| times the radius of omega. */
static bool is_out_of_reach(const Walk *walk) {
    const slong bits = walk->f->bits;
    acb_abs(walk->part, walk->change, bits);
    ball_offsets(walk->omega, walk->omega);
    arb_addmul(walk->reach, walk->part, walk->omega, bits);
    acb_abs(walk->part, walk->value, bits);
    return arb_gt(walk->part, walk->reach);
}

/* Whether F stays in a disc without 0: one about p_0, however fast the delayed terms turn, or one
   about F. Then its argument changes by less than pi. */
static bool stays_in_disc(const Walk *walk, arb_srcptr stretch) {
    const BallQuasi *f = walk->f;
    arb_set(walk->omega, stretch);
    arb_zero(walk->reach);
    for (int k = 1; k < f->term_count; k++) {
        ball_polynomial_on_axis(walk->value, ball_quasi_term(f, k), f->degree, walk->omega,
                                f->bits);
        acb_abs(walk->part, walk->value, f->bits);
        arb_add(walk->reach, walk->reach, walk->part, f->bits);
    }
    arb_get_mid_arb(walk->part, walk->omega);
    ball_polynomial_on_axis(walk->value, f->coefficients, f->degree, walk->part, f->bits);
    ball_polynomial_on_axis(walk->change, walk->slope.coefficients, f->degree, walk->omega,
                            f->bits);
    if (is_out_of_reach(walk))
        return true;
    evaluate_at(walk, &walk->slope, stretch, walk->change);
    arb_set(walk->omega, acb_imagref(walk->lambda));
    acb_get_mid(walk->lambda, walk->lambda);
    ball_quasi_evaluate(walk->value, f, walk->lambda);
    arb_zero(walk->reach);
    return is_out_of_reach(walk);
}

/* turn -= arg(later / earlier) */
static void subtract_turn(const Walk *walk, acb_srcptr earlier, acb_srcptr later, arb_ptr turn) {
    acb_div(walk->change, later, earlier, walk->f->bits);
    acb_arg(walk->part, walk->change, walk->f->bits);
    arb_sub(turn, turn, walk->part, walk->f->bits);
}

/* pi N = pi degree / 2 + arg(F(i R) / (i R)^degree) - (the change of arg F from 0 to i R) */
static int wind(Arena *scratch, const Walk *walk, double radius, long *work) {
    const BallQuasi *f = walk->f;
    acb_ptr earlier = ball_complexes(scratch, 2), later = earlier + 1;
    arb_ptr turn = ball_reals(scratch, 4), omega = turn + 1, next = turn + 2, stretch = turn + 3;
    evaluate_at(walk, f, omega, earlier);
    for (double step = radius / 16; ball_interval(omega).low < radius;) {
        arb_set_d(next, step);
        arb_add(next, next, omega, f->bits);
        arb_get_mid_arb(next, next);
        if (--*work < 0 || !arb_gt(next, omega) || acb_contains_zero(earlier))
            return -1;
        arb_union(stretch, omega, next, f->bits);
        if (!stays_in_disc(walk, stretch)) {
            step *= 0.4;
            continue;
        }
        evaluate_at(walk, f, next, later);
        subtract_turn(walk, earlier, later, turn);
        acb_swap(earlier, later);
        arb_swap(omega, next);
        step *= 1.5;
    }
    acb_pow_si(later, walk->lambda, f->degree, f->bits);
    subtract_turn(walk, earlier, later, turn);
    arb_const_pi(walk->part, f->bits);
    arb_div(turn, turn, walk->part, f->bits);
    const Interval halves = ball_interval(turn);
    const double count = rint(interval_middle(halves) + 0.5 * f->degree);
    return interval_width(halves) < 0.25 ? (int)count : -1;
}

int ball_count_unstable(Arena *arena, const BallQuasi *f, long *work) {
    const double radius = ball_quasi_radius(f);
    for (int k = 0; k < f->term_count; k++)
        if (!arb_is_nonnegative(f->delays + k) || isinf(radius))
            return -1;
    Arena *scratch = arena_open(arena);
    acb_ptr complexes = ball_complexes(scratch, 3);
    arb_ptr reals = ball_reals(scratch, 3);
    const Walk walk = {f,
                       ball_quasi_derivative(scratch, f),
                       complexes,
                       complexes + 1,
                       complexes + 2,
                       reals,
                       reals + 1,
                       reals + 2};
    const int count = wind(scratch, &walk, radius, work);
    arena_close(scratch);
    return count;
}

/* Newton's method for the derivative in which the root is simple. */
static void refine(Arena *scratch, const BallQuasi *derivative, acb_ptr root) {
    acb_ptr step = ball_complexes(scratch, 2), slope = step + 1;
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
        ball_quasi_evaluate(step, derivative, root);
        ball_quasi_evaluate(slope, derivative + 1, root);
        acb_div(step, step, slope, derivative->bits);
        if (acb_contains_zero(step))
            return;
        acb_sub(root, root, step, derivative->bits);
        acb_get_mid(root, root);
    }
}

/* size = |F^(order)| radius^order / order! over `place` */
static void taylor_term(arb_ptr size, const BallQuasi *derivatives, int order, acb_srcptr place,
                        arb_srcptr radius, acb_ptr spare) {
    const slong bits = derivatives->bits;
    ball_quasi_evaluate(spare, derivatives + order, place);
    acb_abs(size, spare, bits);
    for (int j = 1; j <= order; j++) {
        arb_mul(size, size, radius, bits);
        arb_div_si(size, size, j, bits);
    }
}

/* Whether the term of order m of the Taylor series outweighs the rest on the circle. */
static bool rouche(Arena *scratch, const BallQuasi *derivatives, int m, acb_srcptr centre,
                   arb_srcptr radius, acb_ptr box) {
    arb_ptr size = ball_reals(scratch, 2), rest = size + 1;
    acb_ptr spare = ball_complexes(scratch, 1);
    acb_set(box, centre);
    acb_add_error_arf(box, arb_midref(radius));
    taylor_term(rest, derivatives, m + 1, box, radius, spare);
    for (int order = 0; order < m; order++) {
        taylor_term(size, derivatives, order, centre, radius, spare);
        arb_add(rest, rest, size, derivatives->bits);
    }
    taylor_term(size, derivatives, m, centre, radius, spare);
    return arb_gt(size, rest);
}

bool ball_isolate_root(Arena *arena, const BallQuasi *f, int multiplicity, acb_ptr root) {
    if (multiplicity < 1)
        return false;
    Arena *scratch = arena_open(arena);
    BallQuasi *derivatives = NEW(scratch, BallQuasi, multiplicity + 2);
    for (int order = 0; order <= multiplicity + 1; order++)
        derivatives[order] = order ? ball_quasi_derivative(scratch, derivatives + order - 1) : *f;
    acb_ptr centre = ball_complexes(scratch, 1);
    arb_ptr radius = ball_reals(scratch, 1);
    acb_get_mid(centre, root);
    refine(scratch, derivatives + multiplicity - 1, centre);
    bool isolated = false;
    for (slong exponent = -f->bits / multiplicity - 32; !isolated && exponent < 32; exponent += 4) {
        arb_one(radius);
        arb_mul_2exp_si(radius, radius, exponent);
        isolated = rouche(scratch, derivatives, multiplicity, centre, radius, root);
    }
    arena_close(scratch);
    return isolated;
}
