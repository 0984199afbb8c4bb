/* A point of a branch that meets the tolerance: mesh and cosines are refined until it does. */
#ifndef CURVES_ORBIT_SOLUTION_H
#define CURVES_ORBIT_SOLUTION_H

#include "curves/orbit_family.h"

typedef struct {
    Orbit *orbit;
    Orbit *tangent;            /* of length 1 in the orbit's own unit */
    double unit;               /* of the states, in lengths along the branch */
    const OrbitSample *sample; /* NULL at the bifurcation in which the branch starts or ends */
    OrbitShape proposal;       /* what would suit this orbit best, and so its neighbours */
} OrbitSolution;

/* Corrects the guess at right angles to `direction`, or with `hold` at its own parameter. The
   tangent points along `direction`. On failure family->obstacle says why. */
bool orbit_solve(Arena *arena, OrbitFamily *family, const Orbit *guess, const Orbit *direction,
                 bool hold, OrbitSolution *solution);

/* The cubic through two solutions and their tangents, at a share of the way. */
Orbit *orbit_between(Arena *arena, const OrbitSolution *from, const OrbitSolution *to,
                     double share);

/* to - from, on the finer of their shapes. */
Orbit *orbit_chord(Arena *arena, const OrbitSolution *from, const OrbitSolution *to);

#endif
