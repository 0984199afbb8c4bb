/* Imaginary roots of P(lambda) + Q(lambda) exp(-lambda tau) in one mode n, along an arc:
       omega_n solves |P(i omega)|^2 = |Q(i omega)|^2, on the set I_n of parameter values;
       theta_n in [0, 2 pi) has exp(i theta) = -Q(i omega)/P(i omega).
   Branch 1 is the largest omega_n, branch 2 the next. */
#ifndef ANALYSIS_FREQUENCIES_H
#define ANALYSIS_FREQUENCIES_H

#include "analysis/arc.h"
#include "analysis/query.h"

typedef struct {
    const Arc *arc;
    int mode, degree;
    Evaluator evaluator; /* gives P, Q, F = |P|^2 - |Q|^2 in powers of omega^2, and tau */
    double *outputs;
} ModeEquation;

/* How many different delays the characteristic equation has on the arc; -1 after an error. */
int frequencies_delay_count(const Arc *arc);

/* For an arc with one delay. */
ModeEquation mode_equation_new(const Arc *arc, int mode);

typedef struct {
    double omega, theta, tau;
} Frequency;

/* Each branch at s; `frequencies` has room for `degree`. Returns how many, or -1 on failure. */
int frequencies_at(const ModeEquation *equation, double s, Frequency *frequencies);

/* omega, theta and tau, in this order, at a solved point; starts from the double `omega`. */
bool frequencies_precise(const ModeEquation *equation, const Precise *precise, double omega,
                         mpfr_ptr results);

/* How a stretch with one number of branches ends. */
typedef enum { EDGE_OF_ARC, EDGE_OMEGA_VANISHES, EDGE_BRANCHES_MEET } EdgeKind;

typedef struct {
    Interval s;
    int branches;
    EdgeKind edges[2];
} Stretch;

/* Cuts the arc where the number of branches changes. NULL if that fails. */
Stretch *frequencies_stretches(const ModeEquation *equation, int *count);

/* The parameter at end 0 or 1 of a stretch. */
Cell frequencies_edge_cell(const Query *query, const ModeEquation *equation, Stretch stretch,
                           int which);

#endif
