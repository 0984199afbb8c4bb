/* A YAML file as a tree of text that remembers where each piece stood. */
#ifndef MODELS_DOCUMENT_H
#define MODELS_DOCUMENT_H

#include "models/item.h"

/* The contents of a file, or NULL with an error. */
const char *document_read_file(Context *context, const char *path, size_t *length);

/* The top of the tree, or NULL with an error. `file` is the name for messages. */
const Item *document_parse(Context *context, const char *file, const char *text, size_t length);

#endif
