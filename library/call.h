/* What the library's functions share, between the caller's program and hopflab's code. */
#ifndef LIBRARY_CALL_H
#define LIBRARY_CALL_H

#include "core/context.h"

/* context_guard, apart from the caller's settings (core/surroundings.h). */
Status call_guard(Context *context, Job *job);

/* The shortest decimal that reads back as the value. If that is not finite, records an error about
   `what`. */
const char *call_decimal(Context *context, const char *what, double value);

#endif
