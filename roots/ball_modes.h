/* A bound on the spatial modes that can have a root on the imaginary axis. */
#ifndef ROOTS_BALL_MODES_H
#define ROOTS_BALL_MODES_H

#include "roots/ball_quasi.h"

bool quasi_has_modes(const QuasiShape *shape);

/* A mode m such that no real weight from m^2 upward gives a root on the axis; -1 if none up to
   `highest` is found. All modes from m on then have equally many unstable roots. */
int ball_first_quiet_mode(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, int highest,
                          slong bits);

#endif
