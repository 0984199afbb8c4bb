/* A caller's model is kept as text. Commands add to a Model's tape as they run, so each run reads
   one of its own, and threads can share the text. */
#ifndef LIBRARY_MODEL_H
#define LIBRARY_MODEL_H

#include "core/context.h"
#include "include/hopflab.h"

struct hl_model {
    Context *context; /* holds what follows, and the error */
    const char *name; /* for messages */
    const char *text;
    const char **settings; /* "NAME=FORMULA", in the order in which they apply */
    int setting_count;
};

#endif
