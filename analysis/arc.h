/* An arc: one equilibrium as a function of the free parameter, from where it begins to where it
   ends. A place s on it runs from 0 to arc_length, and the parameter rises with s. */
#ifndef ANALYSIS_ARC_H
#define ANALYSIS_ARC_H

#include "analysis/precise.h"
#include "analysis/track.h"
#include "core/table.h"

typedef enum {
    END_RANGE, /* of the parameter */
    END_FOLD,
    END_LIMIT, /* a variable tends to 0, as at R0 = 1, or to infinity */
    END_EDGE,  /* it leaves the bounds, or meets a kink of abs, min or max */
    END_LOST,  /* it could not be followed */
} EndKind;

typedef struct {
    EndKind kind;
    const Program *edge; /* END_EDGE: the function that is 0 there */
} ArcEnd;

typedef struct {
    Track *track;
    Curve curve;
    ArcEnd ends[2];
    bool on_boundary; /* of the bounds */
    int number;       /* the equilibrium's */
    int branch;       /* arcs of one branch are listed in a row, each joining the next */
    bool backward;    /* the branch runs through it from its end to its start */
} Arc;

typedef struct {
    Arc *arcs;
    int count;
} ArcList;

int arc_length(const Arc *arc);

/* The point at s and, unless NULL, its derivatives by s. */
bool arc_point(const Arc *arc, double s, double *point, double *rates);

/* A point of the arc at which nothing special is likely to happen. */
void arc_typical_point(const Arc *arc, double *point);

/* Whether doubles can hardly tell s from end 0 or 1; towards a limit, only the parameter counts. */
bool arc_is_near_end(const Arc *arc, double s, int which);

/* The nearest s that they can. Unlike a pitchfork at the end, it is a regular point. */
double arc_just_inside(const Arc *arc, int which);

/* The parameter at s, to the accuracy of a plot. */
double arc_parameter(const Arc *arc, double s);

/* Where the parameter has this value; false if the arc does not reach it. */
bool arc_locate(const Arc *arc, double parameter, double *s);

/* The point there. */
bool arc_point_at(const Arc *arc, double parameter, double *point);

/* The point at s, and the input that changes fastest there. Unlike an arc, threads may share it. */
typedef struct {
    Face *face; /* NULL if the arc has no such point */
    double point[MOST_INPUTS];
    int fastest;
} ArcStart;

ArcStart arc_start(const Arc *arc, double s);

/* The point in MPFR, solved and with its tangent, holding that input. NULL on failure. */
Precise *arc_start_precise(Arena *arena, const ArcStart *start, mpfr_prec_t bits);
Precise *arc_precise(Arena *arena, const Arc *arc, double s, mpfr_prec_t bits);

/* Cuts a traced curve at its folds and at the bounds, and appends the arcs that lie inside. */
bool arcs_cut(const Curve *curve, const TraceEnd ends[2], Interval range, int branch,
              ArcList *list);

#endif
