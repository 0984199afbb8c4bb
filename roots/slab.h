/* A pencil that changes along a path, and its enclosure over a stretch of that path. */
#ifndef ROOTS_SLAB_H
#define ROOTS_SLAB_H

#include "core/interval.h"
#include "roots/pencil.h"
#include "roots/quasi_polynomial.h"

/* A place on the path is s = segment + fraction, with the fraction in [0, 1]. Each segment is short
   enough for the entries to be nearly cubic on it. Embed as the first member of a struct. */
typedef struct PencilPath {
    PencilShape shape;
    const QuasiShape *expanded; /* NULL if the determinant is not multiplied out */
    int segment_count;
    /* Gives the entries and, unless NULL, their derivatives by s and their rounding errors. With
       derivatives, each array goes on with the numbers of the expanded determinant. */
    bool (*sample)(struct PencilPath *self, int segment, double fraction, double *entries,
                   double *rates, double *errors);
} PencilPath;

typedef struct {
    double *entries, *rates;
} PathSample;

/* Over `range`, entry = middle.entries + (s - centre) middle.rates, to within `remainder`. */
typedef struct Slab {
    int segment, depth;
    Interval range; /* of the fraction */
    PathSample low, middle, high;
    double *remainder;
    double *spread;       /* of each entry about its middle value */
    const double *errors; /* rounding */
    struct Slab *halves[2];
} Slab;

/* The remainder is estimated from values and slopes at three points, times `caution`. These return
   NULL if the path cannot be sampled. Halves are made once and kept. */
Slab *slab_of_segment(Arena *arena, PencilPath *path, int segment, double caution);
Slab *slab_half(Arena *arena, PencilPath *path, Slab *slab, int which, double caution);

typedef struct {
    PencilShape shape;
    const QuasiShape *expanded;
    QuasiEnclosure coefficients;
    const Slab *collapsed; /* the slab that they belong to */
    double weight;
    PencilWork *work;
    double complex *by_lambda, *by_path; /* derivatives of Delta */
    double *rest_by_lambda, *rest_by_path, *sizes, *from_lambda, *from_path;
} Exclusion;

typedef struct {
    bool excluded;
    bool coarse;               /* a delayed term turns too far in the box to be followed */
    double by_lambda, by_path; /* how much of the doubt comes from each; about 1 is too much */
} Doubt;

Exclusion exclusion_new(Arena *arena, const PencilPath *path, double weight);

/* The quick test, where the determinant is multiplied out: see quasi_excludes_zero. */
bool exclusion_by_expansion(Exclusion *exclusion, const Slab *slab, Segment segment);

/* How far -lambda tau can move over a box; `at` is the delay's place among the entries. */
double slab_swing(const Slab *slab, int at, double complex centre, double radius);

/* Leaves Delta(centre)^-1 in the work space, and Delta's derivatives and remainders over the box in
   the exclusion, all without the term of delay `apart` (0 for none). False if it is singular. */
bool exclusion_expand(const Exclusion *exclusion, const Slab *slab, double complex centre,
                      double radius, int apart);

/* Whether no root lies within `radius` of `centre` anywhere on the slab; for a centre on the
   imaginary axis and `on_axis`, none on that stretch of the axis. The test is that
   |(Delta - Delta(centre)) Delta(centre)^-1| has spectral radius below 1. */
Doubt exclusion_test(const Exclusion *exclusion, const Slab *slab, double complex centre,
                     double radius, bool on_axis);

#endif
