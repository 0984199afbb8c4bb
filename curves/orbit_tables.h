/* The tables of branches of cycles and patterns. A number has no more digits than its error allows,
   and one that is smaller than its error is 0. */
#ifndef CURVES_ORBIT_TABLES_H
#define CURVES_ORBIT_TABLES_H

#include "curves/orbit_branches.h"

/* Cycles:   curve, mode, P, period, VAR_min, VAR_max, multiplier, stability, event,
             unstable_multipliers, critical_mode
   Patterns: curve, mode, P, VAR_min, VAR_max, stability, event, unstable_roots
   P is left out if no parameter is free. */
Table *orbit_table(const Query *query, const OrbitBranches *branches, bool steady,
                   bool events_only);

bool orbit_profiles_vary_in_space(const OrbitBranches *branches);

/* The specimens at `steps` + 1 even times and places: solution (its row in orbit_table), curve,
   mode, stability, t unless steady, x if any is non-uniform, VARS. */
Table *orbit_profile_table(const Query *query, const OrbitBranches *branches, bool steady,
                           int steps);

#endif
