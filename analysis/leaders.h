/* The rightmost roots over several modes, in double precision. */
#ifndef ANALYSIS_LEADERS_H
#define ANALYSIS_LEADERS_H

#include "roots/spectrum.h"

typedef struct {
    Root root;
    int mode;
} ModeRoot;

typedef struct {
    ModeRoot *roots; /* rightmost first */
    int count, wanted;
    double floor; /* no root left of this can be among those wanted */
} Leaders;

/* Takes in the roots of one more mode of the pencil. False if they could not be isolated. */
bool leaders_include(Arena *arena, const Pencil *pencil, int mode, Leaders *leaders);

/* For qsort: rightmost first, then by mode, then by frequency. */
int leaders_compare(double complex a, int a_mode, double complex b, int b_mode);

#endif
