/* All equilibria along the free parameter, those on closed loops and in narrow windows included. */
#ifndef ANALYSIS_ARC_SEARCH_H
#define ANALYSIS_ARC_SEARCH_H

#include "analysis/arc.h"

/* Equilibria are found at a few values of the parameter and followed; then the whole range is
   searched by exclusion for any that those miss. The arcs are not yet numbered. */
ArcList arcs_search(System *system, bool interior_only);

/* The same, spending from *work on the search by exclusion; ARC_SEARCH_WORK is the usual sum. */
ArcList arcs_search_within(System *system, bool interior_only, long *work);

enum { ARC_SEARCH_WORK = 60000 };

/* The arcs through one equilibrium, within a range of the caller's. */
ArcList arcs_through(System *system, const double *point, Interval range);

#endif
