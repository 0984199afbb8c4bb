/* The places in which branches start. */
#ifndef CURVES_ORBIT_ORIGINS_H
#define CURVES_ORBIT_ORIGINS_H

#include "analysis/arc.h"
#include "curves/orbit_point.h"

typedef enum {
    ORIGIN_EQUILIBRIUM, /* a Hopf or Turing point */
    ORIGIN_OFFSHOOT,    /* a period doubling or a branch point of another curve */
    ORIGIN_RUN,         /* what a simulation has settled on */
} OriginKind;

/* It holds only numbers, so any thread may read it. */
typedef struct {
    OriginKind kind;
    const char *event;
    const char *refusal; /* why no branch is started here, or NULL */
    FamilyTraits traits;
    double parameter;
    const Orbit *orbit;     /* for ORIGIN_RUN only a guess */
    const Orbit *direction; /* of length 1; NULL for ORIGIN_RUN */
    double step;            /* the length of the first */
    int sides; /* 1 if the half-branches along +direction and -direction are one, shifted in time or
                  reflected; else 2 */
    const double *rest; /* ORIGIN_EQUILIBRIUM: the states */
    int crossing; /* there 1 if its roots move right as the parameter rises, else -1; elsewhere 0 */
    /* ORIGIN_OFFSHOOT: */
    int parent;   /* the curve */
    double doubt; /* of its place, as a length along that curve */
    OrbitLandmark landmark;
} OrbitOrigin;

typedef struct {
    OrbitOrigin *origins;
    int count;
} OrbitOriginList;

/* The Hopf or Turing points, in rising order of the parameter. */
OrbitOriginList origins_find(const Query *query, const OrbitKernels *kernels, ArcList arcs,
                             bool steady);

/* Why the system's solutions with this base cannot be computed, or NULL. */
const char *origin_refusal(const System *system, int base);

/* Takes a point of the system, and gives all states of an equilibrium there. */
Evaluator origin_resting_states(const System *system);

/* The origin's equilibrium in other charts, on another shape. */
Orbit *origin_orbit(Arena *arena, const StateChart *charts, const OrbitOrigin *origin,
                    OrbitShape shape);

/* The side of the origin on which a solution with this base lies, given how it differs from it. */
int origin_side(const OrbitOrigin *origin, int base, const Orbit *difference);

#endif
