/* The mended line that ends an error message. Each function that returns one gives
   "\n    write: LINE", or "" where it has no line to offer. A pointer into a file is into the text
   from encoding_normalise. */
#ifndef MODELS_MEND_H
#define MODELS_MEND_H

#include "models/item.h"

#define MEND_DECIMAL_COMMA "decimals take a point, as in 0.5, and thousands no separator"

enum { LONGEST_MENDED = 400 };

/* The item's line with another text for the item; the text alone if it has no one line. */
const char *mend_line_of(Arena *arena, const Item *item, const char *text);

/* For an item that reads "r = 1" or "r:1". */
const char *mend_entry(Arena *arena, const Item *item);

/* Whether `at` is a comma between two digits, in a text that begins at or before `start`. */
bool mend_is_decimal_comma(const char *start, const char *at);

/* Whether such a comma may be that of 10,000, so that a point in its place could change the value.
 */
bool mend_may_part_thousands(const char *start, const char *comma);

/* The cause and the cure of a YAML syntax error at `at`, or NULL if it is none of the usual ones.
 */
const char *mend_explain_syntax(Arena *arena, const char *at);

/* The same for an unquoted item inside {...} or [...] that a comma has cut short. */
const char *mend_explain_comma(Arena *arena, const Item *item, bool in_map);

/* Turns "u: [1 - u]*u", which YAML takes for a broken list, into "u: (1 - u)*u", in place. */
void mend_leading_brackets(char *text);

#endif
