/* The symmetries of cycles and patterns, and the parts that break them. */
#ifndef CURVES_ORBIT_SYMMETRY_H
#define CURVES_ORBIT_SYMMETRY_H

#include "curves/orbit.h"
#include "curves/orbit_kernels.h"

/* What the solutions of a branch have in common. */
typedef struct {
    int base;      /* their cosines are the multiples of this one; 0 if they are uniform */
    bool standing; /* after half a period the odd ones among these have changed sign */
} OrbitSymmetry;

/* Whether a solution with this base stays one when its odd cosines change sign. */
bool symmetry_has_mirror(const OrbitKernels *kernels, int base);

/* The base of a small solution in this mode. */
int symmetry_base_of_mode(const OrbitKernels *kernels, int mode);

/* The base of a sum of two solutions. */
int symmetry_common_base(int a, int b);

/* A branch ends on a more symmetric one where such a part vanishes. */
typedef enum {
    PART_FIRST_HARMONIC, /* in time */
    PART_ODD,            /* the odd cosines */
    PART_UNEVEN,         /* all cosines but the constant */
    PART_TRAVELLING,     /* what a standing wave lacks */
} OrbitPart;

Orbit *orbit_part(Arena *arena, const Orbit *orbit, OrbitPart kind);

/* Its root mean square. */
double orbit_part_size(Arena *arena, const Orbit *orbit, OrbitPart kind);

/* Removes the travelling part, on a mesh that repeats after half a period. */
void orbit_make_standing(Orbit *orbit);

/* The same orbit in `cosines` multiples of `base`, where its cosine k was number modes[k]. Others
   are dropped. */
Orbit *orbit_rebase(Arena *arena, const Orbit *orbit, const int *modes, int base, int cosines);

/* Two periods as one, with the second multiplied by `sign`. */
Orbit *orbit_twice(Arena *arena, const Orbit *orbit, int sign);

#endif
