/* The normal form z' = lambda z + c1 z |z|^2 of a Hopf point, where the solution is the equilibrium
   plus 2 Re(z q) times 1 (mode 0) or sqrt(2) cos(n pi x / length). |q| = 1 over the model's own
   variables, p Delta'(i omega) q = 1, and time is not rescaled. */
#ifndef ANALYSIS_NORMAL_FORM_H
#define ANALYSIS_NORMAL_FORM_H

#include "analysis/normal_form_terms.h"
#include "analysis/precise.h"

typedef enum {
    FORM_FOUND,
    FORM_MULTIPLE,        /* the pair is not simple */
    FORM_ZERO_ROOT,       /* 0 is a root of mode 0 or 2n */
    FORM_SECOND_HARMONIC, /* 2 i omega is */
    FORM_NOT_SMOOTH,      /* the equations have no third derivative */
    FORM_NEAR_ZERO,       /* double precision cannot tell l1 from 0 */
    FORM_UNSETTLED,       /* its digits could not be confirmed */
} FormOutcome;

typedef struct {
    FormOutcome outcome;
    mpc_ptr c1;
    double size;    /* of the terms that were added up in c1 */
    mpc_ptr speed;  /* d lambda / d (first free parameter), along the tangent of `precise` */
    mpfr_ptr peaks; /* by variable: its largest deviation over space and time, for |z| = 1 */
} NormalForm;

/* `precise` and `omega` are a Hopf point of the mode, of which `right_bits` are right. With
   spurious roots, at most half the bits of `precise` come out right. */
NormalForm normal_form_at(Arena *arena, const NonlinearTerms *terms, Precise *precise, int mode,
                          mpfr_srcptr omega, long right_bits);

/* l1 = Re c1 / omega at a Hopf point known in double precision. It is 0 if it cannot be told
   from 0 there, and NaN if there is none. */
double normal_form_l1(const NonlinearTerms *terms, const double *point, int mode, double omega);

#endif
