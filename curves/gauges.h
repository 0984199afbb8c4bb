/* The functions, other than the determinant, whose zero curves a map can hold. */
#ifndef CURVES_GAUGES_H
#define CURVES_GAUGES_H

#include "curves/locus.h"

/* A user's formula in parameters and variables; A = B stands for A - B, and so do A < B and A > B.
   NULL after recording an error. */
Gauge *gauge_of_formula(System *system, Model *model, const Item *formula);

/* For P + Q exp(-lambda tau) in this mode: the least of |P(i omega)|^2 - |Q(i omega)|^2, which is
   negative on the set I_n. Reading it records an error if the equation has another form. */
Gauge *gauge_of_frequencies(System *system, int mode);

/* The distance to the bound, or to the kink of abs, min or max, on which the point lies; NULL if it
   lies on none. */
Gauge *gauge_of_margin(Face *face, const double *point);

#endif
