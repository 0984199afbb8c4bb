/* The simulation from which `orbits` or `patterns` starts. */
#ifndef CLI_ORBIT_RUN_H
#define CLI_ORBIT_RUN_H

#include "cli/request.h"
#include "curves/orbit_seed.h"

/* Runs the request's model until this time, and reads what it has settled on. False after recording
   an error, as when that is not a cycle, or with `steady` not a pattern. */
bool orbit_run(const Request *request, const System *system, const OrbitKernels *kernels,
               double until, bool steady, OrbitSeed *seed);

#endif
