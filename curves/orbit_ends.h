/* Telling that a branch of cycles or patterns comes to an end, and where. */
#ifndef CURVES_ORBIT_ENDS_H
#define CURVES_ORBIT_ENDS_H

#include "curves/orbit_origins.h"

/* How the solution's fundamental part (orbit_fundamental) is vanishing. */
typedef struct {
    Orbit *part;
    double size;
    double distance; /* along the tangent to where it is 0; infinite if it grows */
} Fading;

Fading ends_fading(Arena *arena, const OrbitSolution *solution);

/* The solution in which the fundamental part is 0, extrapolated; its error is about size^2. */
OrbitSolution ends_limit(Arena *arena, const OrbitSolution *solution, Fading fading);

/* The origin that this limit is, or NULL. */
OrbitOrigin *ends_match_origin(Arena *arena, const OrbitFamily *family, OrbitOriginList list,
                               const OrbitSolution *solution, const Orbit *limit);

/* Whether the period grows while the parameter and the loop stand still, and the cycle lingers at
   an equilibrium. In a canard explosion the loop grows. */
bool ends_is_homoclinic(Arena *arena, const OrbitFamily *family, const OrbitSolution *earlier,
                        const OrbitSolution *solution);

#endif
