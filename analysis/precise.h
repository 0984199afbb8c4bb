/* An equilibrium in MPFR, from the model's exact decimals. */
#ifndef ANALYSIS_PRECISE_H
#define ANALYSIS_PRECISE_H

#include "analysis/face.h"
#include "roots/mp_pencil.h"

typedef struct {
    Arena *arena;
    Face *face;
    mpfr_prec_t bits;
    mpfr_ptr point;
    mpfr_ptr tangent; /* follows the point in memory; by the held input */
    /* The input that stays as it is while the rest is solved: the first free parameter unless the
       caller names a variable, which frees that parameter. */
    int held;
    int pinned; /* a variable that is left out of the unknowns, or -1 */
    MpEvaluator evaluators[FACE_PROGRAM_COUNT];
} Precise;

Precise *precise_new(Arena *arena, Face *face, const double *point, mpfr_prec_t bits);

/* Newton's method, for a regular equilibrium: all the bits come out right. */
bool precise_solve(Precise *precise);

/* For a multiple one, where it converges slowly and a quarter of the bits come out right. */
bool precise_solve_slowly(Precise *precise);

bool precise_find_tangent(Precise *precise);

/* Moves the held input to `value` along the tangent, solves, and finds the new tangent. From a
   branch point, where that cannot be done, it moves on by half the precision. */
bool precise_move(Precise *precise, mpfr_srcptr value);

/* The size against which errors in an input are measured. */
double precise_scale(const Precise *precise, int input);

/* Copies an input as a result for digits_confirm. */
void precise_result(const Precise *precise, int input, mpfr_ptr result);

/* Fills the pencil's entries and, if wanted, their rates along the tangent. */
bool precise_pencil(Precise *precise, const MpPencil *pencil, bool with_rates);

/* Runs a program from face_compile at the point. */
bool precise_evaluate(const Precise *precise, const Program *program, mpfr_ptr outputs);

#endif
