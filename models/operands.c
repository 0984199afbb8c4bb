/* What follows a name in a formula: arguments, a time, or the variable of an operator. */
#include "models/parser.h"

#include "models/derivative.h"
#include "models/mend.h"
#include "models/rewrite.h"

enum { PASSES_PER_DELAY = 2 };

bool parser_arguments(Parser *parser, Token name, int wanted, Node *arguments) {
    const char *text = parser->formula->text;
    const Token open = parser->token;
    Token decimal_comma = {TOKEN_END, 0, 0};
    int count = 0;
    for (bool more = open.kind == TOKEN_OPEN; more; more = parser->token.kind == TOKEN_COMMA) {
        const Token before = parser_advance(parser);
        if (mend_is_decimal_comma(text, text + before.start))
            decimal_comma = before;
        const Node argument = parser_sum(parser);
        if (argument == NODE_NONE)
            return false;
        if (count < wanted)
            arguments[count] = argument;
        count++;
    }
    if (count > 0 && !parser_close(parser, open))
        return false;
    if (count > wanted && decimal_comma.kind == TOKEN_COMMA)
        parser_fail_decimal_comma(parser, decimal_comma);
    else if (count != wanted)
        parser_fail(parser, name, "'%s' takes %d argument%s in brackets, not %d",
                    parser_text(parser, name), wanted, wanted == 1 ? "" : "s", count);
    return count == wanted;
}

static bool is_named(const Parser *parser, Token token, const char *name) {
    return token.kind == TOKEN_NAME && text_equal(parser_spelling(parser, token), name);
}

/* The token before the time in "(t" or "(x, t". */
static Token before_time(const Parser *parser, Token open) {
    const Token first = parser_peek(parser, open), second = parser_peek(parser, first);
    return second.kind == TOKEN_COMMA && is_named(parser, first, "x") ? second : open;
}

bool parser_opens_time(const Parser *parser, Token open) {
    return open.kind == TOKEN_OPEN &&
           is_named(parser, parser_peek(parser, before_time(parser, open)), "t");
}

/* Reads "(TIME)", "(x, TIME)" or "(TIME, x)". */
static Node parse_moment(Parser *parser) {
    const Token open = parser->token;
    const bool was_reading_time = parser->reading_time;
    parser->token = parser_peek(parser, before_time(parser, open));
    parser->reading_time = true;
    const Node moment = parser_sum(parser);
    parser->reading_time = was_reading_time;
    const Token next = parser_peek(parser, parser->token);
    if (parser->token.kind == TOKEN_COMMA && is_named(parser, next, "x"))
        parser->token = parser_peek(parser, next);
    return moment != NODE_NONE && parser_close(parser, open) ? moment : NODE_NONE;
}

/* Whether the time just read from `open` on is t + ..., with nothing taken away again. */
static bool is_future(const Parser *parser, Token open, Token *plus) {
    *plus = parser_peek(parser, parser_peek(parser, before_time(parser, open)));
    if (plus->kind != TOKEN_PLUS || !parser_opens_time(parser, open))
        return false;
    for (Token token = *plus; token.start < parser->token.start; token = parser_peek(parser, token))
        if (token.kind == TOKEN_MINUS)
            return false;
    return true;
}

Node parser_delay(Parser *parser, Token name) {
    const Token open = parser->token;
    if (open.kind != TOKEN_OPEN)
        return NODE_ZERO;
    Tape *tape = parser->model->tape;
    Node moment = parse_moment(parser);
    if (moment == NODE_NONE || !parser_spend(parser, (long)PASSES_PER_DELAY * tape->count))
        return NODE_NONE;
    const Node time = tape_symbol(tape, OP_COORDINATE, COORDINATE_TIME), zero = NODE_ZERO;
    const char *word = parser_text(parser, name);
    if (!tape_contains(tape, moment, time))
        return parser_fail(parser, open,
                           "the brackets after '%s' hold a time, as in %s(t - tau); a product "
                           "needs '*'%s",
                           word, word, parser_mend_products(parser));
    const Node pace = tape_derive(tape, moment, time);
    tape_substitute(tape, &moment, 1, &time, &zero, 1);
    if (pace != NODE_ONE || !tape_is_constant(tape, moment))
        return parser_fail(parser, open,
                           "a delay must be constant: write %s(t - DELAY), with "
                           "DELAY made of numbers and parameters",
                           word);
    Token plus;
    if (moment != NODE_ZERO && is_future(parser, open, &plus))
        return parser_fail(parser, plus, "this is '%s' in the future; a delay is taken from t%s",
                           word, parser_mend(parser, plus, "-"));
    return tape_negate(tape, moment);
}

static Node parse_age_limit(Parser *parser, Node absent) {
    if (parser->token.kind != TOKEN_COMMA)
        return absent;
    const Token comma = parser_advance(parser);
    const Node age = parser_sum(parser);
    if (age == NODE_NONE || !parser_spend(parser, parser->model->tape->count))
        return NODE_NONE;
    if (!tape_is_constant(parser->model->tape, age))
        return parser_fail(parser, comma, "an age limit is made of numbers and parameters");
    return age;
}

/* Takes ", inf" or ", ∞", unless the model has its own inf. */
static void skip_endless_age(Parser *parser) {
    const Token end = parser_peek(parser, parser->token);
    if (parser->token.kind == TOKEN_COMMA && parser_peek(parser, end).kind == TOKEN_CLOSE &&
        (text_equal(parser_text(parser, end), "∞") ||
         (is_named(parser, end, "inf") && parser_name_kind(parser, "inf") == NAME_UNKNOWN)))
        parser->token = parser_peek(parser, end);
}

