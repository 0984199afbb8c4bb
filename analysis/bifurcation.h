/* A crossing of the ledger as it is printed. */
#ifndef ANALYSIS_BIFURCATION_H
#define ANALYSIS_BIFURCATION_H

#include "analysis/ledger.h"
#include "analysis/normal_form_columns.h"

typedef struct {
    double at; /* s on the arc */
    int mode, multiplicity;
    int direction; /* 1 if the roots move right as the parameter rises, else -1 */
    int jump;      /* in the number of unstable roots; 0 at an end of the range */
    bool is_hopf;
    Cell parameter, omega, period;
    Cell *variables;
    Cell *form; /* by FormNumber; empty unless wanted */
} Bifurcation;

typedef struct {
    Bifurcation *bifurcations; /* in rising order of the parameter */
    int count;
} BifurcationList;

typedef enum {
    WANT_HOPF = 1,
    WANT_STEADY = 2,
    WANT_BOTH = 3,
    WANT_L1 = 4 | WANT_HOPF,
    WANT_NORMAL_FORM = 8 | WANT_L1,
} Wanted;

/* Empty cells for the parameter, the variables, omega, the period and the whole normal form. */
Cell *bifurcation_cells_new(Arena *arena, const System *system);

/* Appends the entry with those cells, at its final place `at`. */
void bifurcation_append(const System *system, Entry entry, double at, Cell *cells,
                        BifurcationList *list);

#endif
