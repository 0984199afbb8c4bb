/* Galerkin's method in space. A solution born in mode n is a sum of cos(k n angle), k = 0, 1, ...
   The angle is x, unless kernels call for polynomials (curves/orbit_kernels.h). A *profile* holds
   these coefficients, state after state. */
#ifndef CURVES_ORBIT_COSINES_H
#define CURVES_ORBIT_COSINES_H

#include "curves/orbit_kernels.h"
#include "curves/orbit_kinetics.h"

typedef struct {
    const Kinetics *kinetics;
    int base, count; /* n, and the cosines of a profile */
    int points;      /* of the quadrature, and as many harmonics of each term */
    BasisKind basis;
    double *synthesis[2], *analysis[2]; /* of values and of slopes */
    double *arguments;                  /* of the kinetics, each at all points */
    double *outputs, *point, *spare;    /* scratch */
} CosineGrid;

CosineGrid *cosine_grid_new(Arena *arena, const Kinetics *kinetics, BasisKind basis, int base,
                            int count);

/* The linearisation at one time is kept as the harmonics of each term and factor. */
static inline int cosine_harmonics_length(const CosineGrid *grid) {
    return kinetics_coefficient_count(grid->kinetics) * (grid->points + 1);
}

/* The mean of a term's coefficient over the domain. */
static inline double cosine_mean(const CosineGrid *grid, const double *harmonics, int term) {
    return harmonics[term * (grid->points + 1)] / 2;
}

/* Fills grid->arguments. `profiles` has one for each delay, from 0. */
void cosine_arguments(const CosineGrid *grid, const SpaceOperators *operators,
                      const double *profiles, double parameter);

/* Gives the rows' coefficients, and unless `harmonics` is NULL, those of their derivatives by the
   parameter after them. False if one is not finite. */
bool cosine_evaluate(const CosineGrid *grid, const SpaceOperators *operators,
                     const double *profiles, double parameter, double *rows, double *harmonics);

/* The angle at a share of the domain's length. */
double cosine_angle(BasisKind basis, double share);

/* The sum of coefficients[k] cos(k angle). */
double cosine_sum(const double *coefficients, int count, double angle);

#endif
