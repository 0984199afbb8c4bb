#include "models/lexer.h"

#include "core/limits.h"
#include "core/symbol.h"
#include "core/text.h"
#include "models/encoding.h"
#include "models/tape.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define RAISED_DIGITS "⁰¹²³⁴⁵⁶⁷⁸⁹"
#define LOWERED "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
#define LOWERED_AS_ASCII DIGITS "aehijklmnoprstuvx"

/* Unicode's mathematical alphabets: runs of A-Z a-z, then of Greek, one run for each typeface. */
enum {
    MATH_LATIN = 0x1D400,
    MATH_LATIN_END = 0x1D6A4,
    MATH_GREEK = 0x1D6A8,
    MATH_GREEK_END = 0x1D7CA
};
#define LATIN_RUN "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define GREEK_RUN "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρσστυφχψω∂εθκφρϖ"
enum { LATIN_RUN_LENGTH = 52, GREEK_RUN_LENGTH = 58, LONGEST_GREEK_NAME = 7 };

static uint32_t character_at(const char *text, uint32_t position) {
    for (; position > 0; position--)
        text_take_character(&text);
    return text_take_character(&text);
}

/* The next character, with those that only look different made one. */
static uint32_t take(const char **at) {
    static const char VARIANTS[] = "−–—‐‑·×⋅∗∙÷∕⁄ˆℎ\u00B5\u2206\u2126ϵϑϕϱϰς";
    static const char STANDARD[] = "-----*****///^hμΔΩεθφρκσ";
    const uint32_t character = text_take_character(at);
    if (character < 0x80)
        return character;
    if (character >= MATH_LATIN && character < MATH_LATIN_END)
        return character_at(LATIN_RUN, (character - MATH_LATIN) % LATIN_RUN_LENGTH);
    if (character >= MATH_GREEK && character < MATH_GREEK_END)
        return character_at(GREEK_RUN, (character - MATH_GREEK) % GREEK_RUN_LENGTH);
    const int variant = text_find_character(character, VARIANTS);
    return variant < 0 ? character : character_at(STANDARD, (uint32_t)variant);
}

/* Moves past the next character if it is among these. */
static bool take_one_of(const char **at, const char *characters) {
    const char *next = *at;
    const bool found = text_find_character(take(&next), characters) >= 0;
    *at = found ? next : *at;
    return found;
}

static bool is_letter(uint32_t character) {
    return character == '_' || (character >= 'A' && character <= 'Z') ||
           (character >= 'a' && character <= 'z');
}

/* A Greek letter begins a name or follows `_`. So γτ is two names, and bη is never beta. */
static const char *name_end(const char *start) {
    const char *end = start;
    for (uint32_t previous = '_';;) {
        const char *next = end;
        const uint32_t character = take(&next);
        const bool digit = (character >= '0' && character <= '9') ||
                           (character >= 0x80 && text_find_character(character, LOWERED) >= 0);
        if (!is_letter(character) && !(digit && end > start) &&
            !(previous == '_' && symbol_greek_name(character)))
            return end;
        previous = character;
        end = next;
    }
}

static const char *superscript_end(const char *start) {
    const char *at = start, *end = start;
    take_one_of(&at, "⁻⁺");
    while (take_one_of(&at, RAISED_DIGITS))
        end = at;
    return end;
}

static size_t number_length(const char *text) {
    const size_t whole = strspn(text, DIGITS);
    const size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    if (whole + fraction == 0)
        return 0;
    const size_t mantissa = whole + (text[whole] == '.') + fraction;
    if (text[mantissa] != 'e' && text[mantissa] != 'E')
        return mantissa;
    const size_t sign = text[mantissa + 1] == '+' || text[mantissa + 1] == '-';
    const size_t exponent = strspn(text + mantissa + 1 + sign, DIGITS);
    return exponent ? mantissa + 1 + sign + exponent : mantissa;
}

