/* The linearised collocation equations of a cycle. Given the past they are block lower triangular,
   so one pass over the intervals solves them. That pass is the monodromy operator, and leaves of
   the periodic problem only the identity minus a compact operator. */
#ifndef CURVES_ORBIT_MARCH_H
#define CURVES_ORBIT_MARCH_H

#include "curves/orbit_algebra.h"
#include "curves/orbit_family.h"

/* One matrix, or one for each function of the class where nothing joins them within the interval.
 */
typedef struct {
    BlockSolver *parts;
    int count;
} MarchBlock;

typedef struct {
    int term, row, state, delay;
} DelayedTerm;

typedef struct {
    const OrbitSample *sample;
    ModeClass class;
    int width; /* of a profile in this class */
    int past;  /* how many nodes before node 0 the delays reach */
    /* A standing wave is marched over half its period; the rest is the mirror image of that. */
    int intervals, nodes;
    double *mirror; /* then the sign of each entry of a profile; else NULL */
    DelayedTerm *delayed;
    int delayed_count;
    double *couplings;  /* for each point, those terms' matrices times step and period */
    MarchBlock *blocks; /* for each interval */
    double *values;     /* the profile at node 0, with the past before it and the nodes after */
    double *lagged, *gathered; /* scratch */
} March;

/* With `halve`, over half the period if the symmetry allows. NULL if a block is singular, or they
   are too large. */
March *march_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                 ModeClass class, bool halve);

/* Turns so many entries of whole profiles into what they are one march later or earlier. */
void march_mirror(const March *march, int count, double *profiles);

/* Fills the nodes of one interval from the earlier ones. `forcing` holds the right-hand sides from
   node 1, or is NULL. */
void march_interval(const March *march, int interval, const double *forcing);

/* result += step * period * (the Jacobian by the states at this delay) * profile */
void march_add_delayed(const March *march, int point, int delay, const double *profile,
                       double *result);

#endif
