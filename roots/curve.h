/* Pseudo-arclength continuation of a curve F(y) = 0. The caller chooses coordinates y in which a
   change of 1 is large. */
#ifndef ROOTS_CURVE_H
#define ROOTS_CURVE_H

#include "core/arena.h"
#include "core/interval.h"

/* F' has rank dimension - 1; further equations must follow from the others. Embed as the first
   member of a struct, and call curve_system_prepare. */
typedef struct CurveSystem {
    int equations, dimension;
    bool (*evaluate)(struct CurveSystem *self, const double *y, double *values, double *jacobian);
    double *matrix, *sides, *values;
} CurveSystem;

/* Nodes with their unit tangents. A place on it is s = segment + fraction. */
typedef struct {
    CurveSystem *system;
    double *nodes; /* for each: the point, then the tangent */
    int count;
} Curve;

void curve_system_prepare(Arena *arena, CurveSystem *system);

/* Newton's method inside the hyperplane through y with this normal. Also gives the tangent, scaled
   so that normal . tangent = 1. Returns the sign of det [F'; normal], or 0 on failure. */
int curve_correct(CurveSystem *system, double *y, const double *normal, double *tangent);

/* The same, holding one coordinate. */
int curve_correct_holding(CurveSystem *system, double *y, int coordinate, double *tangent);

double *curve_point(const Curve *curve, int node);
double *curve_tangent(const Curve *curve, int node);

/* Adds a node; the tangent need not have length 1. */
void curve_append(Arena *arena, Curve *curve, const double *y, const double *tangent);
void curve_reverse(Curve *curve);

/* The cubic through the ends of a segment, and its derivative by the fraction. */
void curve_interpolate(const Curve *curve, int segment, double fraction, double *y, double *rate);

/* The same on the true curve. */
bool curve_sample(const Curve *curve, int segment, double fraction, double *y, double *rate);

/* Splits a place s into its segment and *fraction. */
int curve_segment_of(const Curve *curve, double s, double *fraction);

/* Whether the curve, from node `first` on, passes through y. */
bool curve_passes(const Curve *curve, int first, const double *y);

#endif
