#include "core/symbol.h"

#include "core/text.h"

#include <ctype.h>
#include <string.h>

/* The Greek letters that LaTeX has a command for. */
static const struct {
    const char *name, *letter;
} GREEK[] = {
    {"alpha", "α"},   {"beta", "β"},   {"gamma", "γ"}, {"delta", "δ"},   {"epsilon", "ε"},
    {"zeta", "ζ"},    {"eta", "η"},    {"theta", "θ"}, {"iota", "ι"},    {"kappa", "κ"},
    {"lambda", "λ"},  {"mu", "μ"},     {"nu", "ν"},    {"xi", "ξ"},      {"pi", "π"},
    {"rho", "ρ"},     {"sigma", "σ"},  {"tau", "τ"},   {"upsilon", "υ"}, {"phi", "φ"},
    {"chi", "χ"},     {"psi", "ψ"},    {"omega", "ω"}, {"Gamma", "Γ"},   {"Delta", "Δ"},
    {"Theta", "Θ"},   {"Lambda", "Λ"}, {"Xi", "Ξ"},    {"Pi", "Π"},      {"Sigma", "Σ"},
    {"Upsilon", "Υ"}, {"Phi", "Φ"},    {"Psi", "Ψ"},   {"Omega", "Ω"},
};

Symbol symbol_split(Arena *arena, const char *name) {
    size_t length = 0;
    while (isalpha((unsigned char)name[length]))
        length++;
    Symbol symbol = {text_slice(arena, name, length), NULL, name + length + (name[length] == '_')};
    for (int i = 0; i < LENGTH(GREEK); i++)
        if (text_equal(symbol.base, GREEK[i].name))
            symbol.greek = GREEK[i].letter;
    return symbol;
}

bool symbol_is_letter(Symbol symbol) {
    return symbol.greek || strlen(symbol.base) == 1;
}

const char *symbol_greek_name(uint32_t character) {
    for (int i = 0; character >= 0x80 && i < LENGTH(GREEK); i++)
        if (text_find_character(character, GREEK[i].letter) == 0)
            return GREEK[i].name;
    return NULL;
}
