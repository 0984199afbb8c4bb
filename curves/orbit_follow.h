/* Following one branch from its origin. */
#ifndef CURVES_ORBIT_FOLLOW_H
#define CURVES_ORBIT_FOLLOW_H

#include "curves/orbit_curve.h"

#include <stdatomic.h>

/* A half-branch, or the whole branch through a run's solution. */
typedef struct {
    const OrbitOrigin *origin;
    int side;
    OrbitOptions options;
    OrbitOriginList equilibria; /* the origins in which it may end */
    atomic_bool needless;       /* another branch has turned out to be this one */
} OrbitTask;

/* The curve lies in the system's arena. It keeps its own notes; the context gets only a kernel's
 * error. */
OrbitCurve *orbit_follow(const Query *query, OrbitKernels *kernels, const OrbitTask *task);

#endif
