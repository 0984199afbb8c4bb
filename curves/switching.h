/* Stability switching curves of two delays, by the method of Lin and Wang, for the equation
       P0 + P1 exp(-lambda tau1) + P2 exp(-lambda tau2) + P3 exp(-lambda (tau1 + tau2)) = 0
   with polynomials P that do not depend on the delays. At lambda = i omega, with
       N = |P0|^2 + |P1|^2 - |P2|^2 - |P3|^2   and   L = P2 conj(P3) - P0 conj(P1),
   it asks for N = 2 |L| cos(omega tau1 + arg L). So omega lies in the crossing set, on which
   F = N^2 - 4 |L|^2 is not positive. */
#ifndef CURVES_SWITCHING_H
#define CURVES_SWITCHING_H

#include "curves/map.h"

enum { SWITCHING_TERMS = 4 };

/* An interval of the crossing set. */
typedef struct {
    Cell from, to;
    bool degenerate; /* F has a multiple zero on it, so the curves are not graphs over omega */
} CrossingBand;

/* The equation of one mode at one equilibrium. */
typedef struct {
    const Equilibrium *equilibrium;
    int mode, degree;
    const Program *program; /* the coefficients of P0 to P3, then those of F in omega^2 */
    double *coefficients;   /* its outputs */
    CrossingBand *bands;
    int band_count;
} TwoDelayEquation;

typedef struct {
    TwoDelayEquation *equations;
    int count;
    const char *obstacle; /* why the method does not apply, or NULL */
} TwoDelayList;

/* The equations of all selected equilibria and of all modes that can cross, with their bands. */
TwoDelayList switching_equations(Map *map);

/* Fills the bands, with every digit right. */
void switching_find_bands(const Query *query, TwoDelayEquation *equation);

static inline int switching_f_at(const TwoDelayEquation *equation) {
    return SWITCHING_TERMS * (equation->degree + 1);
}

/* Adds the curves of a band that is not degenerate. False after recording an error. */
bool switching_add_curves(Map *map, const TwoDelayEquation *equation, CrossingBand band);

#endif
