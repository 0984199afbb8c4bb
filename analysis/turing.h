/* Turing instability: the Laplacian eigenvalues sigma at which det Delta(0) < 0, so that a real
   root is positive. The tables are NULL after an error. */
#ifndef ANALYSIS_TURING_H
#define ANALYSIS_TURING_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* det Delta(0) as a polynomial in sigma. */
typedef struct {
    int degree;
    Evaluator evaluator;
    double *coefficients; /* left by turing_edges */
} TuringPolynomial;

/* Records an error if nothing diffuses. */
bool turing_require_diffusion(const System *system);

/* `point` should be a typical equilibrium of the face. False after recording an error. */
bool turing_polynomial_new(Face *face, const double *point, TuringPolynomial *polynomial);

/* Its positive roots at the point, largest first. Returns how many, or -1. */
int turing_edges(const TuringPolynomial *polynomial, const double *point, double *edges);

/* equilibrium, sigma_from, sigma_to (empty if the band has no end), modes */
Table *turing_bands(const Query *query, EquilibriumList list);

/* P, mode, VARS, equilibrium, direction, sigma: where a real root of a mode n >= 1 passes 0 */
Table *turing_critical_values(const Query *query, ArcList arcs);

#endif
