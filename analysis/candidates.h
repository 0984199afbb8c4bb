/* The part of the search for equilibria that runs in doubles: boxes that could not be excluded. */
#ifndef ANALYSIS_CANDIDATES_H
#define ANALYSIS_CANDIDATES_H

#include "analysis/narrow.h"

typedef struct {
    Interval *box;
    bool regular;
} Candidate;

typedef struct {
    Candidate *candidates;
    int count;
    bool incomplete;
    double *continuum; /* a point on a line or surface of equilibria, or NULL */
} CandidateList;

/* Searches a box on a face, spending from *work. When that runs out, Newton's method from many
   starts adds what it finds. */
CandidateList candidates_find(Arena *arena, Face *face, const Interval *box, long *work);

#endif
