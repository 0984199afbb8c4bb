/* The characteristic equation as papers print it:
       sum over terms k of p_k(lambda) exp(-lambda T_k) = 0,   with T_0 = 0 and p_0 monic. */
#ifndef ANALYSIS_CHARACTERISTIC_H
#define ANALYSIS_CHARACTERISTIC_H

#include "analysis/face.h"

typedef struct {
    int term_count, degree;
    Node *coefficients; /* [term * (degree + 1) + power of lambda], for face_compile */
    Node *delays;       /* T_k */
    const int **powers; /* for each term: how often each of the pencil's delays goes into T_k */
} Characteristic;

/* For one mode of the equilibrium at `point`, which should be a typical one: terms that cancel
   there are left out, and spurious roots are divided out where every p_k has them. False after
   recording an error, if the equation has too many terms. */
bool characteristic_new(Face *face, const double *point, int mode, Characteristic *characteristic);

/* det Delta at lambda = 0 as a polynomial in the Laplacian's eigenvalue, up to a positive factor.
   Returns its degree, or -1 after recording an error. */
int characteristic_at_zero(Face *face, const double *point, Node *coefficients);

/* The coefficients of |p(i omega)|^2 as a polynomial in omega^2; both have degree + 1 entries. */
void characteristic_squared_modulus(Tape *tape, const Node *p, int degree, Node *square);

#endif
