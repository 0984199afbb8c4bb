/* Arb's balls, from FLINT 3 or from Arb 2, living in an arena. Only the prover's files include
   this: see analysis/prover.h. */
#ifndef CORE_BALL_H
#define CORE_BALL_H

#include "core/interval.h"
#include "core/mp.h"

/* GCC 11 and 12 misjudge the size of Arb's one-element arrays. */
#if __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

#if __has_include(<flint/arb.h>)
#include <flint/acb_mat.h>
#include <flint/arb_mat.h>
#include <flint/fmpq.h>
#else
#include <acb_mat.h>
#include <arb_mat.h>
#include <flint/fmpq.h>
#endif

/* `count` zeros, cleared when the arena closes. */
arb_ptr ball_reals(Arena *arena, int count);
acb_ptr ball_complexes(Arena *arena, int count);
arb_ptr ball_copies(Arena *arena, arb_srcptr balls, int count);

/* Each of these two covers its argument. */
void ball_set_interval(arb_ptr ball, Interval interval);
Interval ball_interval(arb_srcptr ball);

/* The ball that stands for a stretch: a little wider, so that a zero on its end lies inside. */
void ball_around(arb_ptr ball, Interval stretch);

/* The midpoint, and an upper bound of the absolute value. */
double ball_middle(arb_srcptr ball);
double ball_size(arb_srcptr ball);

/* 1 or -1 if the whole ball has that sign, else 0. */
int ball_sign(arb_srcptr ball);

/* The ball about 0 with the radius of `ball`: its points less its midpoint. */
void ball_offsets(arb_ptr offsets, arb_srcptr ball);

/* Both enclose one number; `ball` becomes the narrower of the two. */
void ball_tighten(arb_ptr ball, arb_srcptr other);

bool balls_finite(arb_srcptr balls, int count);
bool balls_overlap(arb_srcptr a, arb_srcptr b, int count); /* as boxes */
bool balls_contain(arb_srcptr outer, arb_srcptr inner, int count);

/* Whether every point of the ball rounds to this decimal at `digits` significant digits, a tie
   going either way. "0" needs a ball that holds 0 and lies within 10^-(digits + 20) of it. */
bool ball_rounds_to(Arena *arena, arb_srcptr ball, const char *decimal, int digits);

#endif
