/* Says what is wrong in a formula, and what was probably meant. */
#include "models/parser.h"

#include "models/mend.h"

#include <string.h>

enum { LONGEST_PRODUCT = 32, LONGEST_SURE_PRODUCT = 3 };

const char *parser_mend(const Parser *parser, Token token, const char *replacement) {
    Arena *arena = parser->context->arena;
    const char *text = parser->formula->text;
    return mend_line_of(
        arena, parser->formula,
        text_format(arena, "%.*s%s%s", (int)token.start, text, replacement, text + token.end));
}

/* "p*u*v" for the unknown name puv, if its parts are known; else NULL. */
static const char *split_product(const Parser *parser, Token token) {
    Arena *arena = parser->context->arena;
    const char *name = parser_spelling(parser, token);
    const size_t length = strlen(name);
    if (length > LONGEST_PRODUCT || parser_name_kind(parser, name) != NAME_UNKNOWN)
        return NULL;
    const bool raised = parser_peek(parser, token).kind == TOKEN_POWER;
    const char *tails[LONGEST_PRODUCT] = {0}; /* tails[i] is the product for name + i */
    for (size_t start = length; start-- > 0;)
        for (size_t end = length; end > start && !tails[start]; end--) {
            const char *part = text_slice(arena, name + start, end - start);
            const NameKind kind = parser_name_kind(parser, part);
            if (end == length &&
                (kind != NAME_UNKNOWN || (raised && start && text_equal(part, "e"))))
                tails[start] = part;
            else if (end < length && tails[end] && (kind == NAME_VALUE || kind == NAME_STATE))
                tails[start] = text_format(arena, "%s*%s", part, tails[end]);
        }
    return tails[0];
}

/* Whether a '*' is missing between `token`, whose last factor is `word`, and the token after it. */
static bool lacks_times(const Parser *parser, Token token, const char *word) {
    const Token next = parser_peek(parser, token);
    if (next.kind != TOKEN_NUMBER && next.kind != TOKEN_NAME && next.kind != TOKEN_OPEN &&
        next.kind != TOKEN_LAPLACIAN)
        return false;
    if (token.kind != TOKEN_NAME)
        return token.kind == TOKEN_NUMBER || token.kind == TOKEN_CLOSE ||
               token.kind == TOKEN_SUPERSCRIPT;
    const NameKind kind = parser_name_kind(parser, word);
    const bool timed = parser->scope != SCOPE_HISTORY && parser_opens_time(parser, next);
    return kind == NAME_VALUE || (kind == NAME_STATE && !timed);
}

const char *parser_mend_products(const Parser *parser) {
    Arena *arena = parser->context->arena;
    const char *text = parser->formula->text, *mended = "";
    if (strlen(text) > LONGEST_MENDED)
        return "";
    size_t copied = 0;
    for (Token token = lexer_next(text, 0); token.kind != TOKEN_END;
         token = parser_peek(parser, token)) {
        const char *product = token.kind == TOKEN_NAME ? split_product(parser, token) : NULL;
        const char *last = product ? strrchr(product, '*') + 1 : parser_spelling(parser, token);
        const bool times = lacks_times(parser, token, last);
        mended =
            text_format(arena, "%s%.*s%s%s", mended, (int)(token.start - copied), text + copied,
                        product ? product : parser_text(parser, token), times ? "*" : "");
        copied = times ? parser_peek(parser, token).start : token.end;
    }
    return text_equal(mended, text) ? "" : mend_line_of(arena, parser->formula, mended);
}

Node parser_fail_unknown(const Parser *parser, Token name) {
    int count;
    const char **names = parser_known_names(parser, &count);
    const char *spelling = parser_spelling(parser, name), *word = parser_text(parser, name);
    const char *nearest = text_nearest(spelling, names, count);
    const char *product = split_product(parser, name);
    const bool two_factors = product && strlen(product) == strlen(spelling) + 1;
    if (text_equal(spelling, "e"))
        return parser_fail(parser, name,
                           "unknown name 'e'; give it a value under 'parameters', or write "
                           "exp(...) for the exponential");
    if (product && (!nearest || two_factors || strlen(spelling) <= LONGEST_SURE_PRODUCT))
        return parser_fail(parser, name, "unknown name '%s'; did you mean '%s'?%s", word, product,
                           parser_mend_products(parser));
    if (nearest)
        return parser_fail(parser, name, "unknown name '%s'; did you mean '%s'?", word, nearest);
    return parser_fail(parser, name, "unknown name '%s'; %s", word,
                       parser->token.kind == TOKEN_OPEN ? "define it under 'functions'"
                                                        : "give it a value under 'parameters'");
}

static Node fail_character(const Parser *parser, Token token) {
    static const char *const HINTS[] = {
        "; write tau for \\tau, and (a)/(b) for \\frac{a}{b}",
        "; write abs(u) for |u|",
        "; a comment needs a space before its '#'",
        "; the formula is the right-hand side alone",
        "; a formula needs no ';' at its end",
    };
    const uint32_t character = lexer_character(parser->formula->text, token);
    const int hint = text_find_character(character, "\\|#=;");
    if (character == TEXT_INVALID_CHARACTER)
        return parser_fail(parser, token, "the formula is not UTF-8 text");
    if (character > '~')
        return parser_fail(parser, token, "'%s' (U+%04X) has no meaning in a formula",
                           parser_text(parser, token), (unsigned)character);
    return parser_fail(parser, token, "'%s' has no meaning in a formula%s",
                       parser_text(parser, token), hint < 0 ? "" : HINTS[hint]);
}

Node parser_fail_before_term(const Parser *parser, Token token) {
    if (token.kind == TOKEN_UNKNOWN)
        return fail_character(parser, token);
    if (token.kind == TOKEN_END)
        return parser_fail(parser, token,
                           token.start ? "the formula ends too early"
                                       : "a value or formula is missing");
    return parser_fail(parser, token, "expected a number, a name or '(' but found '%s'",
                       parser_text(parser, token));
}

Node parser_fail_after_term(const Parser *parser) {
    const Token token = parser->token;
    const char *text = parser->formula->text, *word = parser_text(parser, token);
    if (parser->scope != SCOPE_HISTORY && parser_opens_time(parser, token))
        return parser_fail(parser, token,
                           "a time may follow only the name of a variable, as in u(t - tau)^2 or "
                           "g(u(t - tau))");
    switch (token.kind) {
    case TOKEN_CLOSE:
        return parser_fail(parser, token, "this '%s' has nothing to close", word);
    case TOKEN_COMMA:
        if (mend_is_decimal_comma(text, text + token.start))
            return parser_fail(parser, token, MEND_DECIMAL_COMMA "%s",
                               parser_mend(parser, token, "."));
        return parser_fail(parser, token, "unexpected ','");
    case TOKEN_POWER:
    case TOKEN_SUPERSCRIPT:
        return parser_fail(parser, token, "a power of a power needs brackets");
    case TOKEN_UNKNOWN:
        return fail_character(parser, token);
    default:
        return parser_fail(parser, token, "an operator is missing before '%s'%s", word,
                           token.kind == TOKEN_NUMBER ? "" : parser_mend_products(parser));
    }
}
