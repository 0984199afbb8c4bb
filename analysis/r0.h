/* The basic reproduction number, at each equilibrium that lacks the invaders and is stable without
   them (see invasion.h). The tables are NULL after an error. */
#ifndef ANALYSIS_R0_H
#define ANALYSIS_R0_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* equilibrium, R0 */
Table *r0_table(const Query *query);

/* P, equilibrium: where R0 = 1 */
Table *r0_thresholds(const Query *query, ArcList arcs);

/* P, R0, equilibrium, curve: for a figure */
Table *r0_samples(const Query *query, ArcList arcs);

#endif
