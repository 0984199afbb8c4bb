/* Printed digits that are right: a result is computed at rising precision until it stands still. */
#ifndef CORE_DIGITS_H
#define CORE_DIGITS_H

#include "core/mp.h"
#include "core/table.h"

/* Embed as the first member of a struct that holds the data. `run` starts afresh at each call,
   fills `results` (which have `bits` bits), and says whether it converged. */
typedef struct Computation {
    bool (*run)(struct Computation *self, Arena *scratch, mpfr_prec_t bits, mpfr_ptr results);
    int count;
} Computation;

/* Makes a result 0 if it is too small beside `scale` to mean anything at its precision. Every
   result of an iteration needs this: two runs that end on the same step leave the same tiny error
   where the true value is 0, and would seem to confirm it. */
void digits_drop_noise(mpfr_ptr result, double scale);

/* Fills one decimal cell for each result, rounded to `digits` significant digits. A result that
   keeps shrinking with the precision is 0, and a short exact decimal loses its trailing zeros. A
   NaN gives an empty cell. Each cell's `value` is the unrounded result. False if the results do not
   settle. */
bool digits_confirm(Arena *arena, Computation *computation, int digits, Cell *cells);

#endif
