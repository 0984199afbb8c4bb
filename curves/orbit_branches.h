/* The branches of cycles from Hopf points, or of patterns from Turing points, or the one through
   what a run settled on; and the branches that are born on those. */
#ifndef CURVES_ORBIT_BRANCHES_H
#define CURVES_ORBIT_BRANCHES_H

#include "curves/orbit_curve.h"
#include "curves/orbit_seed.h"

typedef struct {
    const OrbitCurve **curves; /* numbered from 1 */
    int count;
} OrbitBranches;

/* Notes where each branch ends; one that cannot go on is undecided. `seed` may be NULL. With one,
   the system needs no free parameter, and there is then only the seed's solution. */
OrbitBranches orbit_branches(const Query *query, OrbitKernels *kernels, ArcList arcs,
                             const OrbitSeed *seed, const OrbitOptions *options);

#endif
