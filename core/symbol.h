/* A name such as mu1, tau_max or R0, split the way a paper would typeset it. */
#ifndef CORE_SYMBOL_H
#define CORE_SYMBOL_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *base;      /* "mu" */
    const char *greek;     /* the letter in UTF-8 if the base names one, else NULL */
    const char *subscript; /* "1", or "" */
} Symbol;

/* `name` consists of letters, digits and underscores. */
Symbol symbol_split(Arena *arena, const char *name);

/* Whether the base is one letter, Latin or Greek, and so is set in italics. */
bool symbol_is_letter(Symbol symbol);

/* "mu" for the code point of μ; NULL for any but a Greek letter that LaTeX has a command for. */
const char *symbol_greek_name(uint32_t character);

#endif
