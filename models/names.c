/* What a name in a formula means. The model's own names come before the built-in ones. */
#include "models/parser.h"

#include "models/derivative.h"
#include "models/rewrite.h"

enum { LONGEST_FACTOR_NAME = 16 };

static const struct {
    const char *name;
    Op op;
} BUILT_IN[] = {
    {"exp", OP_EXP},     {"log", OP_LOG},        {"ln", OP_LOG},    {"sqrt", OP_SQRT},
    {"sin", OP_SIN},     {"cos", OP_COS},        {"tan", OP_TAN},   {"atan", OP_ATAN},
    {"sinh", OP_SINH},   {"cosh", OP_COSH},      {"tanh", OP_TANH}, {"abs", OP_ABS},
    {"min", OP_MIN},     {"max", OP_MAX},        {"pi", OP_PI},     {"lap", OP_LAPLACIAN},
    {"total", OP_TOTAL}, {"eq", OP_EQUILIBRIUM},
};

static const char *const COORDINATES[] = {
    [COORDINATE_TIME] = "t", [COORDINATE_X] = "x", [COORDINATE_Y] = "y", [COORDINATE_AGE] = "age"};

static const char *const SCOPE_RULES[] = {
    [SCOPE_CONSTANT] = "this value is made of numbers and parameters",
    [SCOPE_EQUATION] = "equations do not depend on time, place or age, except through u(t - tau)",
    [SCOPE_MORTALITY] = "mortality depends on parameters, variables and age",
    [SCOPE_HISTORY] = "a history is a formula in t, x, age and eq(...)",
    [SCOPE_KERNEL] = "a kernel is a formula in x and y",
    [SCOPE_EQUILIBRIUM] = "this formula is made of parameters and variables",
};

static bool scope_allows(Scope scope, Instruction symbol) {
    const bool has_state =
        scope == SCOPE_EQUATION || scope == SCOPE_MORTALITY || scope == SCOPE_EQUILIBRIUM;
    switch (symbol.op) {
    case OP_STATE:
    case OP_LAPLACIAN:
    case OP_AVERAGE:
    case OP_TOTAL:
        return has_state;
    case OP_EQUILIBRIUM:
        return scope == SCOPE_HISTORY || scope == SCOPE_EQUILIBRIUM;
    case OP_COORDINATE:
        return (scope == SCOPE_HISTORY && symbol.index != COORDINATE_Y) ||
               (scope == SCOPE_MORTALITY && symbol.index == COORDINATE_AGE) ||
               (scope == SCOPE_KERNEL &&
                (symbol.index == COORDINATE_X || symbol.index == COORDINATE_Y));
    default:
        return true;
    }
}

/* A function's formula is checked where the function is used. */
static Node check_scope(const Parser *parser, Token name, Node node) {
    if (node == NODE_NONE || parser->function || parser->reading_time)
        return node;
    const Tape *tape = parser->model->tape;
    Arena *scratch = arena_open(tape->arena);
    const NodeList parts = tape_reachable(scratch, tape, &node, 1, ENTER_SYMBOLS);
    bool allowed = true;
    for (int i = 0; i < parts.count; i++)
        allowed = allowed && scope_allows(parser->scope, tape->nodes[parts.nodes[i]]);
    arena_close(scratch);
    return allowed ? node
                   : parser_fail(parser, name, "'%s' cannot be used here: %s",
                                 parser_text(parser, name), SCOPE_RULES[parser->scope]);
}

static int find_variable(const Model *model, const char *name) {
    for (int i = 0; i < model->variable_count; i++)
        if (text_equal(model->variables[i].name, name))
            return i;
    return -1;
}

static Node fail_unknown(const Parser *parser, Token token) {
    Arena *arena = parser->context->arena;
    const Model *model = parser->model;
    const char **names = NULL, *name = parser_text(parser, token);
    int count = 0;
    for (int i = 0; parser->function && i < parser->function->argument_count; i++)
        *APPEND(arena, names, count) = parser->function->argument_names[i];
    for (int i = 0; i < model->parameter_count; i++)
        *APPEND(arena, names, count) = model->parameters[i].name;
    for (int i = 0; i < model->variable_count; i++)
        *APPEND(arena, names, count) = model->variables[i].name;
    for (int i = 0; i < model->function_count; i++)
        *APPEND(arena, names, count) = model->functions[i].name;
    for (int i = 0; i < model->kernel_count; i++)
        *APPEND(arena, names, count) = model->kernels[i].name;
    for (int i = 0; i < LENGTH(BUILT_IN); i++)
        *APPEND(arena, names, count) = BUILT_IN[i].name;
    const char *hint = text_suggest(arena, name, names, count);
    for (size_t cut = 1; name[cut] && cut < LONGEST_FACTOR_NAME; cut++)
        if (text_find(text_slice(arena, name, cut), names, count) >= 0 &&
            text_find(name + cut, names, count) >= 0)
            hint = text_format(arena, "; did you mean '%.*s*%s'?", (int)cut, name, name + cut);
    if (text_equal(name, "e"))
        hint = "; the exponential is written exp(...)";
    return parser_fail(parser, token, "unknown name '%s'%s", name,
                       *hint ? hint : "; give it a value under 'parameters'");
}

