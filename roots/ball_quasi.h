/* The characteristic function of one mode with balls for its numbers:
       F(lambda) = sum over terms k of p_k(lambda) exp(-lambda T_k),
   with T_0 = 0 and p_0 monic; the other p_k have lower degree. What is proved of it holds for every
   choice of real numbers within the balls. */
#ifndef ROOTS_BALL_QUASI_H
#define ROOTS_BALL_QUASI_H

#include "core/ball.h"
#include "roots/quasi_polynomial.h"

typedef struct {
    int term_count, degree;
    arb_ptr coefficients; /* [term * (degree + 1) + power of lambda] */
    arb_srcptr delays;
    slong bits;
} BallQuasi;

static inline arb_ptr ball_quasi_term(const BallQuasi *f, int term) {
    return f->coefficients + term * (f->degree + 1);
}

/* `numbers` are laid out as in quasi_polynomial.h, and must outlive the result. */
BallQuasi ball_quasi_of_mode(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, int mode,
                             slong bits);

/* dF/d lambda */
BallQuasi ball_quasi_derivative(Arena *arena, const BallQuasi *f);

/* dF/ds, where `rates` holds the derivatives by s of the coefficients and delays of f. */
BallQuasi ball_quasi_drift(Arena *arena, const BallQuasi *f, const BallQuasi *rates);

/* The numbers of F(gamma + lambda), for all modes; `shifted` gets their shape. */
arb_ptr ball_quasi_shift(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, double gamma,
                         slong bits, QuasiShape *shifted);

/* The polynomial with `degree` + 1 real coefficients at i omega. */
void ball_polynomial_on_axis(acb_ptr value, arb_srcptr coefficients, int degree, arb_srcptr omega,
                             slong bits);

void ball_quasi_evaluate(acb_ptr value, const BallQuasi *f, acb_srcptr lambda);

/* A radius at and beyond which |F / lambda^degree - 1| < 1 on the imaginary axis and, if no delay
   is negative, right of it. Infinite on failure. */
double ball_quasi_radius(const BallQuasi *f);

#endif
