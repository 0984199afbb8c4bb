/* Galerkin's method in space. A solution born in mode n is a sum of cos(k n x), k = 0, 1, ...
   A *profile* holds these coefficients, state after state. */
#ifndef CURVES_ORBIT_COSINES_H
#define CURVES_ORBIT_COSINES_H

#include "curves/orbit_kinetics.h"

typedef struct {
    const Kinetics *kinetics;
    int base, count; /* n, and the cosines of a profile */
    int points;      /* of the quadrature, and as many harmonics of each term */
    double *synthesis[3], *analysis[2];
    double *inputs, *outputs, *point; /* scratch */
} CosineGrid;

CosineGrid *cosine_grid_new(Arena *arena, const Kinetics *kinetics, int base, int count);

/* The linearisation at one time is kept as the harmonics of each term's coefficient. */
static inline int cosine_harmonics_length(const CosineGrid *grid) {
    return grid->kinetics->term_count * (grid->points + 1);
}

/* The mean of a term's coefficient over the domain. */
static inline double cosine_mean(const CosineGrid *grid, const double *harmonics, int term) {
    return harmonics[term * (grid->points + 1)] / 2;
}

/* `profiles` has one for each delay, from 0. Gives the rows' coefficients, and unless `harmonics`
   is NULL, those of their derivatives by the parameter after them. False if one is not finite. */
bool cosine_evaluate(const CosineGrid *grid, const double *const *profiles, double parameter,
                     double *rows, double *harmonics);

/* Cosines that the linearisation couples among themselves alone. */
typedef struct {
    int count;
    int *modes;
    int *sums, *differences; /* for each pair of modes, the harmonic that joins them */
    int length;              /* of a term's harmonics */
} ModeClass;

/* The modes up to `last` that are +-residue modulo the grid's base; for base 0, that one mode. */
ModeClass mode_class_new(Arena *arena, const CosineGrid *grid, int residue, int last);

/* The class of the solution itself. */
ModeClass mode_class_own(Arena *arena, const CosineGrid *grid);

/* Adds `factor` times a term's matrix to a block whose columns lie `stride` apart. */
void mode_class_add_term(const ModeClass *class, const Kinetics *kinetics, const double *harmonics,
                         int term, double factor, double *block, int stride);

/* Adds weights[delay] times each term's matrix, for all states. */
void mode_class_add_jacobian(const ModeClass *class, const Kinetics *kinetics,
                             const double *harmonics, const double *weights, double *block,
                             int stride);

/* The sum of coefficients[k] cos(k angle). */
double cosine_sum(const double *coefficients, int count, double angle);

#endif
