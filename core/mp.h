/* MPFR and MPC numbers that live in an arena. They are never cleared or given another
   precision, and swap only with numbers of the same arena. */
#ifndef CORE_MP_H
#define CORE_MP_H

#include "core/arena.h"

#include <complex.h>
#include <stdio.h>

#include <mpc.h>
#include <mpfr.h>

/* `count` zeros; number i is at the result + i. */
mpfr_ptr mp_reals(Arena *arena, int count, mpfr_prec_t bits);
mpc_ptr mp_complexes(Arena *arena, int count, mpfr_prec_t bits);

double mp_double(mpfr_srcptr x);
double complex mp_double_complex(mpc_srcptr z);

/* log2 |x|, rounded up; a very negative number for 0 and a very large one for NaN or infinity. */
long mp_magnitude(mpfr_srcptr x);
long mp_complex_magnitude(mpc_srcptr z);

/* 1/z and exp(z) to within a few units of |result|. MPC rounds each part correctly, which takes
   far longer when one part is tiny. `result` is not z. */
void mp_reciprocal(mpc_ptr result, mpc_srcptr z, mpfr_ptr spare);
void mp_exponential(mpc_ptr result, mpc_srcptr z, mpfr_ptr spare);

/* result = a b, and sum += sign a b, likewise. `result` may be a or b; `spare` is none of them. */
void mp_multiply(mpc_ptr result, mpc_srcptr a, mpc_srcptr b, mpc_ptr spare);
void mp_add_product(mpc_ptr sum, int sign, mpc_srcptr a, mpc_srcptr b, mpfr_ptr spare);

#endif