/* Whether this bracket starts "(a)", "(t, a)" or "(a, t)". */
static bool opens_age(const Parser *parser, Token open) {
    Token token = parser_peek(parser, open);
    if (is_named(parser, token, "t") && parser_peek(parser, token).kind == TOKEN_COMMA)
        token = parser_peek(parser, parser_peek(parser, token));
    return open.kind == TOKEN_OPEN &&
           (is_named(parser, token, "a") || is_named(parser, token, "age"));
}

static Node fail_total(const Parser *parser, Token name) {
    const char *aged = "n";
    for (int i = parser->model->variable_count; i-- > 0;)
        if (parser->model->variables[i].class_count > 0)
            aged = parser->model->variables[i].name;
    return parser_fail(parser, name,
                       "'total' applies to one variable under 'ages', as in total(%s); a weight "
                       "stands outside, one for each span of ages: b1*total(%s, 0, A) + "
                       "b2*total(%s, A)",
                       aged, aged, aged);
}

static Node fail_operand(const Parser *parser, Token name, Op op) {
    if (op == OP_TOTAL)
        return fail_total(parser, name);
    const char *word = op == OP_LAPLACIAN ? "lap" : parser_text(parser, name);
    return parser_fail(parser, name, "'%s' applies to one variable%s, as in %s(%s)",
                       parser_text(parser, name), op == OP_LAPLACIAN ? ", with no delay" : "", word,
                       parser->model->variables[0].name);
}

/* The operator on variable `index`, whose name has just been read as `operand`. */
static Node apply_operator(Parser *parser, Token name, Op op, Token operand, int index) {
    const Variable *variable = &parser->model->variables[index];
    const char *word = parser_text(parser, name);
    if (parser_argument(parser, variable->name) >= 0)
        return parser_fail(parser, operand,
                           "'%s' applies to a variable, and here '%s' is the function's argument",
                           word, variable->name);
    const bool has_ages = variable->class_count > 0;
    if (op != OP_EQUILIBRIUM && has_ages != (op == OP_TOTAL))
        return parser_fail(parser, operand, "'%s' needs a variable listed under '%s'", word,
                           has_ages ? "equations" : "ages");
    if (op == OP_TOTAL && opens_age(parser, parser->token))
        return fail_total(parser, name);
    const Node delay = op == OP_EQUILIBRIUM ? NODE_ZERO : parser_delay(parser, operand);
    if (delay == NODE_NONE)
        return NODE_NONE;
    if (op != OP_TOTAL)
        return delay == NODE_ZERO ? tape_symbol(parser->model->tape, op, index)
                                  : fail_operand(parser, name, op);
    const TokenKind after = parser->token.kind;
    if (after != TOKEN_COMMA && after != TOKEN_CLOSE && after != TOKEN_END)
        return fail_total(parser, name);
    const Node from = parse_age_limit(parser, NODE_ZERO);
    if (from == NODE_NONE)
        return NODE_NONE;
    skip_endless_age(parser);
    const bool bounded = parser->token.kind == TOKEN_COMMA;
    const Node to = parse_age_limit(parser, NODE_NONE);
    if (bounded && to == NODE_NONE)
        return NODE_NONE;
    return tape_intern(parser->model->tape, (Instruction){op, index, delay, from, to, NULL});
}

static Node parse_operand(Parser *parser, Token name, Op op) {
    const Token operand = parser_advance(parser);
    const char *spelling = parser_spelling(parser, operand);
    const int index = parser_variable(parser, spelling);
    if (index >= 0)
        return apply_operator(parser, name, op, operand, index);
    if (operand.kind != TOKEN_NAME || parser_name_kind(parser, spelling) != NAME_UNKNOWN)
        return fail_operand(parser, name, op);
    model_variable(parser->context, parser->model, spelling,
                   item_place_of(parser->formula, operand.start));
    return NODE_NONE;
}

Node parser_operator(Parser *parser, Token name, Op op) {
    const Token open = parser_advance(parser);
    const Node node =
        open.kind == TOKEN_OPEN ? parse_operand(parser, name, op) : fail_operand(parser, name, op);
    if (node == NODE_NONE)
        return NODE_NONE;
    if (op != OP_TOTAL && parser->token.kind != TOKEN_CLOSE && parser->token.kind != TOKEN_END)
        return fail_operand(parser, name, op);
    return parser_close(parser, open) ? node : NODE_NONE;
}

Node parser_delta(Parser *parser, Token name) {
    const int index = parser_laplacian(parser, parser_spelling(parser, name));
    if (index < 0 && parser->token.kind == TOKEN_OPEN)
        return parser_operator(parser, name, OP_LAPLACIAN);
    if (index < 0 && parser->token.kind != TOKEN_NAME)
        return name.kind == TOKEN_NAME ? parser_fail_unknown(parser, name)
                                       : fail_operand(parser, name, OP_LAPLACIAN);
    const Node node = index < 0 ? parse_operand(parser, name, OP_LAPLACIAN)
                                : apply_operator(parser, name, OP_LAPLACIAN, name, index);
    /* Δu² may be lap(u)^2 or lap(u^2). */
    const bool raised =
        parser->token.kind == TOKEN_POWER || parser->token.kind == TOKEN_SUPERSCRIPT;
    return node != NODE_NONE && raised ? fail_operand(parser, name, OP_LAPLACIAN) : node;
}
