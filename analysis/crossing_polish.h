/* One crossing in MPFR, with its normal form. Once made, a polish changes nothing but itself, so
   several may run at once. */
#ifndef ANALYSIS_CROSSING_POLISH_H
#define ANALYSIS_CROSSING_POLISH_H

#include "analysis/bifurcation.h"
#include "core/digits.h"

typedef struct {
    Computation computation; /* the parameter, the variables, omega, the period, the form */
    const System *system;
    Entry entry;
    double at; /* s, from where Newton's method starts */
    ArcStart start;
    const NonlinearTerms *terms; /* NULL unless the normal form is wanted */
    bool detailed;
    /* Left by crossing_polish_confirm: */
    Cell *cells; /* as from bifurcation_cells_new */
    bool confirmed, law_unconfirmed;
    FormOutcome outcome;
} CrossingPolish;

CrossingPolish crossing_polish_new(const Arc *arc, Entry entry, double at, Wanted wanted);

void crossing_polish_confirm(Arena *arena, CrossingPolish *polish, int digits);

#endif
