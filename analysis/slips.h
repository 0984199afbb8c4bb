/* The false Hopf values that come of taking theta from one inverse function, without regard to its
   quadrant. */
#ifndef ANALYSIS_SLIPS_H
#define ANALYSIS_SLIPS_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* value, rule, mode, winding, theta, theta_taken: the zeros of tau - (theta_taken + 2 pi k)/omega
   at which theta_taken is not theta. The rules are "arccos", "arcsin" and "arctan", in this order.
   Empty for a model with no S-functions. */
Table *slips_of_quadrant(const Query *query, ArcList arcs);

#endif
