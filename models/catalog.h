/* The models built into the program: the files in models/catalog, and the claims files in
   models/papers. */
#ifndef MODELS_CATALOG_H
#define MODELS_CATALOG_H

#include "models/model_read.h"

/* Reads the file at this path or, if there is none, the catalog's model of this name. NULL after
   recording an error. */
Model *model_load(Context *context, const char *path_or_name);

/* The names, in alphabetical order. */
const char **catalog_names(Arena *arena, int *count);

/* The file's text, or NULL if the catalog has no such model. */
const char *catalog_text(Arena *arena, const char *name);

/* The bytes of the file at this path or, if there is none, of the catalog's model of this name.
   NULL after recording an error. */
const char *catalog_read(Context *context, const char *path_or_name, size_t *length);

/* The names and texts of the papers. */
const char **catalog_paper_names(Arena *arena, int *count);
const char *catalog_paper_text(Arena *arena, const char *name);

#endif
