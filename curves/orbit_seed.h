/* One period of a simulation, or its final profile, as the origin of a branch. */
#ifndef CURVES_ORBIT_SEED_H
#define CURVES_ORBIT_SEED_H

#include "curves/orbit_origins.h"

typedef struct {
    double parameter;
    RadauRule rule; /* each interval is read at its nodes */
    int places;
    double *shares; /* of the length, at which the states are read */
    double *times;  /* at which the intervals end, from the start of the first */
    int intervals;  /* 0 for a steady pattern */
    double **nodes; /* the start, then the nodes from 1 of each interval */
    int node_count;
} OrbitSeed;

/* With no node yet. */
OrbitSeed seed_new(const System *system, const OrbitKernels *kernels, double parameter,
                   bool uniform);

/* Room for the next node: each state's values at the places. Exposures are left alone. */
double *seed_add_node(const System *system, OrbitSeed *seed);

void seed_end_interval(const System *system, OrbitSeed *seed, double time);

/* It gets all the symmetry that the seed shows. */
OrbitOrigin seed_origin(const System *system, const OrbitKernels *kernels, const OrbitSeed *seed);

#endif
