/* Polynomials on [0, 1], given at 0 and at the Radau points, of which the last is 1. Collocation
   there damps stiff modes as the equation does, which Floquet multipliers need. */
#ifndef CORE_RADAU_H
#define CORE_RADAU_H

enum { RADAU_MOST_NODES = 11 };

typedef struct {
    int degree;
    double nodes[RADAU_MOST_NODES];
    double weights[RADAU_MOST_NODES];                  /* of the quadrature; 0 at node 0 */
    double slopes[RADAU_MOST_NODES][RADAU_MOST_NODES]; /* at node i, of Lagrange polynomial k */
    double leading[RADAU_MOST_NODES];                  /* coefficient of each of those */
    double error_per_defect; /* the largest error, over the defect in the slope at 0 */
} RadauRule;

RadauRule radau_rule(int degree);

/* The Lagrange polynomials at s, and unless NULL their slopes. */
void radau_basis(const RadauRule *rule, double s, double *values, double *slopes);

/* The |lambda h| at which one step gives exp(lambda h) with this error. */
double radau_reach(const RadauRule *rule, double error);

#endif
