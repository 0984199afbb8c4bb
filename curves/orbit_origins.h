/* The Hopf or Turing points in which branches start and end. */
#ifndef CURVES_ORBIT_ORIGINS_H
#define CURVES_ORBIT_ORIGINS_H

#include "analysis/arc.h"
#include "curves/orbit_solution.h"

typedef struct {
    const Arc *arc;
    int mode, multiplicity;
    double parameter, omega; /* omega is 0 at a Turing point */
    double *rest;            /* the equilibrium, hidden states included */
    double complex *shape;   /* the critical eigenvector; its largest entry is 1 */
    /* Whether the half-branches along +shape and -shape are listed. They are one, shifted in time
       or reflected, except for patterns of an even mode. */
    bool listed[2];
} OrbitOrigin;

typedef struct {
    OrbitOrigin *origins; /* in rising order of the parameter */
    int count;
} OrbitOriginList;

OrbitOriginList origins_find(const Query *query, ArcList arcs, bool steady);

void origin_mark_listed(OrbitOrigin *origin, int side);

/* Sets up the family, and the equilibrium as a solution of amplitude 0 with the eigenfunction for
   its tangent. Returns the length of a first step. */
double origin_start(Arena *arena, const Query *query, const OrbitOrigin *origin, int side,
                    double tolerance, OrbitFamily *family, OrbitSolution *birth);

/* The origin's equilibrium on this shape. */
Orbit *origin_orbit(Arena *arena, const OrbitFamily *family, const OrbitOrigin *origin,
                    OrbitShape shape);

/* The side from which a pattern near the origin approaches it. */
int origin_side(const OrbitFamily *family, const OrbitOrigin *origin, const Orbit *orbit);

#endif
