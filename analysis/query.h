/* What a user asks of an analysis, beyond the analysis's own arguments. */
#ifndef ANALYSIS_QUERY_H
#define ANALYSIS_QUERY_H

#include "analysis/equilibria.h"
#include "core/table.h"

enum { SELECT_INTERIOR = 0, SELECT_ALL = -1, MODES_AS_NEEDED = -1 };

typedef struct {
    System *system;
    int digits;
    int selection;    /* an equilibrium's number, SELECT_INTERIOR or SELECT_ALL */
    int highest_mode; /* to cover where no bound on the modes exists, or MODES_AS_NEEDED */
} Query;

/* The selected equilibria of a system with no free parameter. False after recording an error. */
bool query_equilibria(const Query *query, EquilibriumList *selected);

/* Records that the user asked for a number above the `count` that exist; returns false. */
bool query_fail_number(Context *context, int number, int count);

bool query_selects(const Query *query, int number, bool on_boundary);

/* Adds a column for each of the model's variables. */
void query_add_variable_columns(const Query *query, Table *table);

/* The digits to print of a point on a curve, which is computed in double precision. */
int query_curve_digits(const Query *query);

/* Cells for a result whose digits could not be confirmed: it keeps few, and is undecided. */
void query_unconfirmed(const Query *query, const char *what, const double *values, int count,
                       Cell *cells);

#endif
