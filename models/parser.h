/* Shared by the two halves of the expression parser: grammar (expression.c), names (names.c). */
#ifndef MODELS_PARSER_H
#define MODELS_PARSER_H

#include "models/expression.h"
#include "models/lexer.h"

typedef struct {
    Context *context;
    Model *model;
    const Item *formula;
    const Function *function; /* the one being defined, or NULL */
    Scope scope;
    Token token; /* the next one */
    int depth;
    bool reading_time; /* inside the brackets of u(...) */
} Parser;

/* The functions that return a Node return NODE_NONE after recording an error. */

Node parser_fail(const Parser *parser, Token at, const char *format, ...) PRINTF_LIKE(3);
const char *parser_text(const Parser *parser, Token token);
Token parser_advance(Parser *parser);
Node parser_sum(Parser *parser);

/* Takes the ')' that matches `open`. */
bool parser_close(Parser *parser, Token open);

/* Parses a function's formula, unless that is done. */
bool parser_define(Context *context, Model *model, Function *function, int depth);

/* A name, with its arguments if it has any. */
Node parser_name(Parser *parser);

#endif
