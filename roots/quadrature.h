/* A composite Gauss rule on [0, 1] for the products of one function with many polynomials. */
#ifndef ROOTS_QUADRATURE_H
#define ROOTS_QUADRATURE_H

#include "roots/zeros.h"

typedef struct {
    double at, weight;
    double value; /* of the function */
} GaussNode;

typedef struct {
    GaussNode *nodes;
    int count;
} GaussRule;

/* Panels end at the `breaks`, which lie in [0, 1] in any order. They are short enough for this
   degree, and are halved until the function, unless NULL, is integrated to rounding. False if it
   cannot be read, or is too singular. */
bool quadrature_rule(Arena *arena, Function1 *function, const double *breaks, int break_count,
                     int degree, GaussRule *rule);

#endif
