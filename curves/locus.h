/* Defining systems in the plane of two parameters: the equilibrium equations of a face with one
   condition, which is a curve, or with two, which is a point. The coordinates y are the charts of
   the unknowns, of P and of Q, then log omega for each Hopf condition. */
#ifndef CURVES_LOCUS_H
#define CURVES_LOCUS_H

#include "analysis/face.h"
#include "roots/curve.h"
#include "roots/zeros.h"

enum { MOST_CONDITIONS = 2, LOCUS_DIMENSION = MOST_INPUTS + MOST_CONDITIONS };

/* A real function of the equilibrium and the parameters. Embed as the first member of a struct.
   `gradient`, by input, may be NULL. */
typedef struct Gauge {
    bool (*read)(struct Gauge *self, Face *face, const double *point, Reading *reading,
                 double *gradient);
} Gauge;

typedef enum {
    CONDITION_HOPF,     /* det Delta(i omega) = 0 */
    CONDITION_STEADY,   /* det Delta(0) = 0 */
    CONDITION_CROSSING, /* the same in mode 0, where two sheets of equilibria cross */
    CONDITION_PINNED,   /* a variable keeps its value, which stands for 0 or infinity */
    CONDITION_GAUGE,    /* a gauge reads 0 */
} ConditionKind;

typedef struct {
    ConditionKind kind;
    int mode, multiplicity; /* of the root */
    double omega;           /* a first guess */
    int variable;           /* the pinned one */
    Gauge *gauge;
} Condition;

/* From a register of FACE_PENCIL_SLOPES to a place in the outputs of a locus. */
typedef struct {
    int from, to;
} PencilSlope;

typedef struct {
    CurveSystem system;
    Face *face;
    Condition conditions[MOST_CONDITIONS];
    int condition_count;
    int p;                          /* the coordinate of P; that of Q follows */
    int coordinate_of[MOST_INPUTS]; /* by input; -1 on the face. Symmetric variables share one */
    int input_of[MOST_INPUTS];      /* by coordinate, up to that of Q */
    int frequency_of[MOST_CONDITIONS];
    Chart charts[LOCUS_DIMENSION];
    int rows[LIMIT_VARIABLES], row_count; /* the face's equations in use */
    double pin;
    double real_part;         /* of the root; 0 unless the caller wants another level */
    double complex by_lambda; /* left by an evaluation: the last condition's derivative */
    double *outputs, *entries;
    PencilSlope *slopes;
    int slope_count;
    PencilWork *work;
    struct Junction *junction;
} Locus;

/* `seed` is a point near the locus; `y` gets its coordinates. */
Locus *locus_new(Arena *arena, Face *face, const Condition *conditions, int count,
                 const double *seed, double *y);

/* `omega` is that of the first condition, and is ignored if that has none. */
void locus_coordinates(const Locus *locus, const double *point, double omega, double *y);
void locus_point(const Locus *locus, const double *y, double *point);

/* 0 for a condition without a frequency. */
double locus_omega(const Locus *locus, const double *y, int condition);

/* Newton's method for a locus of two conditions. */
bool locus_solve(Locus *locus, double *y);

/* Whether the equilibrium equations have too low a rank at y, as where two sheets cross. */
bool locus_is_singular(Locus *locus, const double *y);

/* The change in y, at right angles to the tangent in the plane, that adds 1 to the root's real
   part, to first order. */
bool locus_move_rightward(Locus *locus, const double *y, const double *tangent, double *move);

/* On a curve of roots: 1 if they are unstable to the left of the tangent, in the plane of (P, Q),
   -1 if to the right, and 0 if that cannot be told. */
int locus_unstable_side(Locus *locus, const double *y, const double *tangent);

#endif
