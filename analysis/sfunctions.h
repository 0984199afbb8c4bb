/* The functions S_n^k = tau - (theta_n + 2 pi k)/omega_n, whose zeros are the Hopf values of an
   equation P + Q exp(-lambda tau) = 0. See frequencies.h. The tables are NULL after an error. */
#ifndef ANALYSIS_SFUNCTIONS_H
#define ANALYSIS_SFUNCTIONS_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* Whether every arc has that form. Records no error. */
bool sfunctions_exist(const Query *query, ArcList arcs);

/* P, mode, branch, omega, theta, winding, S, equilibrium, curve. A curve is one unbroken graph; k
   runs up to the first S_n^k that stays negative. */
Table *sfunctions_table(const Query *query, ArcList arcs);

/* mode, branch, from, to, equilibrium: the sets I_n. */
Table *sfunctions_intervals(const Query *query, ArcList arcs);

#endif
