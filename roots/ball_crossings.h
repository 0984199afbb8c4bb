/* Every root on the imaginary axis along a path, in all modes and at all frequencies, with proof.
   The plane of s and omega is cut into boxes; each holds no zero of F, or one that is enclosed. */
#ifndef ROOTS_BALL_CROSSINGS_H
#define ROOTS_BALL_CROSSINGS_H

#include "roots/ball_quasi.h"

/* Embed as the first member of a struct. `enclose` gives the numbers of F at the middle of the ball
   s, then their values and their derivatives by s on the whole of it, one array after the other. */
typedef struct BallPath {
    const QuasiShape *shape;
    int zero_roots; /* of F for every s; they do not count */
    bool (*enclose)(struct BallPath *self, arb_srcptr s, arb_ptr numbers, slong bits);
} BallPath;

/* A simple root i omega, alone in its enclosure; omega is exactly 0 for a real root. */
typedef struct {
    int mode;
    arb_ptr s, omega;
    acb_ptr speed; /* d lambda / ds; only for a pair */
} BallCrossing;

typedef enum { DOUBT_DEGENERATE, DOUBT_SINGULAR, DOUBT_MODES, DOUBT_WORK } DoubtCause;

typedef struct {
    Interval s;
    DoubtCause cause;
    int mode; /* these two for DOUBT_DEGENERATE */
    double omega;
} BallDoubt;

typedef struct {
    Arena *arena;
    slong bits, fine_bits; /* for the boxes; for the crossings */
    bool real_roots_too;
    int highest_mode; /* at which a bound on the modes is sought */
    long work;        /* boxes left */
    /* The results: */
    BallCrossing *crossings;
    BallDoubt *doubts;
    int crossing_count, doubt_count;
    int modes; /* none from this one on has a root on the axis */
} CrossingProof;

/* Appends the crossings on the stretch, and the parts of it that stay in doubt. A crossing that
   falls on a cut may be listed twice. */
void ball_crossings_find(CrossingProof *proof, BallPath *path, Interval stretch);

#endif
