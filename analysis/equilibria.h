/* All equilibria within the bounds, with no starting guess. */
#ifndef ANALYSIS_EQUILIBRIA_H
#define ANALYSIS_EQUILIBRIA_H

#include "analysis/precise.h"

typedef struct {
    Face *face;
    double *point;    /* correctly rounded */
    double *start;    /* from where Newton's method reaches it */
    bool degenerate;  /* multiple, or too near another for doubles */
    bool on_boundary; /* of the bounds */
    int number;       /* from 1, in rising order of the first variable, then the next */
} Equilibrium;

typedef struct {
    Equilibrium *equilibria;
    int count;
    /* What keeps the list from being the whole truth; NULL or false where nothing does. */
    bool incomplete;         /* the work limit was reached */
    bool incomplete_inside;  /* already in the interior, which is searched first */
    const double *continuum; /* a point on a line or surface of equilibria */
    bool continuum_inside;   /* that point is interior */
    const double *undefined; /* a point that would be one, if the formulas had a value there */
    const double *near_miss; /* a point that doubles take for one, and MPFR does not */
} EquilibriumList;

/* `parameters` holds the values of the system's free parameters. In an incomplete list the interior
   ones come first, so that their numbers do not depend on how far the search got. */
EquilibriumList equilibria_find(System *system, const double *parameters, bool interior_only);

/* The same numbers as the search for all gives. If only the interior ones are wanted, a boundary
   that cannot be listed whole is not searched. */
EquilibriumList equilibria_find_numbered(System *system, const double *parameters,
                                         bool interior_wanted);

/* Tells the user what keeps the list from being the whole truth. */
void equilibria_report(const System *system, const EquilibriumList *list, bool interior_only);

/* The equilibrium with at least `bits` right bits, or NULL. */
Precise *equilibrium_precise(Arena *arena, const Equilibrium *equilibrium, mpfr_prec_t bits);

#endif
