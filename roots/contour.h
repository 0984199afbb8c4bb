/* The zero set of a function of two variables, by marching squares: for pictures. */
#ifndef ROOTS_CONTOUR_H
#define ROOTS_CONTOUR_H

#include "core/arena.h"

/* Embed as the first member of a struct. `read` may give NaN. */
typedef struct Function2 {
    double (*read)(struct Function2 *self, double x, double y);
} Function2;

typedef struct {
    double x, y;
    int curve; /* from 0; the points of one curve follow each other */
} ContourPoint;

/* Follows the sign changes on the grid of xs by ys, passing over poles. */
ContourPoint *contour_find(Arena *arena, Function2 *function, const double *xs, const double *ys,
                           int size, int *count);

#endif
