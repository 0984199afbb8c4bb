/* The normal form of normal_form.h for modes that kernels couple, in double precision. Now q is a
   function of x, and |q|^2 is a mean over the domain. */
#ifndef ANALYSIS_NORMAL_FORM_COUPLED_H
#define ANALYSIS_NORMAL_FORM_COUPLED_H

#include "analysis/galerkin_digits.h"
#include "analysis/normal_form_columns.h"

typedef struct {
    FormOutcome outcome;
    double complex c1;
    double error; /* of c1, from rounding */
    /* For the peaks of q: */
    const CosineBasis *basis;
    double complex *q; /* [state * basis->count + function] */
} CoupledForm;

/* `point` and `omega` are a Hopf point of this level, whose dominant cosine is `mode`. */
CoupledForm coupled_form_at(Arena *arena, const NonlinearTerms *terms, int level,
                            const double *point, int mode, double omega);

/* As normal_form_numbers, with errors. */
void coupled_form_numbers(Arena *scratch, const CoupledForm *form, double omega,
                          double complex speed, double speed_error, int count, Estimate *numbers);

#endif
