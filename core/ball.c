#include "core/ball.h"

#include <stdlib.h>
#include <string.h>

static void clear_reals(void *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        arb_clear((arb_ptr)items + i);
}

static void clear_complexes(void *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        acb_clear((acb_ptr)items + i);
}

arb_ptr ball_reals(Arena *arena, int count) {
    arb_ptr balls = arena_allocate_owning(arena, (size_t)count, sizeof *balls, clear_reals);
    for (int i = 0; i < count; i++)
        arb_init(balls + i);
    return balls;
}

acb_ptr ball_complexes(Arena *arena, int count) {
    acb_ptr balls = arena_allocate_owning(arena, (size_t)count, sizeof *balls, clear_complexes);
    for (int i = 0; i < count; i++)
        acb_init(balls + i);
    return balls;
}

arb_ptr ball_copies(Arena *arena, arb_srcptr balls, int count) {
    arb_ptr copies = ball_reals(arena, count);
    _arb_vec_set(copies, balls, count);
    return copies;
}

void ball_set_interval(arb_ptr ball, Interval interval) {
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arf_set_d(low, interval.low);
    arf_set_d(high, interval.high);
    if (isfinite(interval.low) && isfinite(interval.high) && interval.low <= interval.high)
        arb_set_interval_arf(ball, low, high, DBL_MANT_DIG + 11);
    else
        arb_indeterminate(ball);
    arf_clear(low);
    arf_clear(high);
}

void ball_around(arb_ptr ball, Interval stretch) {
    ball_set_interval(ball, stretch);
    mag_t slack;
    mag_init(slack);
    mag_mul_2exp_si(slack, arb_radref(ball), -20);
    arb_add_error_mag(ball, slack);
    mag_clear(slack);
}

/* Near underflow, Arb's conversion to a double is not directed. */
static double upper_double(const arf_t x) {
    if (arf_cmpabs_2exp_si(x, -1000) < 0)
        return arf_sgn(x) > 0 ? 0x1p-1000 : 0;
    if (arf_cmpabs_2exp_si(x, 1000) > 0)
        return arf_sgn(x) > 0 ? INFINITY : -0x1p1000;
    return arf_get_d(x, ARF_RND_CEIL);
}

Interval ball_interval(arb_srcptr ball) {
    if (!arb_is_finite(ball))
        return INTERVAL_ALL;
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arb_get_interval_arf(low, high, ball, DBL_MANT_DIG);
    arf_neg(low, low);
    const Interval interval = {0 - upper_double(low), upper_double(high)};
    arf_clear(low);
    arf_clear(high);
    return interval;
}

double ball_middle(arb_srcptr ball) {
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

double ball_size(arb_srcptr ball) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, ball);
    const double bound = mag_get_d(size);
    mag_clear(size);
    return bound;
}

int ball_sign(arb_srcptr ball) {
    return arb_is_finite(ball) ? arb_sgn_nonzero(ball) : 0;
}

void ball_offsets(arb_ptr offsets, arb_srcptr ball) {
    mag_set(arb_radref(offsets), arb_radref(ball));
    arf_zero(arb_midref(offsets));
}

void ball_tighten(arb_ptr ball, arb_srcptr other) {
    if (arb_is_finite(other) &&
        (!arb_is_finite(ball) || mag_cmp(arb_radref(other), arb_radref(ball)) < 0))
        arb_set(ball, other);
}

bool balls_finite(arb_srcptr balls, int count) {
    for (int i = 0; i < count; i++)
        if (!arb_is_finite(balls + i))
            return false;
    return true;
}

bool balls_overlap(arb_srcptr a, arb_srcptr b, int count) {
    for (int i = 0; i < count; i++)
        if (!arb_overlaps(a + i, b + i))
            return false;
    return true;
}

bool balls_contain(arb_srcptr outer, arb_srcptr inner, int count) {
    for (int i = 0; i < count; i++)
        if (!arb_is_finite(outer + i) || !arb_contains(outer + i, inner + i))
            return false;
    return true;
}

/* The power of ten of the first digit that is not 0; false if there is none. */
static bool leading_place(const char *decimal, long *place) {
    const size_t end = strcspn(decimal, "eE"), point = strcspn(decimal, ".eE");
    const size_t first = strcspn(decimal, "123456789");
    *place = (long)point - (long)first - (first < point) +
             (decimal[end] ? strtol(decimal + end + 1, NULL, 10) : 0);
    return first < end;
}

bool ball_rounds_to(Arena *arena, arb_srcptr ball, const char *decimal, int digits) {
    Arena *scratch = arena_open(arena);
    const slong bits = 4 * (slong)digits + 64;
    arb_ptr gap = ball_reals(scratch, 3), allowed = gap + 1, half = gap + 2;
    long place;
    const bool zero = !leading_place(decimal, &place);
    const bool parsed = arb_set_str(gap, decimal, bits) == 0;
    arb_sub(gap, gap, ball, bits);
    arb_abs(gap, gap);
    arb_set_si(allowed, 10);
    arb_set_si(half, zero ? -digits - 20 : place - digits + 1);
    arb_pow(allowed, allowed, half, bits);
    arb_set_d(half, zero ? 1 : 0.5 + 0x1p-40);
    arb_mul(allowed, allowed, half, bits);
    const bool rounds = parsed && arb_le(gap, allowed) && (!zero || arb_contains_zero(ball));
    arena_close(scratch);
    return rounds;
}
