/* The equilibrium equations on a face: some variables are 0, and the equations are divided by
   those known to be positive. So u (1 - u) = 0 becomes two regular problems, u = 0 and 1 - u = 0,
   and a branch passes smoothly through the place where a species dies out. */
#ifndef ANALYSIS_FACE_H
#define ANALYSIS_FACE_H

#include "analysis/system.h"

#include <stdint.h>

typedef uint64_t VariableSet;

static inline VariableSet variable_bit(int variable) {
    return (VariableSet)1 << variable;
}

/* All programs take a whole point. */
typedef enum {
    FACE_EQUATIONS,
    FACE_CONSTRAINTS,     /* the equations and some of their consequences */
    FACE_JACOBIAN,        /* the equations, then their rows of derivatives by the columns */
    FACE_PENCIL,          /* its entries */
    FACE_PENCIL_RATES,    /* takes a direction after the point; the entries, then their rates */
    FACE_PENCIL_SLOPES,   /* the entries, then their derivatives by each column in turn */
    FACE_EXPANSION,       /* the numbers of the system's expansion */
    FACE_EXPANSION_RATES, /* as for the pencil */
    FACE_COUPLING,        /* the numbers of the system's coupling */
    FACE_COUPLING_RATES,
    FACE_PROGRAM_COUNT
} FaceProgram;

typedef struct Face {
    System *system;
    VariableSet zero, positive;
    Node *equations; /* those that do not vanish on the face; there may be more than unknowns */
    int equation_count;
    int *columns; /* inputs: the unknowns, then the free parameters */
    int unknown_count, column_count;
    Evaluator evaluators[FACE_PROGRAM_COUNT];
    IntervalEvaluator enclosers[FACE_PROGRAM_COUNT];
    const struct NonlinearTerms *terms[2]; /* see normal_form_terms.h */
} Face;

/* Faces and their programs are made once, when first asked for. */
Face *face_get(System *system, VariableSet zero, VariableSet positive);
const Evaluator *face_evaluator(Face *face, FaceProgram which);
const IntervalEvaluator *face_encloser(Face *face, FaceProgram which);

/* The face's singular equilibria, for a search by exclusion: the determinant of the Jacobian is a
   further equation, and the first free parameter a further unknown. NULL if it is too large. */
Face *face_of_singular(const Face *face);

/* The face on which exactly the point's zeros are 0. */
Face *face_of_point(System *system, const double *point);

/* Sets the face's variables to 0 in the expressions. */
void face_restrict(const Face *face, Node *nodes, int count);

/* A program from a point to these expressions, restricted to the face. */
const Program *face_compile(const Face *face, const Node *nodes, int count);

/* The pencil's entries at an equilibrium, and unless NULL their rounding errors. False if one is
   not finite. */
bool face_pencil(Face *face, const double *point, double *entries, double *errors);

/* How far rounding may have moved each output of a program at the point. */
void face_errors(Face *face, FaceProgram which, const double *point, double *errors);

#endif
