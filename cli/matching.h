/* Pairs the values that a claim prints with rows of its command's table. */
#ifndef CLI_MATCHING_H
#define CLI_MATCHING_H

#include "models/claims.h"

enum { NO_ROW = -1 };

/* The part of a table that a claim speaks of. A *tuple* is an index into the claim's values. */
typedef struct {
    const Claim *claim;
    const Table *table;
    int *columns; /* one for each of the claim's */
    int *rows;    /* those that its filters keep */
    int row_count;
    double *scales; /* the size of the numbers in each column */
} Selection;

/* False after recording an error, at the place of the column that the table lacks. */
bool selection_new(Context *context, const Claim *claim, const Table *table, Selection *selection);

/* Value number `column` of a tuple, and the cell of a row that it speaks of. */
Printed selection_printed(const Selection *selection, int tuple, int column);
Cell selection_cell(const Selection *selection, int row, int column);

/* The worst fit of the tuple's values. */
Fit selection_fit(const Selection *selection, int tuple, int row);

/* The kept row that fits best, or with `worst` the one that fits worst; NO_ROW if none is kept. */
int selection_extreme(const Selection *selection, int tuple, bool worst);

/* Gives each tuple a row of its own, or NO_ROW if they run out, so that the fewest differ, then
   the fewest are off in the last digit, then the distances are least. */
int *selection_match(Arena *arena, const Selection *selection);

#endif
