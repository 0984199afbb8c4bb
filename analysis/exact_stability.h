/* The stability of an equilibrium, with roots near the imaginary axis placed in higher precision.
 */
#ifndef ANALYSIS_EXACT_STABILITY_H
#define ANALYSIS_EXACT_STABILITY_H

#include "analysis/linearisation.h"

Stability exact_stability(const Query *query, const Equilibrium *equilibrium);

#endif
