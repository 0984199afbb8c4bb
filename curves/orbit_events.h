/* What happens between two neighbouring solutions of a branch. */
#ifndef CURVES_ORBIT_EVENTS_H
#define CURVES_ORBIT_EVENTS_H

#include "curves/orbit_solution.h"
#include "curves/orbit_spectrum.h"

typedef struct {
    OrbitSolution solution;
    OrbitSpectrum spectrum; /* of count 0 where it is not known */
} OrbitStation;

typedef struct {
    const char *name;
    OrbitSolution solution;
    double share;           /* of the way */
    double parameter_error; /* beyond the tolerance */
    double doubt;           /* as a length along the branch */
    int residue;            /* the class in which it happens */
    int mode;               /* the same, for a uniform cycle */
    int jump; /* in the number of unstable multipliers or roots; 0 for a fold that they do not show
               */
} OrbitEvent;

typedef struct {
    OrbitEvent *events; /* in the order of the branch */
    int count;
    bool incomplete; /* a change in the counts is not accounted for */
    bool skipped;    /* a large multiplier changed its sign too fast for its events to be parted */
} OrbitEventList;

/* Every fold, and every crossing that changes a class's number of unstable multipliers or roots. */
OrbitEventList events_locate(Arena *arena, OrbitFamily *family, const OrbitStation *from,
                             const OrbitStation *to);

/* Where the parameter turns back; the tangents must point to opposite sides. */
bool events_locate_turn(Arena *arena, OrbitFamily *family, const OrbitSolution *from,
                        const OrbitSolution *to, OrbitSolution *turn);

/* The solution at a coordinate of the parameter that lies between theirs. */
bool events_locate_parameter(Arena *arena, OrbitFamily *family, const OrbitSolution *from,
                             const OrbitSolution *to, double coordinate, OrbitSolution *found);

#endif
