/* The characteristic function of a model, on the tape, and proved counts of its roots. */
#ifndef ANALYSIS_PROOF_SPECTRUM_H
#define ANALYSIS_PROOF_SPECTRUM_H

#include "analysis/linearisation.h"
#include "analysis/proof_locus.h"
#include "roots/ball_quasi.h"

typedef struct {
    Proof *proof;
    const QuasiShape *shape;
    Node *numbers; /* those of the expansion, then the spurious roots */
    int number_count;
    int zero_roots;  /* spurious roots that are 0 */
    NodeList guards; /* all finite only where the equations are continuously differentiable */
} Spectrum;

/* NULL, with the reason, for a model with kernels or with too many terms. */
const Spectrum *proof_spectrum_new(Proof *proof);

/* The spectrum's numbers at one equilibrium. */
typedef struct {
    arb_srcptr numbers; /* NULL, with the reason, if it has no linearisation */
    const Node *exact;  /* the same on the tape, where rationals are exact; may be NULL */
} Linearised;

Linearised proof_linearise(const Spectrum *spectrum, const ProvedEquilibrium *equilibrium,
                           slong bits);

/* These return -1, with the reason, where they prove nothing. */

/* The model's roots of one mode right of Re lambda = gamma, on which none lies. */
int proof_count_right_of(const Spectrum *spectrum, arb_srcptr numbers, int mode, double gamma);

/* The first mode from which on no root has a real part of gamma or more. */
int proof_mode_bound(const Spectrum *spectrum, arb_srcptr numbers, double gamma);

/* The unstable roots of one mode or of ALL_MODES, with none on the imaginary axis but, if
   `critical`, exactly at 0. */
Stability proof_count_unstable(const Spectrum *spectrum, Linearised at, int mode);

extern const char NO_MODE_BOUND[];

#endif
