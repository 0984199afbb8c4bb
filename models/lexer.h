/* Cuts a formula into tokens. */
#ifndef MODELS_LEXER_H
#define MODELS_LEXER_H

#include "models/tape.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_UNKNOWN,
} TokenKind;

typedef struct {
    TokenKind kind;
    size_t start, end; /* byte offsets */
} Token;

/* The first token at or after `offset`. */
Token lexer_next(const char *text, size_t offset);

/* Whether the whole text is one name. */
bool lexer_is_name(const char *text);

/* The exact value of a TOKEN_NUMBER, or NODE_NONE if its exponent is out of range. */
Node lexer_number(Tape *tape, const char *text, Token token);

#endif
