/* Finding characteristic roots: rectangles are split until the argument principle leaves one root
   in each. Lists hold the roots with Im lambda >= 0. */
#ifndef ROOTS_SPECTRUM_H
#define ROOTS_SPECTRUM_H

#include "roots/count.h"

typedef struct {
    Root *roots; /* one of multiplicity above 1 may be a cluster that doubles cannot part */
    int count;
} RootList;

/* Finds the root if the rectangle's `count` roots are one, of that multiplicity. */
bool spectrum_single_root(const Pencil *pencil, Rectangle rectangle, int count, Root *root);

/* Appends all roots with real part in `re`, whose ends no root may have. */
bool spectrum_in_strip(Arena *arena, const Pencil *pencil, Interval re, RootList *list);

/* Appends at least the `wanted` rightmost roots; fewer only if there are no more right of `floor`,
   which may be minus infinity. */
bool spectrum_rightmost(Arena *arena, const Pencil *pencil, int wanted, double floor,
                        RootList *list);

#endif
