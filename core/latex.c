#include "core/latex.h"

#include "core/symbol.h"
#include "core/text.h"

#include <stdlib.h>
#include <string.h>

/* pdfLaTeX knows accented letters, but stops at Greek ones and at signs of mathematics. */
static bool write_as_mathematics(FILE *stream, uint32_t character) {
    static const char *const SIGNS[] = {"-",        "\\le",    "\\ge", "\\ne",
                                        "\\approx", "\\infty", "\\in", "\\partial",
                                        "\\cdot",   "^-",      "^+"};
    const char *greek = symbol_greek_name(character);
    const int sign = text_find_character(character, "−≤≥≠≈∞∈∂⋅⁻⁺");
    const int lowered = text_find_character(character, "₀₁₂₃₄₅₆₇₈₉");
    const int raised = text_find_character(character, "⁰¹²³⁴⁵⁶⁷⁸⁹");
    if (greek)
        fprintf(stream, "$\\%s$", greek);
    else if (sign >= 0)
        fprintf(stream, "$%s$", SIGNS[sign]);
    else if (lowered >= 0 || raised >= 0)
        fprintf(stream, "$%c%d$", lowered >= 0 ? '_' : '^', lowered >= 0 ? lowered : raised);
    else
        return false;
    return true;
}

void latex_write_text(FILE *stream, const char *text) {
    static const char SPECIAL[] = "\\~^<>|`\"[*";
    static const char *const COMMANDS[] = {
        "\\textbackslash{}",
        "\\textasciitilde{}",
        "\\textasciicircum{}",
        "\\textless{}",
        "\\textgreater{}",
        "\\textbar{}",
        "{`}",
        "{''}",
        "{[}",
        "{*}",
    };
    for (; *text; text++) {
        const char *special = strchr(SPECIAL, *text);
        const char *next = text;
        if (write_as_mathematics(stream, text_take_character(&next)))
            text = next - 1;
        else if (special)
            fputs(COMMANDS[special - SPECIAL], stream);
        else if (strchr("#$%&_{}", *text))
            fprintf(stream, "\\%c", *text);
        else
            putc((unsigned char)*text < ' ' ? ' ' : *text, stream);
    }
}

void latex_write_number(FILE *stream, const char *digits) {
    const char *exponent = strchr(digits, 'e');
    if (exponent)
        fprintf(stream, "$%.*s\\times10^{%ld}$", (int)(exponent - digits), digits,
                strtol(exponent + 1, NULL, 10));
    else
        fprintf(stream, "$%s$", digits);
}

static void write_upright(FILE *stream, const char *word) {
    fputs("\\mathrm{", stream);
    latex_write_text(stream, word);
    putc('}', stream);
}

static void write_symbol(FILE *stream, Symbol symbol) {
    putc('$', stream);
    if (symbol_is_letter(symbol))
        fprintf(stream, "%s%s", symbol.greek ? "\\" : "", symbol.base);
    else
        write_upright(stream, symbol.base);
    if (*symbol.subscript) {
        const bool word = strlen(symbol.subscript) > strspn(symbol.subscript, "0123456789") + 1;
        fputs("_{", stream);
        (word ? write_upright : latex_write_text)(stream, symbol.subscript);
        putc('}', stream);
    }
    putc('$', stream);
}

void latex_write_header(FILE *stream, Arena *arena, Column column) {
    static const char *const NAMES[] = {"re", "im"};
    static const char *const HEADERS[] = {"$\\mathrm{Re}\\,\\lambda$", "$\\mathrm{Im}\\,\\lambda$"};
    const char *name = column.symbol ? column.symbol : column.name;
    const int special = column.symbol ? -1 : text_find(name, NAMES, LENGTH(NAMES));
    const Symbol symbol = symbol_split(arena, name);
    if (special >= 0) {
        fputs(HEADERS[special], stream);
    } else if (column.symbol || symbol_is_letter(symbol)) {
        write_symbol(stream, symbol);
    } else {
        char *words = text_format(arena, "%s", name);
        for (char *gap = strchr(words, '_'); gap; gap = strchr(gap, '_'))
            *gap = ' ';
        latex_write_text(stream, words);
    }
}
