/* Cuts a formula into tokens, whether it was typed in ASCII or pasted from a paper. */
#ifndef MODELS_LEXER_H
#define MODELS_LEXER_H

#include "models/tape.h"

#include <stdint.h>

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
    TOKEN_SUPERSCRIPT, /* ² or ⁻¹ */
    TOKEN_LAPLACIAN,   /* ∇² */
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

/* The one ASCII spelling of a name: "mu1" for μ₁, "tau_s" for τₛ. Other text stays as it is. */
const char *lexer_spelling(Arena *arena, const char *text);

/* The ASCII sign that a token's first character stands for, or that character's code point. */
uint32_t lexer_character(const char *text, Token token);

/* The exact value of a TOKEN_NUMBER or TOKEN_SUPERSCRIPT, or NODE_NONE if it is too long or its
   exponent is out of range. */
Node lexer_number(Tape *tape, const char *text, Token token);

#endif
