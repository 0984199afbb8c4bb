/* Linear systems and simple zeros, proved in balls. Matrices lie row after row. */
#ifndef ROOTS_BALL_NEWTON_H
#define ROOTS_BALL_NEWTON_H

#include "core/ball.h"

/* Replaces the n by `columns` matrix `sides` with matrix^-1 sides. True only if every matrix within
   the balls is regular. */
bool ball_solve(int n, arb_srcptr matrix, int columns, arb_ptr sides, slong bits);

/* Embed as the first member of a struct. `enclose` covers the values and the Jacobian over the box
   x, and is true only if the system is continuously differentiable there. */
typedef struct BallSystem {
    int size;
    bool (*enclose)(struct BallSystem *self, arb_srcptr x, arb_ptr values, arb_ptr jacobian,
                    slong bits);
} BallSystem;

/* Newton's method from the midpoints of x, then Krawczyk's test. On success x holds exactly one
   zero, which is simple. */
bool ball_prove_zero(Arena *arena, BallSystem *system, arb_ptr x, slong bits);

#endif
