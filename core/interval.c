#include "core/interval.h"

/* 0 times infinity is 0, and a product that underflows keeps its sign. */
static double product(double a, double b) {
    if (a == 0 || b == 0)
        return 0;
    const double result = a * b;
    return fabs(result) < DBL_MIN ? copysign(DBL_MIN, result) : result;
}

/* An end at the edge of underflow may stand for anything nearer to 0. */
static Interval around_underflow(double low, double high) {
    return interval_rounded(low > 0 && low <= DBL_MIN ? 0 : low,
                            high < 0 && high >= -DBL_MIN ? 0 : high);
}

static Interval multiply_with_care(Interval a, Interval b) {
    const double p = product(a.low, b.low), q = product(a.low, b.high);
    const double r = product(a.high, b.low), s = product(a.high, b.high);
    return around_underflow(lesser(lesser(p, q), lesser(r, s)),
                            greater(greater(p, q), greater(r, s)));
}

/* Plain products do unless one is 0 times infinity, or an end is near underflow. */
Interval interval_multiply(Interval a, Interval b) {
    const double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    const double low = lesser(lesser(p, q), lesser(r, s));
    const double high = greater(greater(p, q), greater(r, s));
    return fabs(low) > DBL_MIN && fabs(high) > DBL_MIN && !isnan(p + q + r + s)
               ? interval_rounded(low, high)
               : multiply_with_care(a, b);
}

Interval interval_divide(Interval a, Interval b) {
    if (b.low == 0 && b.high == 0)
        return INTERVAL_EMPTY;
    if (b.low < 0 && b.high > 0)
        return INTERVAL_ALL;
    return interval_multiply(a, interval_rounded(b.high == 0 ? -INFINITY : 1 / b.high,
                                                 b.low == 0 ? INFINITY : 1 / b.low));
}

Interval interval_solve_product(Interval known, Interval factor, Interval result) {
    if (!interval_contains(factor, 0))
        return interval_meet(known, interval_divide(result, factor));
    if (interval_contains(result, 0))
        return known;
    const Interval left = interval_meet(known, interval_divide(result, (Interval){factor.low, 0}));
    const Interval right =
        interval_meet(known, interval_divide(result, (Interval){0, factor.high}));
    if (interval_is_empty(left))
        return right;
    return interval_is_empty(right) ? left : interval_hull(left, right);
}

Interval interval_abs(Interval x) {
    return (Interval){interval_mignitude(x), interval_magnitude(x)};
}

static double integer_power(double x, int exponent) {
    const double result = exponent == 2 ? x * x : pow(x, exponent);
    return x != 0 && fabs(result) < DBL_MIN ? copysign(DBL_MIN, result) : result;
}

Interval interval_integer_power(Interval x, int exponent) {
    if (exponent % 2 == 0)
        x = interval_abs(x);
    return around_underflow(integer_power(x.low, exponent), integer_power(x.high, exponent));
}

Interval interval_rising(double (*function)(double), Interval x, double from, double to) {
    x = interval_meet(x, (Interval){from, to});
    return interval_is_empty(x) ? x : interval_rounded(function(x.low), function(x.high));
}

Interval interval_exp(Interval x) {
    return around_underflow(exp(x.low), greater(exp(x.high), DBL_MIN));
}

Interval interval_power(Interval base, Interval exponent) {
    const Interval logarithm = interval_rising(log, base, 0, INFINITY);
    return interval_is_empty(logarithm) ? logarithm
                                        : interval_exp(interval_multiply(exponent, logarithm));
}

/* Whether x holds a point phase + k * period, or may after rounding. */
static bool holds_phase(Interval x, double phase, double period) {
    const double slack = 8 * DBL_EPSILON * (1 + interval_magnitude(x));
    return !(floor((x.high + slack - phase) / period) < ceil((x.low - slack - phase) / period));
}

Interval interval_sin(Interval x) {
    const double a = sin(x.low), b = sin(x.high);
    return interval_rounded(holds_phase(x, -M_PI_2, 2 * M_PI) ? -1 : lesser(a, b),
                            holds_phase(x, M_PI_2, 2 * M_PI) ? 1 : greater(a, b));
}

Interval interval_tan(Interval x) {
    return holds_phase(x, M_PI_2, M_PI) ? INTERVAL_ALL : interval_rounded(tan(x.low), tan(x.high));
}
