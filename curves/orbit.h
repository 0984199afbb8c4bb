/* A periodic solution, a steady pattern, or a direction along a branch of them: piecewise
   polynomials in t / period, whose values are profiles (curves/orbit_cosines.h). */
#ifndef CURVES_ORBIT_H
#define CURVES_ORBIT_H

#include "core/arena.h"
#include "core/radau.h"

#include <stdbool.h>

typedef struct {
    const RadauRule *rule;
    int intervals;        /* 0 for a steady state */
    const double *breaks; /* from 0 to 1 */
    int states, cosines;
} OrbitShape;

typedef struct {
    OrbitShape shape;
    int width; /* of a profile */
    int last;  /* node, which repeats node 0 */
    /* The profiles at nodes 0 to last, then the log of the period and the parameter's coordinate.
     */
    double *values;
    double *log_period, *coordinate;
} Orbit;

/* Zero, with a copy of the shape's breaks. */
Orbit *orbit_new(Arena *arena, OrbitShape shape);
Orbit *orbit_resample(Arena *arena, const Orbit *orbit, OrbitShape shape);

/* The number of values. */
static inline int orbit_length(const Orbit *orbit) {
    return (orbit->last + 1) * orbit->width + 2;
}

static inline double *orbit_node(const Orbit *orbit, int node) {
    return orbit->values + node * orbit->width;
}

double orbit_node_time(const Orbit *orbit, int node);

/* The node's weight in a mean over the period. */
double orbit_node_weight(const Orbit *orbit, int node);

/* The length of the interval that holds a node from 1. */
double orbit_node_step(const Orbit *orbit, int node);

/* A time, as Lagrange weights on the nodes from `first`. Nodes below 0 are in earlier periods. */
typedef struct {
    int first;
    double step; /* the length of its interval */
    double weights[RADAU_MOST_NODES];
} OrbitInstant;

/* A time on a break belongs to the earlier interval. `slopes` may be NULL. */
OrbitInstant orbit_instant(const Orbit *orbit, double time, double *slopes);

/* profile = the sum of weights[k] times the node first + k, of whichever period. */
void orbit_blend(const Orbit *orbit, int first, const double *weights, double *profile);
void orbit_profile(const Orbit *orbit, double time, double *profile);

/* The derivative by t / period, from the left; its period and parameter are 0. */
Orbit *orbit_derivative(Arena *arena, const Orbit *orbit);

/* sum += factor * term, on any two shapes. */
void orbit_add(Arena *arena, Orbit *sum, double factor, const Orbit *term);

/* The inner product is the mean over time and space of the states' products over unit^2, plus the
   products of the other two. This is the vector whose dot product with others gives it. */
Orbit *orbit_dual(Arena *arena, const Orbit *orbit, double unit);
double orbit_inner(Arena *arena, const Orbit *a, const Orbit *b, double unit);

/* The root mean square of the states' distance from their means. */
double orbit_amplitude(const Orbit *orbit);

/* The same, from their means over time alone. */
double orbit_oscillation(const Orbit *orbit);

/* One more than the last cosine whose coefficient anywhere exceeds this size; at least 1. */
int orbit_cosines_above(const Orbit *orbit, double size);

#endif
