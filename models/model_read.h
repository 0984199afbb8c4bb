/* From text to a model. These return NULL or false after recording an error. */
#ifndef MODELS_MODEL_READ_H
#define MODELS_MODEL_READ_H

#include "models/model.h"

/* `file` is the name for messages. */
Model *model_parse(Context *context, const char *file, const char *text, size_t length);

/* Gives a parameter a new value; those defined from it follow. */
bool model_set(Context *context, Model *model, const char *name, const Item *formula);

#endif
