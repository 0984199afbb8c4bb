/* Intervals of doubles, widened at each operation by more than its rounding error. They steer
   searches. A function applied partly outside its domain covers the part inside. */
#ifndef CORE_INTERVAL_H
#define CORE_INTERVAL_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double low, high;
} Interval;

#define INTERVAL_ALL ((Interval){-INFINITY, INFINITY})
#define INTERVAL_EMPTY ((Interval){INFINITY, -INFINITY})

/* Unlike fmin and fmax these are inlined; they do not pass over a NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline bool interval_is_empty(Interval x) {
    return !(x.low <= x.high);
}

static inline bool interval_contains(Interval x, double value) {
    return x.low <= value && value <= x.high;
}

static inline double interval_middle(Interval x) {
    return 0.5 * x.low + 0.5 * x.high;
}

static inline double interval_width(Interval x) {
    return x.high - x.low;
}

/* The largest and the smallest absolute value. */
static inline double interval_magnitude(Interval x) {
    return greater(-x.low, x.high);
}

static inline double interval_mignitude(Interval x) {
    return greater(0, greater(x.low, -x.high));
}

static inline Interval interval_point(double value) {
    return (Interval){value, value};
}

static inline Interval interval_meet(Interval a, Interval b) {
    return (Interval){greater(a.low, b.low), lesser(a.high, b.high)};
}

static inline Interval interval_hull(Interval a, Interval b) {
    return (Interval){lesser(a.low, b.low), greater(a.high, b.high)};
}

static inline Interval interval_negate(Interval x) {
    return (Interval){-x.high, -x.low};
}

/* From rounded ends. An end that overflowed inward, or is NaN, is put right. */
static inline Interval interval_rounded(double low, double high) {
    low = low > DBL_MAX ? DBL_MAX : low;
    high = high < -DBL_MAX ? -DBL_MAX : high;
    low -= 2 * DBL_EPSILON * fabs(low);
    high += 2 * DBL_EPSILON * fabs(high);
    return (Interval){isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high};
}

static inline Interval interval_add(Interval a, Interval b) {
    return interval_rounded(a.low + b.low, a.high + b.high);
}

static inline Interval interval_subtract(Interval a, Interval b) {
    return interval_rounded(a.low - b.high, a.high - b.low);
}

Interval interval_multiply(Interval a, Interval b);
Interval interval_divide(Interval a, Interval b);

/* The part of `known` that can solve x * factor = result. */
Interval interval_solve_product(Interval known, Interval factor, Interval result);

Interval interval_abs(Interval x);
Interval interval_integer_power(Interval x, int exponent);
Interval interval_power(Interval base, Interval exponent);
Interval interval_exp(Interval x);
Interval interval_sin(Interval x);
Interval interval_tan(Interval x);

/* The image under a function that rises on [from, to]. */
Interval interval_rising(double (*function)(double), Interval x, double from, double to);

#endif
