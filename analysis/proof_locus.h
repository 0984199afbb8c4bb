/* A locus: the equilibrium equations as a square system in chosen coordinates, of which the free
   parameter, if there is one, is the last. Each of its zeros at which the model is defined is an
   equilibrium. */
#ifndef ANALYSIS_PROOF_LOCUS_H
#define ANALYSIS_PROOF_LOCUS_H

#include "analysis/proof.h"

enum { NONE_HELD = -1 };

typedef struct {
    Proof *proof;
    Face *face;
    int size, equation_count;
    int inputs[MOST_INPUTS];   /* for each coordinate: the input that it stands for */
    Node symbols[MOST_INPUTS]; /* and that input's symbol */
    Node values[MOST_INPUTS];  /* for each input: its expression in the coordinates */
    Node equations[LIMIT_VARIABLES];
    VariableSet scaled; /* these variables are their coordinate times variable `lead` */
    int lead;
    BallEvaluator jacobian; /* the equations, then their rows of derivatives */
    /* Equations that vanish with the leading variable but show no such factor, as 1 - exp(-u) does,
       are divided by it as they are evaluated. `slopes` gives their derivatives by it, laid out
       like `jacobian`, and then their values. */
    VariableSet divided;
    BallEvaluator slopes;
} BallLocus;

/* Variables that the guess puts at 0, on a bound or at a short decimal are fixed there, if that
   settles as many equations exactly. Those in `fading` tend to 0 together, no slower than variable
   `lead`: dividing them by it keeps the system regular there. NULL if no square system is found. */
BallLocus *ball_locus_new(Proof *proof, const double *guess, VariableSet fading, int lead,
                          slong bits);

/* What a rewriting keeps. The last two drop a power of the leading variable, which is positive
   until it fades; the last simplifies nothing, so that 0 * (1/0) stays undefined. */
typedef enum { KEEP_VALUES, KEEP_ZEROS, KEEP_DOMAIN } Keeping;

/* Rewrites expressions of a point in the coordinates. */
void ball_locus_rewrite(const BallLocus *locus, Node *nodes, int count, Keeping keeping);

/* From a point to its coordinates, and back. */
void ball_locus_coordinates(const BallLocus *locus, arb_srcptr point, arb_ptr coordinates,
                            slong bits);
bool ball_locus_point(const BallLocus *locus, arb_srcptr coordinates, arb_ptr point, slong bits);

/* Encloses the zero near the coordinates, for each value of the held one. */
bool ball_locus_solve(const BallLocus *locus, int held, arb_ptr coordinates, slong bits);

/* The derivatives of the coordinates by the held one, over a box. True only if the box holds at
   most one zero for each held value. */
bool ball_locus_tangent(const BallLocus *locus, int held, arb_srcptr box, arb_ptr tangent,
                        slong bits);

/* The determinant of the derivatives by all coordinates but the last, which is 0 at a fold.
   NODE_NONE if the system is too large. */
Node ball_locus_determinant(const BallLocus *locus);

/* An equilibrium of a system with no free parameter. */
typedef struct {
    const BallLocus *locus;
    arb_ptr point;
    bool on_boundary;
} ProvedEquilibrium;

/* Proves that one lies near the guess, within the bounds, and alone in its enclosure. */
bool proof_enclose_equilibrium(Proof *proof, const double *guess, slong bits,
                               ProvedEquilibrium *equilibrium);

#endif
