/* Parts that are loaded on demand, because what they need is slow to load or optional. A plug-in
   has its own copy of the code that it calls, so it serves the program and the library alike. */
#ifndef CORE_PLUGIN_H
#define CORE_PLUGIN_H

#include "core/context.h"

/* The constant named `symbol` in hopflab-NAME.so, which stays loaded. NULL after recording an
   error that starts with `purpose`, such as "--certify". */
const void *plugin_load(Context *context, const char *name, const char *symbol,
                        const char *purpose);

#endif
