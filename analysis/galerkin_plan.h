/* The small Galerkin system in which coupled modes are searched and counted: every cosine that is
   not dominated by diffusion, and a few combinations of all higher ones, chosen to carry what the
   kernels pass between the two. Its roots are right to about six digits, and are then refined. */
#ifndef ANALYSIS_GALERKIN_PLAN_H
#define ANALYSIS_GALERKIN_PLAN_H

#include "analysis/projection.h"
#include "analysis/query.h"

/* The coupling's numbers at one equilibrium. */
typedef struct {
    double *numbers, *errors;
    double parameter;
} CouplingSample;

/* False if a number is not finite. */
bool coupling_sample(Arena *arena, Face *face, const double *point, CouplingSample *sample);

typedef struct {
    const CouplingSample *samples; /* in rising order of the parameter */
    int count;
    double gamma;  /* no root left of this matters */
    int fewest;    /* modes to take in any case */
    int most;      /* modes to take even if more matter */
    bool exacting; /* about twice the digits, from a larger system */
} GalerkinNeed;

typedef struct {
    int last;         /* the cosines 1 to `last` are kept */
    bool unbounded;   /* no bound on the modes exists */
    int level;        /* from which its functions are drawn */
    int stride;       /* of the families */
    int family_count; /* their first modes are 1 to this */
    Projection small; /* with no kernels filled in */
    double *mixing;   /* [function of `small`][function of the level] */
} GalerkinPlan;

/* False after recording why there is none. */
bool galerkin_plan(Arena *arena, const Query *query, GalerkinNeed need, GalerkinPlan *plan);

/* The small system at one value of the parameter. False after recording an error. */
bool galerkin_project(Arena *arena, const System *system, const GalerkinPlan *plan,
                      double parameter, Projection *projection);

#endif
