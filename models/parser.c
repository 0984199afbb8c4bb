/* sum     = product {("+" | "-") product}
   product = signed {("*" | "/") signed}
   signed  = ("+" | "-") signed | atom ["^" signed | superscript]
   atom    = number | name ["(" sum {"," sum} ")"] | "(" sum ")" */
#include "models/parser.h"

#include "core/limits.h"
#include "models/item_check.h"
#include "models/rewrite.h"

#include <string.h>

enum { WORK_PER_BIT = 4, PASSES_PER_FORMULA = 4 };

Node parser_fail(const Parser *parser, Token at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = text_vformat(parser->context->arena, format, arguments);
    va_end(arguments);
    context_fail_at(parser->context, item_place_of(parser->formula, at.start), "%s", cause);
    return NODE_NONE;
}

const char *parser_text(const Parser *parser, Token token) {
    return text_slice(parser->context->arena, parser->formula->text + token.start,
                      token.end - token.start);
}

const char *parser_spelling(const Parser *parser, Token token) {
    return lexer_spelling(parser->context->arena, parser_text(parser, token));
}

Token parser_peek(const Parser *parser, Token after) {
    return lexer_next(parser->formula->text, after.end);
}

Token parser_advance(Parser *parser) {
    const Token taken = parser->token;
    parser->token = parser_peek(parser, taken);
    return taken;
}

bool parser_spend(const Parser *parser, long work) {
    Effort *effort = &parser->model->effort;
    effort->work += work;
    if (parser->model->tape->count - effort->first_node > LIMIT_TAPE_NODES)
        parser_fail(parser, parser->token,
                    "the model is too large: with its functions written out, it has more than %d "
                    "operations",
                    LIMIT_TAPE_NODES);
    else if (effort->work > LIMIT_PARSE_WORK)
        parser_fail(parser, parser->token,
                    "the model is too large: too many names, calls and delays for its length");
    else
        return true;
    return false;
}

bool parser_close(Parser *parser, Token open) {
    const char opening = parser->formula->text[open.start];
    const char *closing = opening == '(' ? ")" : opening == '[' ? "]" : "}";
    const Token token = parser->token;
    if (token.kind == TOKEN_END) {
        parser_fail(parser, open, "this '%c' is never closed", opening);
    } else if (token.kind != TOKEN_CLOSE) {
        parser_fail_after_term(parser);
    } else if (parser->formula->text[token.start] != *closing) {
        parser_fail(parser, token, "'%s' does not close '%c'%s", parser_text(parser, token),
                    opening, parser_mend(parser, token, closing));
    } else {
        parser_advance(parser);
        return true;
    }
    return false;
}

/* 0·5 is a half in some journals, and 0*5 in others. 2·10⁻³ leaves no doubt. */
static bool is_raised_decimal_point(const Parser *parser, Token number, Token sign) {
    const char *text = parser->formula->text;
    if (sign.start != number.end || strncmp(text + sign.start, "·", strlen("·")) != 0)
        return false;
    const Token next = parser_peek(parser, sign);
    const TokenKind after = parser_peek(parser, next).kind;
    return next.kind == TOKEN_NUMBER && next.start == sign.end && after != TOKEN_POWER &&
           after != TOKEN_SUPERSCRIPT;
}

static Node parse_number(Parser *parser) {
    const Token token = parser_advance(parser), sign = parser->token;
    if (token.kind == TOKEN_NUMBER && is_raised_decimal_point(parser, token, sign))
        return parser_fail(parser, sign,
                           "between digits, write '*' for a product or '.' for a decimal%s",
                           parser_mend(parser, sign, "."));
    const Node node = lexer_number(parser->model->tape, parser->formula->text, token);
    if (node == NODE_NONE)
        return parser_fail(parser, token,
                           "a number may have %d characters and an exponent up to %d",
                           LIMIT_NUMBER_LENGTH, LIMIT_NUMBER_LENGTH);
    mpq_srcptr value = parser->model->tape->nodes[node].number;
    const size_t bits = mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2);
    return parser_spend(parser, WORK_PER_BIT * (long)bits) ? node : NODE_NONE;
}

