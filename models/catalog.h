/* The models built into the program: the files in models/catalog. */
#ifndef MODELS_CATALOG_H
#define MODELS_CATALOG_H

#include "core/context.h"

/* The names, in alphabetical order. */
const char **catalog_names(Arena *arena, int *count);

/* The file's text, or NULL if the catalog has no such model. */
const char *catalog_text(Arena *arena, const char *name);

#endif
