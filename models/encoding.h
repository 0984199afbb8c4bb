/* From the bytes of a file, as any editor saves it, to one form of text. */
#ifndef MODELS_ENCODING_H
#define MODELS_ENCODING_H

#include "core/context.h"

/* UTF-8 with no byte-order mark, "\n" after each line, and ordinary spaces. A "\n" stands before
   the first character too, so a search back for the start of a line always ends. NULL with an
   error if the bytes are not text. */
char *encoding_normalise(Context *context, const char *file, const char *bytes, size_t length);

/* Whether this is white space other than a tab or a line break, such as a no-break space. */
bool encoding_is_space(uint32_t character);

/* Whether a line of text may hold this: a tab, or any character that is no control. */
bool encoding_is_printable(uint32_t character);

#endif