static Node parse_atom(Parser *parser) {
    if (parser->token.kind == TOKEN_NAME || parser->token.kind == TOKEN_LAPLACIAN)
        return parser_name(parser);
    if (parser->token.kind == TOKEN_NUMBER)
        return parse_number(parser);
    const Token token = parser_advance(parser);
    if (token.kind != TOKEN_OPEN)
        return parser_fail_before_term(parser, token);
    const Node inner = parser_sum(parser);
    return inner != NODE_NONE && parser_close(parser, token) ? inner : NODE_NONE;
}

static Node apply(const Parser *parser, Op op, Node a, Node b) {
    return b == NODE_NONE ? NODE_NONE : tape_binary(parser->model->tape, op, a, b);
}

Node parser_signed(Parser *parser) {
    if (parser->depth > LIMIT_NESTING)
        return parser_fail(parser, parser->token, "nested more than %d deep", LIMIT_NESTING);
    if (!parser_spend(parser, 1))
        return NODE_NONE;
    parser->depth++;
    Node node;
    if (parser->token.kind == TOKEN_PLUS || parser->token.kind == TOKEN_MINUS) {
        const Op op = parser_advance(parser).kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT;
        node = apply(parser, op, NODE_ZERO, parser_signed(parser));
    } else {
        node = parse_atom(parser);
        if (node != NODE_NONE && parser->token.kind == TOKEN_POWER) {
            parser_advance(parser);
            node = apply(parser, OP_POWER, node, parser_signed(parser));
        } else if (node != NODE_NONE && parser->token.kind == TOKEN_SUPERSCRIPT) {
            node = apply(parser, OP_POWER, node, parse_number(parser));
        }
    }
    parser->depth--;
    return node;
}

static Node parse_product(Parser *parser) {
    Node node = parser_signed(parser);
    while (node != NODE_NONE &&
           (parser->token.kind == TOKEN_TIMES || parser->token.kind == TOKEN_DIVIDE)) {
        const Op op = parser_advance(parser).kind == TOKEN_TIMES ? OP_MULTIPLY : OP_DIVIDE;
        node = apply(parser, op, node, parser_signed(parser));
    }
    return node;
}

Node parser_sum(Parser *parser) {
    Node node = parse_product(parser);
    while (node != NODE_NONE &&
           (parser->token.kind == TOKEN_PLUS || parser->token.kind == TOKEN_MINUS)) {
        const Op op = parser_advance(parser).kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT;
        node = apply(parser, op, node, parse_product(parser));
    }
    return node;
}

Node parser_whole(Parser parser) {
    /* YAML reads a formula that is all in square brackets as a list. */
    if (parser.formula->kind == ITEM_LIST && parser.formula->count == 1)
        parser.formula = parser.formula->values[0];
    if (!item_expect(parser.context, parser.formula, ITEM_TEXT, "this"))
        return NODE_NONE;
    parser.token = lexer_next(parser.formula->text, 0);
    const Node node = parser_sum(&parser);
    if (node != NODE_NONE && parser.token.kind != TOKEN_END)
        return parser_fail_after_term(&parser);
    /* Whoever asked for the formula goes through it again. */
    return node != NODE_NONE &&
                   parser_spend(&parser, (long)PASSES_PER_FORMULA * parser.model->tape->count)
               ? node
               : NODE_NONE;
}

bool parser_define(Context *context, Model *model, Function *function, int depth) {
    if (function->body != NODE_NONE)
        return true;
    if (function->being_read)
        return context_fail_at(context, function->place, "'%s' is defined in terms of itself",
                               function->name);
    function->being_read = true;
    function->body = parser_whole((Parser){.context = context,
                                           .model = model,
                                           .formula = function->formula,
                                           .function = function,
                                           .depth = depth});
    function->being_read = false;
    Arena *scratch = arena_open(context->arena);
    function->size = tape_reachable(scratch, model->tape, &function->body, 1, ENTER_SYMBOLS).count;
    arena_close(scratch);
    return function->body != NODE_NONE;
}
