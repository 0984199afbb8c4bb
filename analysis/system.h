/* A model made ready for analysis, with up to two parameters left free. A *point* is an array of
   the model's variables, then those parameters. */
#ifndef ANALYSIS_SYSTEM_H
#define ANALYSIS_SYSTEM_H

#include "analysis/chart.h"
#include "core/limits.h"
#include "models/dynamics.h"
#include "models/evaluate_interval.h"
#include "models/range.h"
#include "roots/pencil.h"

enum { MOST_INPUTS = LIMIT_VARIABLES + 2 };

typedef struct {
    Context *context;
    Arena *arena;
    Tape *tape;
    const Model *unbound; /* as it was given */
    const Model *model;   /* with only the free parameters left */
    const Dynamics *dynamics;
    const Range *ranges;
    int variable_count, input_count;
    Node *inputs;     /* the symbols of a point */
    Interval *domain; /* for each input: the widest that the bounds get, or the range */
    Chart *charts;    /* for each input */
    PencilShape shape;
    Node *entries; /* of the pencil at an equilibrium; with kernels, right for mode 0 alone */
    struct Coupling *coupling;   /* NULL unless kernels couple the modes */
    Node unit_sigma;             /* (pi / length)^2, the Laplacian eigenvalue of mode 1 */
    struct Expansion *expansion; /* NULL until system_expand has succeeded */
    struct Face **faces;         /* those made so far */
    int face_count;
} System;

/* NULL after recording an error. */
System *system_new(Context *context, const Model *model, const Range *ranges, int range_count);

/* Records an error if kernels couple the modes in a way whose roots are not computed. */
bool system_require_roots(const System *system);

/* Records an error unless each mode has a pencil of its own, as it has without kernels. */
bool system_require_pencil(const System *system);

/* Records an error if the user asks for a mode above 0 of a model with no domain. */
bool system_require_mode(const System *system, int mode);

/* The value that the model gives to free parameter k. */
double system_usual_value(const System *system, int k);

/* Whether the value is clearly outside the variable's bounds, whatever the free parameters. */
bool system_is_beyond_bounds(const System *system, int variable, double value);

/* Whether intervals show the node to be above 0 all over the domain. */
bool system_is_positive(const System *system, Node node);

const char *system_input_name(const System *system, int input);

/* For messages: "(u, v) = (1, 0.5)", then " at tau = 2" for the free parameters. */
const char *system_describe(const System *system, const double *point);

#endif
