/* Tests on a box of frequencies omega and places s along a path, for zeros of F(i omega; s). */
#ifndef ROOTS_BALL_AXIS_H
#define ROOTS_BALL_AXIS_H

#include "roots/ball_quasi.h"

/* One mode over a stretch of s. */
typedef struct {
    BallQuasi centre;           /* F at the middle of the stretch */
    BallQuasi over, rates;      /* its numbers and their derivatives by s, on the whole of it */
    arb_srcptr offsets;         /* s less the middle */
    BallQuasi slope, drift;     /* dF/d lambda and dF/ds */
    BallQuasi polynomial_slope; /* each p_k' */
    BallQuasi reduced_centre, reduced, reduced_slope, reduced_drift; /* see axis_mode_new */
} AxisMode;

/* The numbers are laid out as in quasi_polynomial.h. F has `zero_roots` roots at 0 for every s,
   and G = F / lambda^zero_roots is the function of interest. The reduced functions are the
   derivatives of that order: the means of their values from 0 to lambda give G, G' and dG/ds, up to
   positive factors. */
AxisMode axis_mode_new(Arena *arena, const QuasiShape *shape, int zero_roots, int mode,
                       arb_srcptr centre, arb_srcptr numbers, arb_srcptr rates, arb_srcptr offsets,
                       slong bits);

/* No zero, because one |p_k| exceeds the sum of the others; with two terms, |P| != |Q|. */
bool axis_is_lopsided(Arena *arena, const AxisMode *mode, arb_srcptr omega);

/* No zero with omega != 0, for a ball about omega = 0: G stays off 0, or Im G changes strictly. */
bool axis_is_clear_near_zero(Arena *arena, const AxisMode *mode, arb_srcptr omega);

typedef struct {
    bool excluded;
    bool one_to_one;       /* the box holds at most one zero, and that is simple */
    bool likely;           /* and the linear part of F vanishes in or near it */
    double by_omega, by_s; /* how much F changes with each */
} AxisVerdict;

/* The mean value form of F. */
AxisVerdict axis_test(Arena *arena, const AxisMode *mode, arb_srcptr omega);

#endif
