/* The branches of cycles from Hopf points, or of patterns from Turing points. */
#ifndef CURVES_ORBIT_BRANCHES_H
#define CURVES_ORBIT_BRANCHES_H

#include "analysis/arc.h"
#include "curves/orbit_point.h"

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
} OrbitOptions;

/* A solution at options.at. */
typedef struct {
    int curve;
    const char *stability;
    const OrbitFamily *family;
    const Orbit *orbit;
} OrbitSpecimen;

typedef struct {
    OrbitPoint *points; /* curve after curve, each in its own order */
    OrbitSpecimen *specimens;
    int point_count, specimen_count, curve_count;
} OrbitBranches;

/* Notes where each branch ends; one that cannot go on is undecided. */
OrbitBranches orbit_branches(const Query *query, ArcList arcs, const OrbitOptions *options);

#endif
