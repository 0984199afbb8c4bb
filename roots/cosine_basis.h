/* The eigenfunctions of -d^2/dx^2 on [0, 1], with no flux at the ends, among the polynomials of one
   degree (Rayleigh-Ritz). Function m is sqrt(2) cos(m pi x), up to sign and rounding, for m below
   about half the degree. The rest stand for all higher cosines: with them a smooth function
   converges geometrically even if it has a slope at the ends. */
#ifndef ROOTS_COSINE_BASIS_H
#define ROOTS_COSINE_BASIS_H

#include "core/arena.h"

#include <stdbool.h>

typedef struct {
    int count;            /* the degree + 1; function m has the parity of m */
    double *weights;      /* eigenvalues over pi^2: m^2 for a true cosine */
    double *coefficients; /* [m * count + k], of the orthonormal Legendre polynomials */
    double *recurrence;   /* x p_k = r_k p_k+1 + r_k-1 p_k-1, on [-1, 1] */
} CosineBasis;

bool cosine_basis_new(Arena *arena, int degree, CosineBasis *basis);

enum { LEGENDRE_BATCH = 8 };

/* moments[k] += the sum of weights[j] p_k(places[j]) over a batch */
void cosine_basis_add_moments(const CosineBasis *basis, const double *places, const double *weights,
                              double *moments);

/* Turns the moments of the Legendre polynomials into those of the basis. */
void cosine_basis_convert(const CosineBasis *basis, const double *moments, double *converted);

/* All the functions at one place; `spare` holds `count` numbers. */
void cosine_basis_at(const CosineBasis *basis, double x, double *values, double *spare);

#endif
