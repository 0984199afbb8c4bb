/* The steps of an exhaustive search for equilibria: going through the faces, shrinking a box
   without losing an equilibrium, and cutting it in two. A box has an interval for each input. */
#ifndef ANALYSIS_NARROW_H
#define ANALYSIS_NARROW_H

#include "analysis/face.h"
#include "models/leading_term.h"
#include "roots/interval_newton.h"

/* Embed as the first member of a struct. `visit` returns false to stop. */
typedef struct FaceVisitor {
    bool (*visit)(struct FaceVisitor *self, Face *face, const Interval *box);
} FaceVisitor;

/* Visits each face that may hold an equilibrium for these values of the free parameters, the
   interior first. False if it was stopped, or there are too many faces. */
bool narrow_visit_faces(System *system, const Interval *parameters, bool interior_only,
                        FaceVisitor *visitor);

/* Whether the boundary has too many faces for that. */
bool narrow_has_too_many_faces(System *system, const Interval *parameters);

typedef struct {
    Face *face;
    LeadingTerms leading;
    IntervalNewton newton;
    Interval *jacobian;
    /* Left by narrow_box: */
    bool regular;                  /* at most one equilibrium for each value of the parameters */
    double influence[MOST_INPUTS]; /* by column: its share in the spread of the equations */
} Narrower;

Narrower *narrower_new(Arena *arena, Face *face);

/* False if the box holds no equilibrium. */
bool narrow_box(Narrower *narrower, Interval *box);

/* Cuts the column that matters most among those not `settled`; the box keeps the lower part. */
void narrow_split(const Narrower *narrower, const bool *settled, Interval *box, Interval *upper);

void narrow_centre(const System *system, const Interval *box, double *point);

#endif
