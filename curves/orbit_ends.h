/* Telling that a branch of cycles or patterns comes to an end, and where. */
#ifndef CURVES_ORBIT_ENDS_H
#define CURVES_ORBIT_ENDS_H

#include "curves/orbit_origins.h"
#include "curves/orbit_solution.h"

/* How one of the parts that set the solution's symmetry is vanishing. */
typedef struct {
    OrbitPart kind;
    double size;
    double distance; /* along the tangent to where it is 0; infinite if it grows */
} Fading;

/* The part that would vanish first. */
Fading ends_fading(Arena *arena, const OrbitFamily *family, const OrbitSolution *solution);

/* A step that does so has passed the branch's end, or landed on a more symmetric branch. */
bool ends_loses_part(Arena *arena, const OrbitFamily *family, const Orbit *before,
                     const Orbit *after);

/* The solution in which that part is 0, extrapolated; its error is about size^2. */
OrbitSolution ends_limit(Arena *arena, const OrbitSolution *solution, Fading fading);

/* The Hopf or Turing point that this limit is, or NULL. */
const OrbitOrigin *ends_match_origin(Arena *arena, const OrbitFamily *family, OrbitOriginList list,
                                     const OrbitSolution *solution, const Orbit *limit);

/* Whether the period grows while the parameter and the loop stand still, and the cycle lingers at
   an equilibrium. In a canard explosion the loop grows. */
bool ends_is_homoclinic(Arena *arena, const OrbitFamily *family, const OrbitSolution *earlier,
                        const OrbitSolution *solution);

#endif
