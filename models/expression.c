/* sum     = product {("+" | "-") product}
   product = signed {("*" | "/") signed}
   signed  = ("+" | "-") signed | atom ["^" signed]
   atom    = number | name ["(" sum {"," sum} ")"] | "(" sum ")" */
#include "models/parser.h"

#include "core/limits.h"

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

Token parser_advance(Parser *parser) {
    const Token taken = parser->token;
    parser->token = lexer_next(parser->formula->text, taken.end);
    return taken;
}

/* Explains a token that cannot follow a complete term. */
static Node fail_after_term(const Parser *parser) {
    const Token token = parser->token;
    const char *text = parser->formula->text, *word = parser_text(parser, token);
    switch (token.kind) {
    case TOKEN_NUMBER:
    case TOKEN_NAME:
    case TOKEN_OPEN:
        return parser_fail(parser, token,
                           "an operator is missing before '%s'; for a product write %.*s*%s", word,
                           (int)token.start, text, text + token.start);
    case TOKEN_CLOSE:
        return parser_fail(parser, token, "this ')' has no '(' to close");
    case TOKEN_COMMA:
        return parser_fail(parser, token, "unexpected ','; decimals take a point, as in 0.5");
    default:
        return parser_fail(parser, token, "'%s' has no meaning in a formula", word);
    }
}

bool parser_close(Parser *parser, Token open) {
    if (parser->token.kind == TOKEN_CLOSE) {
        parser_advance(parser);
        return true;
    }
    if (parser->token.kind == TOKEN_END)
        parser_fail(parser, open,
                    "this '(' is never closed (inside {...} or [...], a formula with a comma "
                    "needs quotes)");
    else
        fail_after_term(parser);
    return false;
}

static Node parse_atom(Parser *parser) {
    if (parser->token.kind == TOKEN_NAME)
        return parser_name(parser);
    const Token token = parser_advance(parser);
    if (token.kind == TOKEN_NUMBER) {
        const Node number = lexer_number(parser->model->tape, parser->formula->text, token);
        return number != NODE_NONE ? number
                                   : parser_fail(parser, token, "the exponent is too large");
    }
    if (token.kind == TOKEN_OPEN) {
        const Node inner = parser_sum(parser);
        return inner != NODE_NONE && parser_close(parser, token) ? inner : NODE_NONE;
    }
    if (token.kind == TOKEN_END)
        return parser_fail(parser, token,
                           token.start ? "the formula ends too early"
                                       : "a value or formula is missing");
    return parser_fail(parser, token, "expected a number, a name or '(' but found '%s'",
                       parser_text(parser, token));
}

static Node apply(const Parser *parser, Op op, Node a, Node b) {
    return b == NODE_NONE ? NODE_NONE : tape_binary(parser->model->tape, op, a, b);
}

static Node parse_signed(Parser *parser) {
    if (parser->depth > LIMIT_NESTING)
        return parser_fail(parser, parser->token, "nested more than %d deep", LIMIT_NESTING);
    if (parser->model->tape->count > LIMIT_TAPE_NODES)
        return parser_fail(parser, parser->token, "the model has more than %d operations",
                           LIMIT_TAPE_NODES);
    parser->depth++;
    Node node;
    if (parser->token.kind == TOKEN_PLUS || parser->token.kind == TOKEN_MINUS) {
        const Op op = parser_advance(parser).kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT;
        node = apply(parser, op, NODE_ZERO, parse_signed(parser));
    } else {
        node = parse_atom(parser);
        if (node != NODE_NONE && parser->token.kind == TOKEN_POWER) {
            parser_advance(parser);
            node = apply(parser, OP_POWER, node, parse_signed(parser));
        }
    }
    parser->depth--;
    return node;
}

static Node parse_product(Parser *parser) {
    Node node = parse_signed(parser);
    while (node != NODE_NONE &&
           (parser->token.kind == TOKEN_TIMES || parser->token.kind == TOKEN_DIVIDE)) {
        const Op op = parser_advance(parser).kind == TOKEN_TIMES ? OP_MULTIPLY : OP_DIVIDE;
        node = apply(parser, op, node, parse_signed(parser));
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

static Node parse_whole(Parser parser) {
    if (!item_expect(parser.context, parser.formula, ITEM_TEXT, "this"))
        return NODE_NONE;
    parser.token = lexer_next(parser.formula->text, 0);
    const Node node = parser_sum(&parser);
    return node == NODE_NONE || parser.token.kind == TOKEN_END ? node : fail_after_term(&parser);
}

Node expression_parse(Context *context, Model *model, const Item *formula, Scope scope) {
    return parse_whole(
        (Parser){.context = context, .model = model, .formula = formula, .scope = scope});
}

bool parser_define(Context *context, Model *model, Function *function, int depth) {
    if (function->body != NODE_NONE)
        return true;
    if (function->being_read)
        return context_fail_at(context, function->place, "'%s' is defined in terms of itself",
                               function->name);
    function->being_read = true;
    function->body = parse_whole((Parser){.context = context,
                                          .model = model,
                                          .formula = function->formula,
                                          .function = function,
                                          .depth = depth});
    function->being_read = false;
    return function->body != NODE_NONE;
}

bool expression_define(Context *context, Model *model, Function *function) {
    return parser_define(context, model, function, 0);
}
