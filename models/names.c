/* What a name in a formula means. The model's own names come before the built-in ones. */
#include "models/parser.h"

#include "models/rewrite.h"

#include <string.h>

#define DELTA "Delta"

enum { WORK_PER_CALLED_NODE = 20 };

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

/* Checks what the name itself brings in: all of a function's formula, else just `node`. A
   function's formula is checked where the function is used. */
static Node check_scope(const Parser *parser, Token name, Node node, bool whole) {
    if (node == NODE_NONE || parser->function || parser->reading_time)
        return node;
    const Tape *tape = parser->model->tape;
    bool allowed = scope_allows(parser->scope, tape->nodes[node]);
    if (whole) {
        Arena *scratch = arena_open(tape->arena);
        const NodeList parts = tape_reachable(scratch, tape, &node, 1, ENTER_SYMBOLS);
        for (int i = 0; i < parts.count; i++)
            allowed = allowed && scope_allows(parser->scope, tape->nodes[parts.nodes[i]]);
        arena_close(scratch);
    }
    return allowed ? node
                   : parser_fail(parser, name, "'%s' cannot be used here: %s",
                                 parser_text(parser, name), SCOPE_RULES[parser->scope]);
}

int parser_variable(const Parser *parser, const char *name) {
    for (int i = 0; i < parser->model->variable_count; i++)
        if (text_equal(parser->model->variables[i].name, name))
            return i;
    return -1;
}

int parser_laplacian(const Parser *parser, const char *name) {
    return strncmp(name, DELTA, strlen(DELTA)) == 0 ? parser_variable(parser, name + strlen(DELTA))
                                                    : -1;
}

int parser_argument(const Parser *parser, const char *name) {
    const Function *function = parser->function;
    return function ? text_find(name, function->argument_names, function->argument_count) : -1;
}

typedef enum {
    MEANS_ARGUMENT,
    MEANS_PARAMETER,
    MEANS_FUNCTION,
    MEANS_KERNEL,
    MEANS_VARIABLE,
    MEANS_COORDINATE,
    MEANS_BUILT_IN,
    MEANS_DELTA,
    MEANS_NOTHING,
} Role;

typedef struct {
    Role role;
    int index;
} Meaning;

/* In a history or a kernel no variable may stand, so there x and y are places even if variables
   have those names. */
static bool hides_variable(const Parser *parser, int coordinate) {
    const Instruction symbol = {.op = OP_COORDINATE, .index = coordinate};
    return coordinate >= 0 && parser->scope != SCOPE_MORTALITY &&
           scope_allows(parser->scope, symbol);
}

/* In u(t - tau), t is the time whatever else has that name. */
static Meaning look_up(const Parser *parser, const char *name) {
    const Model *model = parser->model;
    const int coordinate = text_find(name, COORDINATES, LENGTH(COORDINATES));
    if (parser->reading_time && coordinate == COORDINATE_TIME)
        return (Meaning){MEANS_COORDINATE, coordinate};
    if (parser_argument(parser, name) >= 0)
        return (Meaning){MEANS_ARGUMENT, parser_argument(parser, name)};
    for (int i = 0; i < model->parameter_count; i++)
        if (text_equal(model->parameters[i].name, name))
            return (Meaning){MEANS_PARAMETER, i};
    for (int i = 0; i < model->function_count; i++)
        if (text_equal(model->functions[i].name, name))
            return (Meaning){MEANS_FUNCTION, i};
    for (int i = 0; i < model->kernel_count; i++)
        if (text_equal(model->kernels[i].name, name))
            return (Meaning){MEANS_KERNEL, i};
    if (parser_variable(parser, name) >= 0 && !hides_variable(parser, coordinate))
        return (Meaning){MEANS_VARIABLE, parser_variable(parser, name)};
    if (coordinate >= 0)
        return (Meaning){MEANS_COORDINATE, coordinate};
    for (int i = 0; i < LENGTH(BUILT_IN); i++)
        if (text_equal(BUILT_IN[i].name, name))
            return (Meaning){MEANS_BUILT_IN, i};
    /* Where the model has its own Delta, Δu may be a product. */
    const bool delta = text_equal(name, DELTA) || (parser_laplacian(parser, name) >= 0 &&
                                                   look_up(parser, DELTA).role == MEANS_DELTA);
    return (Meaning){delta ? MEANS_DELTA : MEANS_NOTHING, -1};
}

NameKind parser_name_kind(const Parser *parser, const char *name) {
    const Meaning meaning = look_up(parser, name);
    switch (meaning.role) {
    case MEANS_FUNCTION:
        return parser->model->functions[meaning.index].argument_count ? NAME_FUNCTION : NAME_STATE;
    case MEANS_BUILT_IN:
        return BUILT_IN[meaning.index].op == OP_PI ? NAME_VALUE : NAME_FUNCTION;
    case MEANS_DELTA:
        return text_equal(name, DELTA) ? NAME_FUNCTION : NAME_STATE;
    case MEANS_KERNEL:
        return NAME_FUNCTION;
    case MEANS_VARIABLE:
        return NAME_STATE;
    default:
        return meaning.role == MEANS_NOTHING ? NAME_UNKNOWN : NAME_VALUE;
    }
}

