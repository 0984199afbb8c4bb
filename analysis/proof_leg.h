/* A leg: an equilibrium followed with proof from a seed, as the parameter rises or as it falls, to
   the end of the range, a fold, or a bound. It is a chain of stretches, on each of which the
   coordinates of a locus are smooth functions of one of them, s. */
#ifndef ANALYSIS_PROOF_LEG_H
#define ANALYSIS_PROOF_LEG_H

#include "analysis/proof_locus.h"
#include "analysis/proof_spectrum.h"
#include "roots/ball_crossings.h"

typedef struct {
    BallPath path;
    const struct Leg *leg;
    int held;        /* the coordinate s */
    int direction;   /* 1 if s rises along the leg */
    Interval core;   /* of s */
    arb_ptr anchor;  /* where the stretch before it ended */
    arb_ptr region;  /* for each of its s it holds one zero of the locus, and that is the leg's */
    arb_ptr tangent; /* on the region */
    arb_ptr end;     /* the s at which the leg ends, or NULL */
} LegStretch;

typedef struct Leg {
    const Spectrum *spectrum;
    const BallLocus *locus;
    int sense; /* 1 if the parameter rises */
    /* The readings are a point, the spectrum's numbers, then the margins: functions that are
       positive until the leg ends, and last the delays. */
    int numbers_at, margins_at, delays_at, reading_count;
    bool may_fold;
    BallEvaluator readings; /* from coordinates and a tangent: the readings, their rates, guards */
    LegStretch *stretches;
    int stretch_count;
    arb_ptr last;  /* the parameter at the end, or as far as the leg was followed */
    bool finished; /* `last` is the end */
} Leg;

/* `seed` holds the coordinates of a zero of the locus. With `may_fold`, a fold ends the leg. */
Leg *leg_follow(const Spectrum *spectrum, const BallLocus *locus, arb_srcptr seed, int sense,
                bool may_fold);

/* result = base + tangent * offset, where the offset takes the held coordinate to s. */
void stretch_extend(const LegStretch *stretch, arb_ptr result, arb_srcptr base, arb_srcptr tangent,
                    arb_srcptr s, arb_ptr offset, slong bits);

/* The coordinates at the middle of s. `spare` has room for two balls. */
bool stretch_solve(const LegStretch *stretch, arb_srcptr s, arb_ptr point, arb_ptr spare,
                   slong bits);

/* The readings at the middle of the ball s, then their values and their derivatives by s on the
   whole of it. NULL on failure. */
arb_ptr stretch_read(Arena *arena, const LegStretch *stretch, arb_srcptr s, slong bits);

/* Whether s lies surely beyond the end of the leg (1), surely before it (-1), or neither. */
int stretch_side(const LegStretch *stretch, arb_srcptr s);

/* The readings at some place of the leg whose parameter lies inside the interval, or NULL. */
arb_ptr leg_read_within(Arena *arena, const Leg *leg, Interval parameters);

#endif
