/* The equilibrium equations of a face as a curve in the charts of its unknowns and of the one free
   parameter, which is the last coordinate. */
#ifndef ANALYSIS_TRACK_H
#define ANALYSIS_TRACK_H

#include "analysis/face.h"
#include "roots/trace.h"

typedef struct {
    CurveSystem curve_system;
    Face *face;
    Chart charts[MOST_INPUTS]; /* by column */
    double *outputs;
} Track;

/* `seed` is a point on the curve; it sets the scale of variables that may change sign. */
Track *track_new(Face *face, const double *seed);

void track_coordinates(const Track *track, const double *point, double *y);

/* The point at y and, unless `dy` is NULL, its rates of change. */
void track_point(const Track *track, const double *y, const double *dy, double *point,
                 double *rates);

/* Follows the curve through `seed` both ways, while the parameter lies in `range`. A curve that
   reaches a face or infinity is stopped where the parameter has ceased to change. */
bool track_follow(Track *track, const double *seed, Interval range, Curve *curve, TraceEnd ends[2]);

/* Whether the parameter has ceased to change over the segment. */
bool track_has_converged(const Curve *curve, int segment);

#endif