/* Reads "(a, b, ...)" with `wanted` entries. */
static bool parse_arguments(Parser *parser, Token name, int wanted, Node *arguments) {
    const char *word = parser_text(parser, name);
    const Token open = parser->token;
    int count = 0;
    for (bool more = open.kind == TOKEN_OPEN; more; more = parser->token.kind == TOKEN_COMMA) {
        parser_advance(parser);
        const Node argument = parser_sum(parser);
        if (argument == NODE_NONE)
            return false;
        if (count < wanted)
            arguments[count] = argument;
        count++;
    }
    if (count > 0 && !parser_close(parser, open))
        return false;
    if (count != wanted)
        parser_fail(parser, name, "'%s' takes %d argument%s in brackets, not %d", word, wanted,
                    wanted == 1 ? "" : "s", count);
    return count == wanted;
}

/* The delay in an optional "(t - DELAY)" after `name`. */
static Node parse_delay(Parser *parser, Token name) {
    if (parser->token.kind != TOKEN_OPEN)
        return NODE_ZERO;
    Tape *tape = parser->model->tape;
    const bool was_reading_time = parser->reading_time;
    const Token open = parser->token;
    Node moment = NODE_NONE;
    parser->reading_time = true;
    const bool parsed = parse_arguments(parser, name, 1, &moment);
    parser->reading_time = was_reading_time;
    if (!parsed)
        return NODE_NONE;
    const Node time = tape_symbol(tape, OP_COORDINATE, COORDINATE_TIME), zero = NODE_ZERO;
    const char *word = parser_text(parser, name);
    if (!tape_contains(tape, moment, time))
        return parser_fail(parser, open,
                           "the brackets after '%s' hold a time, as in %s(t - tau); for a product "
                           "write %s*(...)",
                           word, word, word);
    const Node pace = tape_derive(tape, moment, time);
    tape_substitute(tape, &moment, 1, &time, &zero, 1);
    if (pace != NODE_ONE || !tape_is_constant(tape, moment))
        return parser_fail(parser, open,
                           "a delay must be constant: write %s(t - DELAY), with "
                           "DELAY made of numbers and parameters",
                           word);
    return tape_negate(tape, moment);
}

static Node parse_variable(Parser *parser, Token name, int index) {
    const Variable *variable = &parser->model->variables[index];
    if (variable->class_count > 0 && parser->scope != SCOPE_EQUILIBRIUM)
        return parser_fail(parser, name, "'%s' is a density over age; write total(%s)",
                           variable->name, variable->name);
    Tape *tape = parser->model->tape;
    const Node delay = parse_delay(parser, name);
    if (delay == NODE_NONE)
        return NODE_NONE;
    if (variable->class_count > 0)
        return tape_intern(tape, (Instruction){OP_TOTAL, index, delay, NODE_ZERO, NODE_NONE, NULL});
    return tape_state(tape, index, delay);
}

static Node parse_function(Parser *parser, Token name, Function *function) {
    Tape *tape = parser->model->tape;
    if (!parser_define(parser->context, parser->model, function, parser->depth))
        return NODE_NONE;
    Node body = function->body;
    if (function->argument_count == 0) {
        const Node delay = parse_delay(parser, name);
        if (delay == NODE_NONE)
            return NODE_NONE;
        body = tape_delay(tape, body, delay);
        return body != NODE_NONE ? body : parser_fail(parser, name, "lap cannot be delayed");
    }
    Node *arguments = NEW(parser->context->arena, Node, function->argument_count);
    if (!parse_arguments(parser, name, function->argument_count, arguments))
        return NODE_NONE;
    tape_substitute(tape, &body, 1, function->arguments, arguments, function->argument_count);
    return body;
}

static Node parse_average(Parser *parser, Token name, int kernel) {
    Node averaged = NODE_NONE;
    if (!parse_arguments(parser, name, 1, &averaged))
        return NODE_NONE;
    return tape_intern(parser->model->tape,
                       (Instruction){OP_AVERAGE, kernel, averaged, NODE_NONE, NODE_NONE, NULL});
}