/* Moves past a sign. */
static TokenKind take_sign(const char **at) {
    static const TokenKind KINDS[] = {
        TOKEN_POWER, TOKEN_PLUS, TOKEN_MINUS, TOKEN_TIMES, TOKEN_DIVIDE, TOKEN_COMMA,
        TOKEN_OPEN,  TOKEN_OPEN, TOKEN_OPEN,  TOKEN_CLOSE, TOKEN_CLOSE,  TOKEN_CLOSE,
    };
    if (strncmp(*at, "**", 2) == 0) {
        *at += 2;
        return TOKEN_POWER;
    }
    if (take_one_of(at, "∇"))
        return take_one_of(at, "²") ? TOKEN_LAPLACIAN : TOKEN_UNKNOWN;
    if (take_one_of(at, "√"))
        return TOKEN_NAME;
    const int sign = text_find_character(take(at), "^+-*/,([{)]}");
    return sign < 0 ? TOKEN_UNKNOWN : KINDS[sign];
}

static const char *skip_space(const char *at) {
    for (const char *next = at;; at = next) {
        const uint32_t character = text_take_character(&next);
        if (!encoding_is_space(character) && text_find_character(character, "\t\r\n") < 0)
            return at;
    }
}

Token lexer_next(const char *text, size_t offset) {
    const char *at = skip_space(text + offset);
    const size_t start = (size_t)(at - text);
    if (!*at)
        return (Token){TOKEN_END, start, start};
    if (number_length(at) > 0)
        return (Token){TOKEN_NUMBER, start, start + number_length(at)};
    if (name_end(at) > at)
        return (Token){TOKEN_NAME, start, (size_t)(name_end(at) - text)};
    if (superscript_end(at) > at)
        return (Token){TOKEN_SUPERSCRIPT, start, (size_t)(superscript_end(at) - text)};
    const TokenKind kind = take_sign(&at);
    return (Token){kind, start, (size_t)(at - text)};
}

uint32_t lexer_character(const char *text, Token token) {
    const char *at = text + token.start;
    return take(&at);
}

const char *lexer_spelling(Arena *arena, const char *text) {
    if (text_equal(text, "√"))
        return "sqrt";
    if (*name_end(text) || !text[strspn(text, LATIN_RUN DIGITS "_")])
        return text;
    char *name = NEW(arena, char, LONGEST_GREEK_NAME *strlen(text) + 1), *end = name;
    for (bool in_subscript = false; *text;) {
        const uint32_t character = take(&text);
        const int lowered = text_find_character(character, LOWERED);
        const char *greek = symbol_greek_name(character);
        if (lowered >= (int)strlen(DIGITS) && !in_subscript)
            *end++ = '_';
        if (greek)
            end = stpcpy(end, greek);
        else
            *end++ = lowered >= 0 ? (LOWERED_AS_ASCII)[lowered] : (char)character;
        in_subscript = lowered >= 0 || character == '_';
    }
    return name;
}

bool lexer_is_name(const char *text) {
    return *text && !*name_end(text);
}

static Node superscript_value(Tape *tape, const char *at, const char *end) {
    const bool negative = take_one_of(&at, "⁻");
    if (!negative)
        take_one_of(&at, "⁺");
    long value = 0;
    while (at < end && value <= LIMIT_NUMBER_LENGTH)
        value = 10 * value + text_find_character(take(&at), RAISED_DIGITS);
    return value > LIMIT_NUMBER_LENGTH ? NODE_NONE : tape_integer(tape, negative ? -value : value);
}

Node lexer_number(Tape *tape, const char *text, Token token) {
    if (token.kind == TOKEN_SUPERSCRIPT)
        return superscript_value(tape, text + token.start, text + token.end);
    if (token.end - token.start > LIMIT_NUMBER_LENGTH)
        return NODE_NONE;
    char digits[LIMIT_NUMBER_LENGTH + 1];
    long count = 0, decimals = 0, exponent = 0;
    bool after_point = false;
    for (size_t i = token.start; i < token.end; i++) {
        if (text[i] == 'e' || text[i] == 'E') {
            exponent = strtol(text + i + 1, NULL, 10);
            break;
        }
        if (text[i] == '.') {
            after_point = true;
        } else {
            digits[count++] = text[i];
            decimals += after_point;
        }
    }
    digits[count] = '\0';
    if (exponent > LIMIT_NUMBER_LENGTH || exponent < -LIMIT_NUMBER_LENGTH)
        return NODE_NONE;
    mpq_t value;
    mpq_init(value);
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent - decimals));
    if (exponent > decimals) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    return tape_take_rational(tape, value);
}
