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

/* Whether the factor at `token` is a divisor or an exponent, so that a factor written beside it may
   belong to it: u/2a, e^-dτ. `held` is the answer for the token before, at the same depth. */
static bool is_held(const Parser *parser, Token before, Token token, bool held) {
    if (token.kind == TOKEN_POWER) {
        const TokenKind next = parser_peek(parser, token).kind;
        return held || (next != TOKEN_NUMBER && next != TOKEN_OPEN);
    }
    if (token.kind == TOKEN_PLUS || token.kind == TOKEN_MINUS)
        return held && (before.kind == TOKEN_POWER || before.kind == TOKEN_DIVIDE);
    return token.kind == TOKEN_DIVIDE ||
           (held && token.kind != TOKEN_TIMES && token.kind != TOKEN_COMMA);
}

/* 10 000, or 1e−3 with a minus sign that is not ASCII. */
static bool is_broken_number(const Parser *parser, Token token) {
    const Token next = parser_peek(parser, token), sign = parser_peek(parser, next);
    const char *word = parser_text(parser, next);
    return token.kind == TOKEN_NUMBER &&
           (next.kind == TOKEN_NUMBER ||
            ((text_equal(word, "e") || text_equal(word, "E")) && next.start == token.end &&
             sign.kind == TOKEN_MINUS && sign.start == next.end &&
             parser_peek(parser, sign).kind == TOKEN_NUMBER));
}

const char *parser_mend_products(const Parser *parser) {
    Arena *arena = parser->context->arena;
    const char *text = parser->formula->text, *mended = "";
    if (strlen(text) > LONGEST_MENDED)
        return "";
    size_t copied = 0;
    bool held[LONGEST_MENDED + 1] = {false}, doubt = false; /* one for each depth of brackets */
    int depth = 0;
    for (Token before = {TOKEN_END, 0, 0}, token = lexer_next(text, 0); token.kind != TOKEN_END;
         before = token, token = parser_peek(parser, token)) {
        depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE && depth > 0);
        held[depth] = token.kind != TOKEN_OPEN && is_held(parser, before, token, held[depth]);
        const char *product = token.kind == TOKEN_NAME ? split_product(parser, token) : NULL;
        const char *last = product ? strrchr(product, '*') + 1 : parser_spelling(parser, token);
        bool times = lacks_times(parser, token, last) && !is_broken_number(parser, token);
        if (held[depth] && (product || times)) {
            doubt = true;
            product = NULL;
            times = false;
        }
        mended =
            text_format(arena, "%s%.*s%s%s", mended, (int)(token.start - copied), text + copied,
                        product ? product : parser_text(parser, token), times ? "*" : "");
        copied = times ? parser_peek(parser, token).start : token.end;
    }
    return text_format(
        arena, "%s%s",
        doubt ? "\n    after '/' or '^', brackets must show what belongs to it: a/(b*c) or (a/b)*c"
              : "",
        text_equal(mended, text) ? "" : mend_line_of(arena, parser->formula, mended));
}

Node parser_fail_decimal_comma(const Parser *parser, Token comma) {
    const char *text = parser->formula->text;
    return parser_fail(
        parser, comma, MEND_DECIMAL_COMMA "%s",
        mend_may_part_thousands(text, text + comma.start) ? "" : parser_mend(parser, comma, "."));
}

/* The u of u_xx or uxx, or NULL. */
static const char *twice_derived(const Parser *parser, const char *name) {
    size_t length = strlen(name);
    if (length < 3 || !text_equal(name + length - 2, "xx"))
        return NULL;
    length -= name[length - 3] == '_' ? 3 : 2;
    const char *variable = text_slice(parser->context->arena, name, length);
    return parser_variable(parser, variable) >= 0 ? variable : NULL;
}

static bool has_ages(const Model *model) {
    for (int i = 0; i < model->variable_count; i++)
        if (model->variables[i].class_count > 0)
            return true;
    return false;
}

static Node fail_age(const Parser *parser, Token token) {
    return parser_fail(parser, token,
                       "the age is called 'age'; a mortality is a formula in it, or a list of age "
                       "classes {until: AGE, rate: R}");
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
    if (text_equal(spelling, "a") && parser->scope == SCOPE_MORTALITY)
        return fail_age(parser, name);
    if (text_equal(spelling, "a") && parser->scope == SCOPE_HISTORY && has_ages(parser->model))
        return parser_fail(parser, name, "the age is called 'age'%s",
                           parser_mend(parser, name, "age"));
    const char *derived = twice_derived(parser, spelling);
    if (derived)
        return parser_fail(
            parser, name, "the second derivative in x is lap(%s)%s", derived,
            parser_mend(parser, name, text_format(parser->context->arena, "lap(%s)", derived)));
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
        "; write lap(u) for ∂²u/∂x², and leave out the time derivative",
        "; an integral over age is total(n, A, B), and one over space needs 'kernels'",
    };
    const uint32_t character = lexer_character(parser->formula->text, token);
    const int hint = text_find_character(character, "\\|#=;∂∫");
    if (character == TEXT_INVALID_CHARACTER)
        return parser_fail(parser, token, "the formula is not UTF-8 text");
    if (character > '~' && hint < 0)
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

static Token token_before(const Parser *parser, Token token) {
    Token before = lexer_next(parser->formula->text, 0);
    while (parser_peek(parser, before).start < token.start)
        before = parser_peek(parser, before);
    return before;
}

static Node fail_missing_operator(const Parser *parser, Token token) {
    const Token before = token_before(parser, token), next = parser_peek(parser, token);
    const char *word = parser_text(parser, token);
    if (is_broken_number(parser, before) && token.kind == TOKEN_NAME)
        return parser_fail(parser, next, "the exponent of a number takes a plain '-'%s",
                           parser_mend(parser, next, "-"));
    if (parser->scope == SCOPE_CONSTANT && before.kind == TOKEN_NUMBER &&
        token.kind == TOKEN_NAME && token.start > before.end &&
        !text_equal(parser_spelling(parser, token), "pi"))
        return parser_fail(parser, token,
                           "if '%s' is a unit, leave it out; if it is a factor, it needs '*'",
                           word);
    if (parser->scope == SCOPE_MORTALITY && token.kind == TOKEN_OPEN &&
        text_equal(parser_text(parser, next), "a") && parser_peek(parser, next).kind == TOKEN_CLOSE)
        return fail_age(parser, next);
    return parser_fail(parser, token, "an operator is missing before '%s'%s", word,
                       token.kind == TOKEN_NUMBER ? "" : parser_mend_products(parser));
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
            return parser_fail_decimal_comma(parser, token);
        return parser_fail(parser, token, "unexpected ','");
    case TOKEN_POWER:
    case TOKEN_SUPERSCRIPT:
        return parser_fail(parser, token, "a power of a power needs brackets");
    case TOKEN_UNKNOWN:
        return fail_character(parser, token);
    default:
        return fail_missing_operator(parser, token);
    }
}
