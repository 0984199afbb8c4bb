/* The expression language: from text to a node on the model's tape. */
#ifndef MODELS_EXPRESSION_H
#define MODELS_EXPRESSION_H

#include "models/model.h"

/* NODE_NONE after recording an error. */
Node expression_parse(Context *context, Model *model, const Item *formula, Scope scope);

/* Parses a function's formula, unless that is done. */
bool expression_define(Context *context, Model *model, Function *function);

#endif
