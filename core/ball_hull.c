#include "core/ball_hull.h"

#ifdef __FAST_MATH__
#error "The proofs need IEEE arithmetic: compile without -ffast-math."
#endif

enum { HULL_BITS = 64 };

static const Interval NOT_NEGATIVE = {0, INFINITY};

/* A sum with 0, or that gives 0, is exact. */
static double sum_above(double a, double b) {
    const double sum = a + b;
    return a == 0 || b == 0 || sum == 0 ? sum : isnan(sum) ? INFINITY : nextafter(sum, INFINITY);
}

Interval hull_add(Interval a, Interval b) {
    return (Interval){-sum_above(-a.low, -b.low), sum_above(a.high, b.high)};
}

Interval hull_subtract(Interval a, Interval b) {
    return hull_add(a, interval_negate(b));
}

/* An infinite end stands for finite numbers, so 0 times it is 0. Underflow keeps the sign. */
static double product_above(double a, double b) {
    if (a == 0 || b == 0)
        return 0;
    const double product = a * b;
    if (fabs(a) == 1 || fabs(b) == 1)
        return product;
    return product == 0 && (a < 0) != (b < 0) ? 0 : nextafter(product, INFINITY);
}

static double largest_product(Interval a, Interval b) {
    if (a.low >= 0 && b.low >= 0)
        return product_above(a.high, b.high);
    if (a.high <= 0 && b.low >= 0)
        return product_above(a.high, b.low);
    return greater(greater(product_above(a.low, b.low), product_above(a.low, b.high)),
                   greater(product_above(a.high, b.low), product_above(a.high, b.high)));
}

Interval hull_multiply(Interval a, Interval b) {
    return (Interval){-largest_product(interval_negate(a), b), largest_product(a, b)};
}

Interval hull_divide(Interval a, Interval b) {
    if (b.low == 0 && b.high == 0)
        return INTERVAL_EMPTY;
    if (b.low < 0 && b.high > 0)
        return INTERVAL_ALL;
    if (b.low < 0)
        return hull_divide(interval_negate(a), interval_negate(b));
    return hull_multiply(a, (Interval){nextafter(1 / b.high, 0),
                                       b.low == 0 ? INFINITY : nextafter(1 / b.low, INFINITY)});
}

static Interval power_by_squares(Interval x, int exponent) {
    if (exponent < 2)
        return exponent ? x : interval_point(1);
    const Interval half = power_by_squares(hull_multiply(x, x), exponent / 2);
    return exponent % 2 ? hull_multiply(x, half) : half;
}

Interval hull_integer_power(Interval x, int exponent) {
    if (exponent < 0)
        return hull_divide(interval_point(1), hull_integer_power(x, -exponent));
    if (exponent % 2 == 0)
        return power_by_squares((Interval){interval_mignitude(x), interval_magnitude(x)}, exponent);
    if (x.low >= 0)
        return power_by_squares(x, exponent);
    const Interval left = power_by_squares((Interval){greater(0, -x.high), -x.low}, exponent);
    return (Interval){-left.high, x.high > 0
                                      ? power_by_squares((Interval){0, x.high}, exponent).high
                                      : -left.low};
}

Interval hull_sqrt(Interval x) {
    if (x.high <= 0)
        return x.high < 0 ? INTERVAL_EMPTY : interval_point(0);
    return (Interval){x.low > 0 ? nextafter(sqrt(x.low), 0) : 0, nextafter(sqrt(x.high), INFINITY)};
}

Interval hull_through_ball(BallFunction function, Interval x, Interval image) {
    arb_t ball;
    arb_init(ball);
    ball_set_interval(ball, x);
    if (arb_is_finite(ball))
        function(ball, ball, HULL_BITS);
    const Interval values = ball_interval(ball);
    arb_clear(ball);
    return interval_meet(values, image);
}

Interval hull_rising(BallFunction function, Interval x, Interval image) {
    const double far = 1e4; /* Arb gives up on the exponentials of huge numbers */
    return (Interval){
        hull_through_ball(function, interval_point(lesser(x.low, far)), image).low,
        hull_through_ball(function, interval_point(greater(x.high, -far)), image).high};
}

Interval hull_exp(Interval x) {
    return hull_rising(arb_exp, x, NOT_NEGATIVE);
}

Interval hull_log(Interval x) {
    if (x.high <= 0)
        return INTERVAL_EMPTY;
    return (Interval){hull_through_ball(arb_log, interval_point(x.low), INTERVAL_ALL).low,
                      hull_through_ball(arb_log, interval_point(x.high), INTERVAL_ALL).high};
}

/* A negative base has a power where the exponent is an integer. */
Interval hull_power(Interval base, Interval exponent) {
    if (base.low < 0 && ceil(exponent.low) <= exponent.high)
        return INTERVAL_ALL;
    if (base.high < 0)
        return INTERVAL_EMPTY;
    if (base.high == 0)
        return (Interval){0, exponent.low > 0 ? 0 : 1};
    return hull_exp(hull_multiply(exponent, hull_log(base)));
}
