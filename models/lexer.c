#include "models/lexer.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

enum { LARGEST_EXPONENT = 2000 };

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

Token lexer_next(const char *text, size_t offset) {
    static const struct {
        const char *spelling;
        TokenKind kind;
    } SIGNS[] = {
        {"**", TOKEN_POWER}, {"^", TOKEN_POWER}, {"+", TOKEN_PLUS},
        {"-", TOKEN_MINUS},  {"*", TOKEN_TIMES}, {"/", TOKEN_DIVIDE},
        {"(", TOKEN_OPEN},   {")", TOKEN_CLOSE}, {",", TOKEN_COMMA},
    };
    const size_t start = offset + strspn(text + offset, " \t\r\n");
    const char *at = text + start;
    if (!*at)
        return (Token){TOKEN_END, start, start};
    if (number_length(at) > 0)
        return (Token){TOKEN_NUMBER, start, start + number_length(at)};
    if (strchr(LETTERS, *at))
        return (Token){TOKEN_NAME, start, start + strspn(at, LETTERS DIGITS)};
    for (int i = 0; i < LENGTH(SIGNS); i++) {
        const size_t length = strlen(SIGNS[i].spelling);
        if (strncmp(at, SIGNS[i].spelling, length) == 0)
            return (Token){SIGNS[i].kind, start, start + length};
    }
    size_t end = start + 1;
    while (((unsigned char)text[end] & 0xC0) == 0x80)
        end++;
    return (Token){TOKEN_UNKNOWN, start, end};
}

bool lexer_is_name(const char *text) {
    const Token token = lexer_next(text, 0);
    return token.kind == TOKEN_NAME && token.start == 0 && !text[token.end];
}

Node lexer_number(Tape *tape, const char *text, Token token) {
    char *digits = NEW(tape->arena, char, token.end - token.start + 1);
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
    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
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
    const Node node = tape_rational(tape, value);
    mpq_clear(value);
    return node;
}
