/* One branch as it has been followed, before it has a number. */
#ifndef CURVES_ORBIT_CURVE_H
#define CURVES_ORBIT_CURVE_H

#include "curves/orbit_origins.h"

enum { EVERY_MODE = -1 };

typedef struct {
    bool steady;           /* patterns, not cycles */
    double tolerance;      /* 0 for the usual one, which is looser for non-uniform cycles */
    int mode;              /* of the branches to follow, or EVERY_MODE */
    double start;          /* follow only the bifurcation nearest to this value; NaN for all */
    double at;             /* report only the solutions at this value; NaN for whole branches */
    double longest_period; /* 0 for a multiple of each branch's first period */
    int most_folds;        /* after which a branch is left, as some snake on; 0 as for tolerance */
    int fewest_points;     /* on each whole branch; 0 for as many as its shape needs */
    int depth;             /* how many generations of offshoots are followed */
} OrbitOptions;

typedef enum {
    ENDING_NONE,
    ENDING_ORIGIN, /* in a Hopf or Turing point of the list */
    ENDING_REST,   /* the oscillation dies in a steady state that is not on the list */
    ENDING_COVER,  /* on a more symmetric branch */
    ENDING_LOOP,   /* back at its start */
    ENDING_IMAGE,  /* at its start again, going the other way: a mirror image of it */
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
    const char *obstacle;      /* ENDING_LOST */
    const OrbitOrigin *origin; /* ENDING_ORIGIN */
    const Orbit *approach;     /* there and at ENDING_COVER: the last solution less the limit */
    /* ENDING_COVER: */
    OrbitPart part; /* that vanishes */
    int mode;       /* the dominant one there */
    OrbitLandmark landmark;
    double error;
} OrbitEnding;

/* A solution at options.at. */
typedef struct {
    const OrbitFamily *family;
    const Orbit *orbit;
} OrbitSpecimen;

typedef struct {
    OrbitOptions options; /* with none left at 0 */
    OrbitPoint *points;
    OrbitSpecimen *specimens; /* one for each point, or none */
    int point_count, specimen_count;
    OrbitOriginList offshoots;
    OrbitEnding endings[2]; /* one for each way that it was followed */
    int ending_count;
    const char **gaps; /* what is missing on it, in words that follow "on curve N, " */
    int gap_count;
    bool skipped;     /* see OrbitEventList */
    Context messages; /* what else was said on the way */
} OrbitCurve;

#endif
