/* What a Hopf table says of the normal form, and of the cycle that it predicts. */
#ifndef ANALYSIS_NORMAL_FORM_COLUMNS_H
#define ANALYSIS_NORMAL_FORM_COLUMNS_H

#include "analysis/normal_form.h"
#include "core/table.h"

/* The numbers, in order. Those from FORM_MU2 on are the *law* of the cycle: they exist only if
   neither Re c1 nor Re speed is 0. One amplitude for each variable ends the list. */
typedef enum {
    FORM_L1,
    FORM_C1_RE,
    FORM_C1_IM,
    FORM_SPEED_RE,
    FORM_SPEED_IM,
    FORM_MU2,
    FORM_BETA2,
    FORM_T2,
    FORM_PERIOD_SLOPE,
    FORM_AMPLITUDES,
} FormNumber;

/* Fills the first `count` numbers: 1, FORM_MU2 or all. They are NaN unless the form was found. */
void normal_form_numbers(Arena *scratch, const NormalForm *form, int count, mpfr_srcptr omega,
                         mpfr_ptr numbers);

/* "supercritical", "subcritical" or "degenerate" */
const char *normal_form_criticality(double l1);

/* l1, criticality; if `detailed`, then the other numbers and `side`. */
void normal_form_add_columns(const System *system, bool detailed, Table *table);
void normal_form_fill_cells(const System *system, bool detailed, const Cell *numbers, Cell *cells);

/* Tells the user why the Hopf point of the mode at this parameter value has no l1. */
void normal_form_explain(const System *system, FormOutcome outcome, double parameter, int mode);

#endif
