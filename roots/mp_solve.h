/* Linear systems and scalar zeros in MPFR and MPC. */
#ifndef ROOTS_MP_SOLVE_H
#define ROOTS_MP_SOLVE_H

#include "core/mp.h"

#include <stdbool.h>

typedef struct {
    int rank;
    bool consistent; /* the rows beyond the rank hold too */
} LinearOutcome;

/* Solves A x = b by complete pivoting, for any shape and rank; free unknowns are set to 0. The
   columns should be scaled alike. Overwrites A and b. */
LinearOutcome mp_solve(Arena *scratch, int rows, int columns, mpfr_ptr a, mpfr_ptr b, mpfr_ptr x);

/* Replaces the matrix by its inverse, and gives its determinant unless that is NULL. False if it is
   singular. `spare` holds two numbers. */
bool mp_invert(int size, mpc_ptr a, mpc_ptr determinant, mpc_ptr spare);

/* Embed as the first member of a struct that holds the data. */
typedef struct MpFunction {
    bool (*read)(struct MpFunction *self, mpfr_srcptr at, mpfr_ptr value);
} MpFunction;

/* The secant method from x and x + offset, until a step is below 2^-bits |scale|. The function is
   last read at the result. */
bool mp_secant(Arena *scratch, MpFunction *function, mpfr_ptr x, double offset, double scale,
               long bits);

#endif
