/* Counting characteristic roots by the argument principle, with multiplicity. */
#ifndef ROOTS_COUNT_H
#define ROOTS_COUNT_H

#include "core/interval.h"
#include "roots/pencil.h"
#include "roots/quasi_polynomial.h"

enum {
    COUNT_BLOCKED = -1,  /* a root lies on the contour, to within rounding */
    COUNT_TOO_LONG = -2, /* the contour passes too many roots */
};

/* One that reaches the real axis has im.low = -im.high. */
typedef struct {
    Interval re, im;
} Rectangle;

/* The number of roots with Re lambda > gamma, a pair as two. */
int count_right_of(const Pencil *pencil, double gamma);

int count_in_rectangle(const Pencil *pencil, Rectangle rectangle);

typedef struct {
    int unstable; /* negative if it could not be counted */
    int critical; /* roots within `margin` of the imaginary axis, which doubles cannot place */
    double margin;
} AxisCount;

AxisCount count_unstable(const Pencil *pencil);

/* The same, given the determinant multiplied out. Where one of its terms exceeds all the others,
   the count takes any number of turns in one stride, so a long delay costs no more than a short. */
AxisCount count_unstable_expanded(const Pencil *pencil, const QuasiShape *shape,
                                  QuasiEnclosure determinant);

#endif
