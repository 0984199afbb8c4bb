/* All zeros of a smooth function of one variable, close pairs and tangencies included. */
#ifndef ROOTS_ZEROS_H
#define ROOTS_ZEROS_H

#include "core/arena.h"
#include "core/bracket.h"

typedef struct {
    double at;
    int before, after; /* the signs on both sides; 0 where the function is 0 up to that end */
} Zero;

typedef struct {
    Zero *zeros;
    int count;
} ZeroList;

/* Appends the zeros in rising order. The range is cut into even pieces, and those are halved
   until a parabola explains the function on each. False if it cannot be read, or is too rough. */
bool zeros_find(Arena *arena, Function1 *function, Interval range, int pieces, ZeroList *list);

#endif
