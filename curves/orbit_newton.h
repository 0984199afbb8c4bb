/* Newton's method for one point of a branch, on a fixed mesh and with fixed cosines. */
#ifndef CURVES_ORBIT_NEWTON_H
#define CURVES_ORBIT_NEWTON_H

#include "curves/orbit_family.h"

/* The linearised equations, bordered by the plane in which the solution is sought. Embed as the
   first member of a struct that holds the data. */
typedef struct Bordered {
    /* The step that removes the residual at `sample`, or with NULL there, the tangent whose dot
       product with the plane's vector is 1. */
    bool (*solve)(struct Bordered *self, const OrbitSample *sample, Orbit *step);
} Bordered;

/* These take a linearised sample, and give NULL if the matrix is singular. */
Bordered *cycle_bordered_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                             const Orbit *plane);
Bordered *pattern_bordered_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                               const Orbit *plane);

/* Moves the orbit onto the branch by steps whose dot product with `plane` is 0, and finds the
   tangent there. All three have one shape. */
bool orbit_correct(Arena *arena, const OrbitFamily *family, const CosineGrid *grid, Orbit *orbit,
                   const Orbit *plane, Orbit *tangent);

#endif
