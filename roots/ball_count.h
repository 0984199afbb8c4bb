/* Proved numbers of characteristic roots: in a half plane, and in a small disc. */
#ifndef ROOTS_BALL_COUNT_H
#define ROOTS_BALL_COUNT_H

#include "roots/ball_quasi.h"

/* The roots with positive real part, by the argument principle, if none lies on the axis. Else, or
   when *work is spent, -1. */
int ball_count_unstable(Arena *arena, const BallQuasi *f, long *work);

/* Refines the midpoint of `root`. On success it is a box that holds the disc in which, by Rouche's
   theorem, exactly `multiplicity` roots lie. A real midpoint stays real. */
bool ball_isolate_root(Arena *arena, const BallQuasi *f, int multiplicity, acb_ptr root);

#endif
