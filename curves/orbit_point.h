/* What is reported of one solution. */
#ifndef CURVES_ORBIT_POINT_H
#define CURVES_ORBIT_POINT_H

#include "curves/orbit_spectrum.h"

typedef struct {
    double value, error;
} Estimate;

typedef struct {
    int mode;
    Estimate parameter, period;
    Estimate *extremes;  /* the least and the greatest value of each of the model's variables */
    Estimate multiplier; /* NaN where there is none */
    int critical_mode;   /* of that multiplier or of the event, for a uniform cycle; else -1 */
    int unstable;        /* negative if unknown */
    const char *stability, *event;
    bool crossing; /* the stability is that of the stretch which follows */
} OrbitPoint;

/* The numbers of an orbit that has this relative error; its stability is left undecided. */
OrbitPoint orbit_point(Arena *arena, const OrbitFamily *family, const Orbit *orbit, double error);

void orbit_point_set_spectrum(const OrbitFamily *family, const OrbitSpectrum *spectrum,
                              OrbitPoint *point);

/* Multiplies all errors but the parameter's by a factor, if that exceeds 1. */
void orbit_point_loosen(const OrbitFamily *family, double factor, OrbitPoint *point);

/* Takes the errors of `fine` from its distance to a point that is `gain` times less accurate. */
void orbit_point_compare(const OrbitFamily *family, const OrbitPoint *coarse, double gain,
                         OrbitPoint *fine);

/* One of the model's variables in a profile, at a share of the domain's length. */
double orbit_variable(const OrbitFamily *family, const Orbit *orbit, const double *profile,
                      int variable, double share);

/* The true cosine above 0 with the largest share of the orbit; 0 if that is uniform. */
int orbit_dominant_mode(Arena *arena, BasisKind basis, int base, const Orbit *orbit);

/* Numbers by which a solution is known again, whatever its phase, charts and mesh, and also in a
   mirror. */
typedef struct {
    double coordinate, log_period;
    double *means, *squares; /* of each variable, over time and both ends of the domain */
    int count;
} OrbitLandmark;

OrbitLandmark orbit_landmark(Arena *arena, const OrbitFamily *family, const Orbit *orbit);

/* The largest relative difference. */
double landmark_distance(OrbitLandmark a, OrbitLandmark b);

#endif
