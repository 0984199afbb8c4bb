/* The rightmost roots from starts along the imaginary axis. Where that works, as it mostly does, it
   is several times quicker than splitting rectangles. */
#ifndef ROOTS_COMB_H
#define ROOTS_COMB_H

#include "roots/spectrum.h"

/* Appends at least the `wanted` rightmost roots, as spectrum_rightmost does. False, with nothing
   appended, unless a count confirms that none was passed over. */
bool comb_rightmost(Arena *arena, const Pencil *pencil, int wanted, RootList *list);

#endif
