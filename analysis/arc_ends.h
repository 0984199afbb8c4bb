/* Places on an arc with every digit right. */
#ifndef ANALYSIS_ARC_ENDS_H
#define ANALYSIS_ARC_ENDS_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* A smooth function of the point, in MPFR. Embed as the first member of a struct. */
typedef struct ArcFunction {
    bool (*read)(struct ArcFunction *self, Precise *precise, mpfr_ptr value);
} ArcFunction;

/* These fill a cell for the parameter and, if `with_variables`, one for each variable after it. */

/* The simple zero of the function near s. `what` names it, should its digits not be confirmed. */
void arc_zero_cells(const Query *query, const Arc *arc, double s, ArcFunction *function,
                    const char *what, bool with_variables, Cell *cells);

/* End 0 or 1 of the arc. A variable that grows without bound gets an empty cell. */
void arc_end_cells(const Query *query, const Arc *arc, int which, bool with_variables, Cell *cells);

/* results = the parameter, then the first count - 1 variables */
void arc_copy_results(const Precise *precise, mpfr_ptr results, int count);

/* The cells for a place whose digits could not be confirmed, in the same order. */
void arc_unconfirmed(const Query *query, const Arc *arc, double s, const char *what, int count,
                     Cell *cells);

/* The value of a constant on the tape. */
Cell constant_cell(const Query *query, Node node);

#endif
