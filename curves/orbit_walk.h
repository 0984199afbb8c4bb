/* Pseudo-arclength continuation from one solution to an end of its branch. */
#ifndef CURVES_ORBIT_WALK_H
#define CURVES_ORBIT_WALK_H

#include "curves/orbit_report.h"

#include <stdatomic.h>

typedef struct {
    OrbitReport report;
    const OrbitOrigin *origin;
    OrbitOriginList equilibria;  /* the origins in which it may end */
    const atomic_bool *needless; /* once this is set, the walk is given up */
    /* Lengths along the branch, on which the range measures CHART_RANGE_LENGTH. */
    double first_step, longest_step;
} OrbitRoute;

/* Goes along the start's tangent, and adds the way to *length. */
OrbitEnding orbit_walk(const OrbitRoute *route, const OrbitStation *start, double *length);

#endif
