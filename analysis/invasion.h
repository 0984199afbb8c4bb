/* The next-generation matrix F V^-1 at an equilibrium without the invaders. F holds the derivatives
   of the births, V = F - J the other transitions, both with all delays summed. */
#ifndef ANALYSIS_INVASION_H
#define ANALYSIS_INVASION_H

#include "analysis/linearisation.h"

typedef struct {
    Face *face;
    VariableSet invaders; /* among the states, age classes included */
    int count;            /* of the model's own variables among them */
    Evaluator matrices;   /* gives F, then V */
} Invasion;

/* Records an error if the model names no births. */
bool invasion_require_births(const System *system);

/* The invaders are the variables with `births`, or else those with `ages`, and every stage that
   they pass through on the way to further births. False if one is present on the face, or if
   those with ages only follow another invader, as the recovered follow the infected. */
bool invasion_new(Face *face, Invasion *invasion);

/* For a model with `ages` and no `births`: notes what was taken for births where there is a choice,
   and records an error if nothing invades. `invader_count` is the largest count on any face. */
bool invasion_check_guess(const Query *query, int invader_count);

/* Whether the other variables, left alone, are stable in every mode. */
bool invasion_meets_stable_residents(const Query *query, const Invasion *invasion,
                                     const double *point);

/* R0, the spectral radius: infinite if the invaders do not decline without births. */
double invasion_number(const Invasion *invasion, const double *point);

/* Whether a birth term lowers its variable, or a term that is no birth makes one invader lower
   another; R0 then need not tell whether the invaders grow. */
bool invasion_has_wrong_signs(const Invasion *invasion, const double *point);

bool invasion_number_precise(const Invasion *invasion, const Precise *precise, mpfr_ptr r0);

#endif
