/* What a person can check about a verdict. */
#ifndef CLI_EVIDENCE_H
#define CLI_EVIDENCE_H

#include "cli/matching.h"
#include "cli/runner.h"

/* "1.652211", or "(1.9764, 0.8124)": the claim's columns in one row. Each number keeps three digits
   more than the tuple prints; with a negative `tuple`, seven. */
const char *evidence_values(Arena *arena, const Selection *selection, int tuple, int row);

/* "equilibrium 3, mode 0": what tells the row from others; may be "". */
const char *evidence_row(Arena *arena, const Selection *selection, int row);

/* For a tuple that differs from its row (or NO_ROW): the nearest true value, the rightmost root at
   a supposed Hopf value, and each common slip that would give what is printed. */
const char *evidence_against(Runner *runner, const Answer *answer, const Selection *selection,
                             int tuple, int row);

#endif