const char **parser_known_names(const Parser *parser, int *count) {
    Arena *arena = parser->context->arena;
    const Model *model = parser->model;
    const char **names = NULL;
    *count = 0;
    for (int i = 0; parser->function && i < parser->function->argument_count; i++)
        *APPEND(arena, names, *count) = parser->function->argument_names[i];
    for (int i = 0; i < model->parameter_count; i++)
        *APPEND(arena, names, *count) = model->parameters[i].name;
    for (int i = 0; i < model->variable_count; i++)
        *APPEND(arena, names, *count) = model->variables[i].name;
    for (int i = 0; i < model->function_count; i++)
        *APPEND(arena, names, *count) = model->functions[i].name;
    for (int i = 0; i < model->kernel_count; i++)
        *APPEND(arena, names, *count) = model->kernels[i].name;
    for (int i = 0; i < LENGTH(BUILT_IN); i++)
        *APPEND(arena, names, *count) = BUILT_IN[i].name;
    return names;
}

static Node parse_variable(Parser *parser, Token name, int index) {
    const Variable *variable = &parser->model->variables[index];
    if (variable->class_count > 0 && parser->scope != SCOPE_EQUILIBRIUM)
        return parser_fail(parser, name, "'%s' is a density over age; write total(%s)",
                           variable->name, variable->name);
    Tape *tape = parser->model->tape;
    const Node delay = parser_delay(parser, name);
    if (delay == NODE_NONE)
        return NODE_NONE;
    if (variable->class_count > 0)
        return tape_intern(tape, (Instruction){OP_TOTAL, index, delay, NODE_ZERO, NODE_NONE, NULL});
    return tape_state(tape, index, delay);
}

/* Only an abbreviation that holds the state takes a time; after any other, a bracket is a mistake.
 */
static Node parse_abbreviation(Parser *parser, Token name, Node body) {
    Tape *tape = parser->model->tape;
    if (parser->token.kind != TOKEN_OPEN ||
        !(tape_contains_op(tape, body, OP_STATE) || tape_contains_op(tape, body, OP_TOTAL)))
        return body;
    const Node delay = parser_delay(parser, name);
    if (delay == NODE_NONE)
        return NODE_NONE;
    body = tape_delay(tape, body, delay);
    return body != NODE_NONE ? body : parser_fail(parser, name, "lap cannot be delayed");
}

static Node parse_function(Parser *parser, Token name, Function *function) {
    Tape *tape = parser->model->tape;
    if (!parser_define(parser->context, parser->model, function, parser->depth) ||
        !parser_spend(parser, tape->count + (long)WORK_PER_CALLED_NODE * function->size))
        return NODE_NONE;
    Node body = function->body;
    if (function->argument_count == 0)
        return parse_abbreviation(parser, name, body);
    Node *arguments = NEW(parser->context->arena, Node, function->argument_count);
    if (!parser_arguments(parser, name, function->argument_count, arguments))
        return NODE_NONE;
    tape_substitute(tape, &body, 1, function->arguments, arguments, function->argument_count);
    return body;
}

static Node parse_average(Parser *parser, Token name, int kernel) {
    Node averaged = NODE_NONE;
    if (!parser_arguments(parser, name, 1, &averaged))
        return NODE_NONE;
    return tape_intern(parser->model->tape,
                       (Instruction){OP_AVERAGE, kernel, averaged, NODE_NONE, NODE_NONE, NULL});
}

static Node parse_built_in(Parser *parser, Token name, Op op) {
    if (op == OP_PI)
        return tape_pi(parser->model->tape);
    if (op_is_symbol(op))
        return parser_operator(parser, name, op);
    Node arguments[2] = {NODE_NONE, NODE_NONE};
    if (!parser_arguments(parser, name, op == OP_MIN || op == OP_MAX ? 2 : 1, arguments))
        return NODE_NONE;
    return tape_binary(parser->model->tape, op, arguments[0], arguments[1]);
}

/* e^(...) is the exponential. A bare e, or e^2, is more likely a parameter that was forgotten. */
static Node parse_unknown(Parser *parser, Token token, const char *name) {
    if (!text_equal(name, "e") || parser->token.kind != TOKEN_POWER ||
        parser_peek(parser, parser->token).kind == TOKEN_NUMBER)
        return parser_fail_unknown(parser, token);
    parser_advance(parser);
    const Node exponent = parser_signed(parser);
    return exponent == NODE_NONE ? NODE_NONE : tape_unary(parser->model->tape, OP_EXP, exponent);
}

static Node parse_meaning(Parser *parser, Token token, const char *name, Meaning meaning) {
    Model *model = parser->model;
    switch (meaning.role) {
    case MEANS_ARGUMENT:
        return parser->function->arguments[meaning.index];
    case MEANS_PARAMETER:
        model->parameters[meaning.index].used = true;
        return tape_symbol(model->tape, OP_PARAMETER, meaning.index);
    case MEANS_FUNCTION:
        return parse_function(parser, token, &model->functions[meaning.index]);
    case MEANS_KERNEL:
        return parse_average(parser, token, meaning.index);
    case MEANS_VARIABLE:
        return parse_variable(parser, token, meaning.index);
    case MEANS_COORDINATE:
        return tape_symbol(model->tape, OP_COORDINATE, meaning.index);
    case MEANS_BUILT_IN:
        return parse_built_in(parser, token, BUILT_IN[meaning.index].op);
    case MEANS_DELTA:
        return parser_delta(parser, token);
    default:
        return parse_unknown(parser, token, name);
    }
}

Node parser_name(Parser *parser) {
    const Model *model = parser->model;
    if (!parser_spend(parser,
                      (long)model->parameter_count + model->function_count + model->kernel_count))
        return NODE_NONE;
    const Token token = parser_advance(parser);
    const char *name = parser_spelling(parser, token);
    const Meaning meaning =
        token.kind == TOKEN_LAPLACIAN ? (Meaning){MEANS_DELTA, -1} : look_up(parser, name);
    const Node node = parse_meaning(parser, token, name, meaning);
    return check_scope(parser, token, node, meaning.role == MEANS_FUNCTION);
}
