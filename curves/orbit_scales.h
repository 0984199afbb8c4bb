/* The units in which the states of a branch from an equilibrium are measured. */
#ifndef CURVES_ORBIT_SCALES_H
#define CURVES_ORBIT_SCALES_H

#include "analysis/face.h"
#include "curves/orbit_kinetics.h"

/* The disturbance that neither grows nor decays at a Hopf or Turing point. */
typedef struct {
    Face *face;
    int mode;
    double parameter, omega;     /* omega is 0 at a Turing point */
    const double *rest;          /* the equilibrium, hidden states included */
    const double complex *shape; /* the eigenvector, in its dominant mode */
} CriticalWave;

/* Fills a chart without logarithm for each state. Returns the multiple of the eigenvector at which
   the model is visibly nonlinear. */
double scales_choose(Arena *arena, const CriticalWave *wave, StateChart *charts);

#endif
