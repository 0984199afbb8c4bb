/* The expression language: from text to a node on the model's tape. */
#ifndef MODELS_EXPRESSION_H
#define MODELS_EXPRESSION_H

#include "models/model.h"

/* What an expression may use besides numbers, parameters and functions. */
typedef enum {
    SCOPE_CONSTANT,    /* nothing */
    SCOPE_EQUATION,    /* variables, now and delayed, lap, total and kernels */
    SCOPE_MORTALITY,   /* the same, and age */
    SCOPE_HISTORY,     /* t, x, age and eq(u) */
    SCOPE_KERNEL,      /* x and y */
    SCOPE_EQUILIBRIUM, /* as an equation, and eq(u) */
} Scope;

/* NODE_NONE after recording an error. */
Node expression_parse(Context *context, Model *model, const Item *formula, Scope scope);

/* Parses a function's formula, unless that is done. */
bool expression_define(Context *context, Model *model, Function *function);

#endif
