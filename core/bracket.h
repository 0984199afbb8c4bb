/* A function of one variable, and its zero inside a bracket. */
#ifndef CORE_BRACKET_H
#define CORE_BRACKET_H

#include "core/interval.h"

typedef struct {
    double value;
    double noise; /* a smaller value cannot be told from 0 */
} Reading;

/* Embed as the first member of a struct that holds the data. */
typedef struct Function1 {
    bool (*read)(struct Function1 *self, double at, Reading *reading);
} Function1;

/* The zero between two points of opposite sign, by Brent's method. */
bool bracket_zero(Function1 *function, Interval range, double *at);

#endif