static Node parse_age_limit(Parser *parser, Node absent) {
    if (parser->token.kind != TOKEN_COMMA)
        return absent;
    const Token comma = parser_advance(parser);
    const Node age = parser_sum(parser);
    if (age != NODE_NONE && !tape_is_constant(parser->model->tape, age))
        return parser_fail(parser, comma, "an age limit is made of numbers and parameters");
    return age;
}

/* lap(u), eq(u), and total(u, A, B) or total(u(t - tau), A, B) */
static Node parse_operator(Parser *parser, Token name, Op op) {
    const char *word = parser_text(parser, name);
    const Token open = parser_advance(parser), operand = parser_advance(parser);
    const int index = find_variable(parser->model, parser_text(parser, operand));
    if (open.kind == TOKEN_OPEN && operand.kind == TOKEN_NAME && index < 0) {
        model_variable(parser->context, parser->model, parser_text(parser, operand),
                       item_place_of(parser->formula, operand.start));
        return NODE_NONE;
    }
    const bool alone = parser->token.kind == TOKEN_CLOSE || parser->token.kind == TOKEN_END;
    if (open.kind != TOKEN_OPEN || index < 0 || (op != OP_TOTAL && !alone))
        return parser_fail(parser, name, "'%s' applies to one variable, as in %s(%s)", word, word,
                           parser->model->variables[index < 0 ? 0 : index].name);
    const bool has_ages = parser->model->variables[index].class_count > 0;
    if (op != OP_EQUILIBRIUM && has_ages != (op == OP_TOTAL))
        return parser_fail(parser, operand, "'%s' needs a variable listed under '%s'", word,
                           has_ages ? "equations" : "ages");
    Instruction symbol = {op, index, NODE_NONE, NODE_NONE, NODE_NONE, NULL};
    if (op == OP_TOTAL) {
        symbol.a = parse_delay(parser, operand);
        symbol.b = parse_age_limit(parser, NODE_ZERO);
        symbol.c = parse_age_limit(parser, NODE_NONE);
    }
    if (parser->context->error || !parser_close(parser, open))
        return NODE_NONE;
    return tape_intern(parser->model->tape, symbol);
}

static Node parse_built_in(Parser *parser, Token name, Op op) {
    if (op == OP_PI)
        return tape_pi(parser->model->tape);
    if (op_is_symbol(op))
        return parse_operator(parser, name, op);
    Node arguments[2] = {NODE_NONE, NODE_NONE};
    if (!parse_arguments(parser, name, op == OP_MIN || op == OP_MAX ? 2 : 1, arguments))
        return NODE_NONE;
    return tape_binary(parser->model->tape, op, arguments[0], arguments[1]);
}

/* In a history or a kernel no variable may stand, so there x and y are places even if variables
   have those names. Likewise t is the time in u(t - tau). */
static bool means_coordinate(const Parser *parser, int coordinate) {
    const Instruction symbol = {.op = OP_COORDINATE, .index = coordinate};
    if (parser->reading_time)
        return coordinate == COORDINATE_TIME;
    return coordinate >= 0 && parser->scope != SCOPE_MORTALITY &&
           scope_allows(parser->scope, symbol);
}

static Node parse_meaning(Parser *parser, Token token) {
    Model *model = parser->model;
    const Function *function = parser->function;
    const char *name = parser_text(parser, token);
    const int coordinate = text_find(name, COORDINATES, LENGTH(COORDINATES));
    const int argument =
        function ? text_find(name, function->argument_names, function->argument_count) : -1;
    if (parser->reading_time && coordinate == COORDINATE_TIME)
        return tape_symbol(model->tape, OP_COORDINATE, coordinate);
    if (argument >= 0)
        return function->arguments[argument];
    for (int i = 0; i < model->parameter_count; i++)
        if (text_equal(model->parameters[i].name, name))
            return tape_symbol(model->tape, OP_PARAMETER, i);
    for (int i = 0; i < model->function_count; i++)
        if (text_equal(model->functions[i].name, name))
            return parse_function(parser, token, &model->functions[i]);
    for (int i = 0; i < model->kernel_count; i++)
        if (text_equal(model->kernels[i].name, name))
            return parse_average(parser, token, i);
    if (find_variable(model, name) >= 0 && !means_coordinate(parser, coordinate))
        return parse_variable(parser, token, find_variable(model, name));
    if (coordinate >= 0)
        return tape_symbol(model->tape, OP_COORDINATE, coordinate);
    for (int i = 0; i < LENGTH(BUILT_IN); i++)
        if (text_equal(BUILT_IN[i].name, name))
            return parse_built_in(parser, token, BUILT_IN[i].op);
    return fail_unknown(parser, token);
}

Node parser_name(Parser *parser) {
    const Token token = parser_advance(parser);
    return check_scope(parser, token, parse_meaning(parser, token));
}
