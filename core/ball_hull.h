/* Hulls: rigorous intervals for sets too wide for a ball, such as all positive numbers. The four
   operations and the square root are IEEE's, moved outward by one place; every other function is
   Arb's, at the ends. A function applied partly outside its domain covers the part inside. */
#ifndef CORE_BALL_HULL_H
#define CORE_BALL_HULL_H

#include "core/ball.h"

typedef void (*BallFunction)(arb_ptr result, arb_srcptr x, slong bits);

Interval hull_add(Interval a, Interval b);
Interval hull_subtract(Interval a, Interval b);
Interval hull_multiply(Interval a, Interval b);
Interval hull_divide(Interval a, Interval b);
Interval hull_integer_power(Interval x, int exponent);
Interval hull_sqrt(Interval x);
Interval hull_exp(Interval x);
Interval hull_log(Interval x);
Interval hull_power(Interval base, Interval exponent);

/* For a function that rises on the whole line and has its values in `image`. */
Interval hull_rising(BallFunction function, Interval x, Interval image);

/* For any function with its values in `image`. */
Interval hull_through_ball(BallFunction function, Interval x, Interval image);

#endif
