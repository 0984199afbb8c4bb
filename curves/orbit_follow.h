/* Following one branch by pseudo-arclength continuation. */
#ifndef CURVES_ORBIT_FOLLOW_H
#define CURVES_ORBIT_FOLLOW_H

#include "curves/orbit_branches.h"
#include "curves/orbit_origins.h"

typedef enum {
    ENDING_NONE,
    ENDING_ORIGIN, /* in another Hopf or Turing point of the list */
    ENDING_REST,   /* the oscillation dies in a steady state that is not on the list */
    ENDING_COVER,  /* on a branch of half the period or of twice the mode */
    ENDING_RANGE,
    ENDING_HOMOCLINIC,
    ENDING_LONG_PERIOD,
    ENDING_MANY_FOLDS,
    ENDING_UNBOUNDED,
    ENDING_LOST,
} EndingKind;

typedef struct {
    EndingKind kind;
    double parameter, period;
    int mode;             /* ENDING_COVER: the dominant one there */
    const char *obstacle; /* ENDING_LOST */
} OrbitEnding;

/* Follows the half-branch on one side of an origin of the list, as curve branches->curve_count. No
 * option is left at 0. */
OrbitEnding orbit_follow(const Query *query, const OrbitOptions *options, OrbitOriginList list,
                         const OrbitOrigin *origin, int side, OrbitBranches *branches);

#endif
