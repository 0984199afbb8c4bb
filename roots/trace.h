/* Stepping along a curve until it ends. */
#ifndef ROOTS_TRACE_H
#define ROOTS_TRACE_H

#include "roots/curve.h"

typedef enum {
    TRACE_LEFT_BOX, /* the last node lies on the box's edge */
    TRACE_CLOSED,   /* the last node is the first */
    TRACE_STOPPED,  /* by `is_finished` */
    TRACE_STUCK,    /* no step could be made */
} TraceEnd;

/* The callbacks may be NULL. Embed as the first member of a struct. */
typedef struct Tracer {
    const Interval *box;   /* for each coordinate; may be unbounded */
    const double *strides; /* for each coordinate, the most it may change in a step */
    double turn;           /* the most that the tangent may turn in a step, in radians */
    bool (*allows)(struct Tracer *self, const double *from, const double *to);
    bool (*is_finished)(struct Tracer *self, const Curve *curve);
} Tracer;

/* Extends the curve beyond its last node. */
TraceEnd trace_onward(Arena *arena, Tracer *tracer, Curve *curve);

/* Extends a curve of one node both ways; ends[0] is at its first node. */
void trace_both_ways(Arena *arena, Tracer *tracer, Curve *curve, TraceEnd ends[2]);

#endif
