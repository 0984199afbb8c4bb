/* Shared by the parts of the expression parser: the grammar (parser.c), names (names.c), what
   follows a name (operands.c), and the explanation of mistakes (mistakes.c). */
#ifndef MODELS_PARSER_H
#define MODELS_PARSER_H

#include "models/lexer.h"
#include "models/model.h"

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
const char *parser_spelling(const Parser *parser, Token token); /* of a name, in ASCII */
Token parser_peek(const Parser *parser, Token after);
Token parser_advance(Parser *parser);
Node parser_sum(Parser *parser);

/* The parser's formula, from its first token to its last. */
Node parser_whole(Parser parser);

/* Counts work against the limits on the size of a model. */
bool parser_spend(const Parser *parser, long work);

/* An exponent, after `^`. */
Node parser_signed(Parser *parser);

/* Takes the ')' that matches `open`. */
bool parser_close(Parser *parser, Token open);

/* Parses a function's formula, unless that is done. */
bool parser_define(Context *context, Model *model, Function *function, int depth);

/* A name, with its arguments if it has any. */
Node parser_name(Parser *parser);

typedef enum {
    NAME_UNKNOWN,
    NAME_VALUE,    /* takes no brackets */
    NAME_STATE,    /* may take a time */
    NAME_FUNCTION, /* takes arguments */
} NameKind;

NameKind parser_name_kind(const Parser *parser, const char *name);

/* The model's own names, then the built-in ones. */
const char **parser_known_names(const Parser *parser, int *count);

/* These give a variable's index or -1: for u, and for Δu. */
int parser_variable(const Parser *parser, const char *name);
int parser_laplacian(const Parser *parser, const char *name);

/* The position of a name among the arguments of the function being defined, or -1. */
int parser_argument(const Parser *parser, const char *name);

/* Reads "(a, b, ...)" with `wanted` entries. */
bool parser_arguments(Parser *parser, Token name, int wanted, Node *arguments);

/* Whether this bracket starts "(t" or "(x, t". */
bool parser_opens_time(const Parser *parser, Token open);

/* The delay in an optional "(t - DELAY)" after `name`. */
Node parser_delay(Parser *parser, Token name);

/* What follows lap, eq or total; and Δ or ∇², which need no brackets. */
Node parser_operator(Parser *parser, Token name, Op op);
Node parser_delta(Parser *parser, Token name);

/* These explain a token that cannot stand where it does. */
Node parser_fail_after_term(const Parser *parser);
Node parser_fail_before_term(const Parser *parser, Token token);
Node parser_fail_unknown(const Parser *parser, Token name);
Node parser_fail_decimal_comma(const Parser *parser, Token comma);

/* The mended line (see mend.h): with a token replaced, or with every missing `*` put in whose
   meaning is sure. */
const char *parser_mend(const Parser *parser, Token token, const char *replacement);
const char *parser_mend_products(const Parser *parser);

#endif
