/* From a YAML tree to a model: first all names are declared, then the formulas are read. */
#include "models/model_read.h"

#include "core/limits.h"
#include "models/document.h"
#include "models/expression.h"
#include "models/item_check.h"
#include "models/lexer.h"
#include "models/mend.h"
#include "models/rewrite.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Context *context;
    Model *model;
    const Item *top;
    const char **names; /* all declared so far, with their places */
    Place *places;
    int name_count;
} Reader;

typedef bool (*EntryReader)(Reader *reader, const Item *key, const Item *value);

static bool read_section(Reader *reader, const char *name, EntryReader read_entry) {
    const Item *section = item_find(reader->top, name);
    if (!section)
        return true;
    if (!item_expect(reader->context, section, ITEM_MAP,
                     text_format(reader->context->arena, "'%s'", name)))
        return false;
    for (int i = 0; i < section->count; i++) {
        Item *key = COPY(reader->context->arena, Item, section->keys[i], 1);
        key->text = lexer_spelling(reader->context->arena, key->text);
        section->keys[i] = key;
        if (!item_check_new_key(reader->context, section, i) ||
            !read_entry(reader, key, section->values[i]))
            return false;
    }
    return true;
}

/* u, if the key is du/dt, ∂u/∂t, u' or u(t); else NULL. */
static const char *differentiated_name(Arena *arena, const char *key) {
    const size_t mark = !strchr(key, '/') ? 0 : *key == 'd' ? 1 : strncmp(key, "∂", 3) == 0 ? 3 : 0;
    const Token name = lexer_next(key, mark);
    const bool marked =
        mark || text_find_character(lexer_character(key, lexer_next(key, name.end)), "'′’(") >= 0;
    return marked && name.kind == TOKEN_NAME
               ? text_slice(arena, key + name.start, name.end - name.start)
               : NULL;
}

static bool fail_as_name(Context *context, const Item *key) {
    Arena *arena = context->arena;
    const char *bare = differentiated_name(arena, key->text);
    const char *hint = "a name is a letter, then letters, digits or _";
    if (strpbrk(key->text, ":="))
        hint = text_format(arena, "an entry is 'name: value', with a colon and a space%s",
                           mend_entry(arena, key));
    else if (lexer_next(key->text, 0).kind == TOKEN_NUMBER)
        hint = MEND_DECIMAL_COMMA;
    else if (bare)
        hint = text_format(arena, "the key is the name alone%s", mend_line_of(arena, key, bare));
    return context_fail_at(context, key->place, "'%s' is not a name; %s", key->text, hint);
}

static bool declare(Reader *reader, const char *name, const Item *key) {
    Context *context = reader->context;
    const Place place = key->place;
    if (!lexer_is_name(name))
        return fail_as_name(context, key);
    const int earlier = text_find(name, reader->names, reader->name_count);
    if (earlier >= 0)
        return context_fail_at(context, place, "the name '%s' is also used on line %d", name,
                               reader->places[earlier].line);
    int count = reader->name_count;
    *APPEND(context->arena, reader->places, count) = place;
    *APPEND(context->arena, reader->names, reader->name_count) = name;
    return true;
}

static bool declare_parameter(Reader *reader, const Item *key, const Item *value) {
    (void)value;
    Model *model = reader->model;
    *APPEND(reader->context->arena, model->parameters, model->parameter_count) =
        (Parameter){key->text, key->place, NODE_ZERO, false};
    return declare(reader, key->text, key);
}

static bool declare_kernel(Reader *reader, const Item *key, const Item *value) {
    (void)value;
    Model *model = reader->model;
    *APPEND(reader->context->arena, model->kernels, model->kernel_count) =
        (Kernel){key->text, key->place, NODE_NONE};
    return declare(reader, key->text, key);
}

/* The key is `name` or `name(a, b, ...)`. */
static bool declare_function(Reader *reader, const Item *key, const Item *value) {
    Arena *arena = reader->context->arena;
    Model *model = reader->model;
    const char *text = key->text;
    Token token = lexer_next(text, 0);
    Function function = {.name = lexer_spelling(arena, text_slice(arena, text, token.end)),
                         .place = key->place,
                         .formula = value,
                         .body = NODE_NONE};
    token = lexer_next(text, token.end);
    bool valid = token.kind == TOKEN_OPEN || token.kind == TOKEN_END;
    while (valid && token.kind != TOKEN_END && token.kind != TOKEN_CLOSE) {
        token = lexer_next(text, token.end);
        const char *name =
            lexer_spelling(arena, text_slice(arena, text + token.start, token.end - token.start));
        int count = function.argument_count;
        if (count == LIMIT_ARGUMENTS)
            return context_fail_at(reader->context, key->place, "more than %d arguments",
                                   LIMIT_ARGUMENTS);
        valid = token.kind == TOKEN_NAME && text_find(name, function.argument_names, count) < 0;
        *APPEND(arena, function.argument_names, count) = name;
        *APPEND(arena, function.arguments, function.argument_count) = tape_placeholder(model->tape);
        token = lexer_next(text, token.end);
        valid = valid && (token.kind == TOKEN_COMMA || token.kind == TOKEN_CLOSE);
    }
    if (!valid || lexer_next(text, token.end).kind != TOKEN_END)
        return context_fail_at(reader->context, key->place,
                               "'%s' should be a name, or a name with distinct arguments as in "
                               "g(z) or h(a, b)",
                               text);
    *APPEND(arena, model->functions, model->function_count) = function;
    return declare(reader, function.name, key);
}

static bool declare_variable(Reader *reader, const Item *key, const Item *value) {
    (void)value;
    Model *model = reader->model;
    if (model->variable_count == LIMIT_VARIABLES)
        return context_fail_at(reader->context, key->place, "more than %d variables",
                               LIMIT_VARIABLES);
    *APPEND(reader->context->arena, model->variables, model->variable_count) =
        (Variable){.name = key->text,
                   .place = key->place,
                   .rate = NODE_NONE,
                   .newborns = NODE_NONE,
                   .births = NODE_NONE,
                   .low = NODE_ZERO,
                   .high = NODE_NONE,
                   .history = NODE_NONE};
    return declare(reader, key->text, key);
}

static bool declare_age_variable(Reader *reader, const Item *key, const Item *value) {
    static const char *const KEYS[] = {"mortality", "birth"};
    if (!declare_variable(reader, key, value) ||
        !item_check_keys(reader->context, value, "an entry of 'ages'", KEYS, LENGTH(KEYS)))
        return false;
    for (int i = 0; i < LENGTH(KEYS); i++)
        if (!item_find(value, KEYS[i]))
            return context_fail_at(reader->context, key->place, "'%s' needs '%s'", key->text,
                                   KEYS[i]);
    const Item *mortality = item_find(value, "mortality");
    if (mortality->count > LIMIT_AGE_CLASSES)
        return context_fail_at(reader->context, mortality->place, "more than %d age classes",
                               LIMIT_AGE_CLASSES);
    Variable *variable = &reader->model->variables[reader->model->variable_count - 1];
    variable->class_count = mortality->kind == ITEM_LIST && mortality->count ? mortality->count : 1;
    variable->classes = NEW(reader->context->arena, AgeClass, variable->class_count);
    return true;
}

static bool declare_variables(Reader *reader) {
    const Item *top = reader->top;
    for (int i = 0; i < top->count; i++) {
        const char *section = top->keys[i]->text;
        if ((text_equal(section, "ages") && !read_section(reader, section, declare_age_variable)) ||
            (text_equal(section, "equations") && !read_section(reader, section, declare_variable)))
            return false;
    }
    return reader->model->variable_count > 0 ||
           context_fail_at(reader->context, top->place, "the model has no 'equations'");
}

static bool read_formula(Reader *reader, const Item *formula, Scope scope, Node *node) {
    *node = expression_parse(reader->context, reader->model, formula, scope);
    if (*node == NODE_NONE)
        return false;
    const Tape *tape = reader->model->tape;
    if (!item_find(reader->top, "domain") &&
        (tape_contains_op(tape, *node, OP_LAPLACIAN) || tape_contains_op(tape, *node, OP_AVERAGE)))
        return context_fail_at(reader->context, formula->place,
                               "lap and kernels need a domain; add a line such as "
                               "'domain: {length: pi, boundary: neumann}'");
    return true;
}

static Variable *variable_of(const Reader *reader, const Item *key) {
    const int index = model_variable(reader->context, reader->model, key->text, key->place);
    return index < 0 ? NULL : &reader->model->variables[index];
}

bool model_set(Context *context, Model *model, const char *name, const Item *formula) {
    const int index = model_parameter(context, model, name, formula->place);
    const Node value =
        index < 0 ? NODE_NONE : expression_parse(context, model, formula, SCOPE_CONSTANT);
    if (value == NODE_NONE)
        return false;
    if (model_leads_to(model, value, index))
        return context_fail_at(context, formula->place, "'%s' is defined in terms of itself", name);
    model->parameters[index].value = value;
    model->parameters[index].place = formula->place;
    return true;
}

static bool read_parameter(Reader *reader, const Item *key, const Item *value) {
    return model_set(reader->context, reader->model, key->text, value);
}

static bool read_kernel(Reader *reader, const Item *key, const Item *value) {
    Kernel *kernel = reader->model->kernels;
    while (!text_equal(kernel->name, key->text))
        kernel++;
    return read_formula(reader, value, SCOPE_KERNEL, &kernel->weight);
}

static bool read_equation(Reader *reader, const Item *key, const Item *value) {
    Variable *variable = variable_of(reader, key);
    return variable && read_formula(reader, value, SCOPE_EQUATION, &variable->rate);
}

static bool read_births(Reader *reader, const Item *key, const Item *value) {
    Variable *variable = variable_of(reader, key);
    return variable && read_formula(reader, value, SCOPE_EQUATION, &variable->births);
}

static bool read_history(Reader *reader, const Item *key, const Item *value) {
    Variable *variable = variable_of(reader, key);
    if (!variable || !read_formula(reader, value, SCOPE_HISTORY, &variable->history))
        return false;
    Tape *tape = reader->model->tape;
    if (!item_find(reader->top, "domain") &&
        tape_contains(tape, variable->history, tape_symbol(tape, OP_COORDINATE, COORDINATE_X)))
        return context_fail_at(reader->context, value->place,
                               "in a history x is the place, but the model has no 'domain'");
    if (variable->class_count == 0 &&
        tape_contains(tape, variable->history, tape_symbol(tape, OP_COORDINATE, COORDINATE_AGE)))
        return context_fail_at(reader->context, value->place,
                               "'%s' is not listed under 'ages', so its history has no age",
                               variable->name);
    return true;
}

static bool read_age_class(Reader *reader, const Item *item, bool last, AgeClass *class) {
    static const char *const KEYS[] = {"until", "rate"};
    if (!item_check_keys(reader->context, item, "an age class", KEYS, LENGTH(KEYS)))
        return false;
    const Item *until = item_find(item, "until"), *rate = item_find(item, "rate");
    if (!rate || last == (until != NULL))
        return context_fail_at(reader->context, item->place,
                               "each age class is {until: AGE, rate: R}, and the last {rate: R}");
    class->until = NODE_NONE;
    return (last || read_formula(reader, until, SCOPE_CONSTANT, &class->until)) &&
           read_formula(reader, rate, SCOPE_MORTALITY, &class->rate);
}

static bool read_ages(Reader *reader, const Item *key, const Item *value) {
    Variable *variable = variable_of(reader, key);
    const Item *mortality = item_find(value, "mortality");
    if (!variable ||
        !read_formula(reader, item_find(value, "birth"), SCOPE_EQUATION, &variable->newborns))
        return false;
    if (mortality->kind != ITEM_LIST || mortality->count == 0) {
        variable->classes->until = NODE_NONE;
        return read_formula(reader, mortality, SCOPE_MORTALITY, &variable->classes->rate);
    }
    for (int k = 0; k < mortality->count; k++)
        if (!read_age_class(reader, mortality->values[k], k + 1 == mortality->count,
                            &variable->classes[k]))
            return false;
    return true;
}

/* `sign` is that of the infinity which leaves this end open. */
static bool read_bound(Reader *reader, const Item *item, char sign, Node *bound) {
    const Token first = lexer_next(item->text, 0);
    const bool has_sign = lexer_character(item->text, first) == (uint32_t)sign;
    const char *word = item->text + (has_sign ? first.end : 0);
    const bool own = text_find(word, reader->names, reader->name_count) >= 0;
    word += *word == '.';
    const bool infinite =
        strcasecmp(word, "inf") == 0 || strcasecmp(word, "infinity") == 0 || text_equal(word, "∞");
    if (infinite && !own && (sign == '+' || has_sign)) {
        *bound = NODE_NONE;
        return true;
    }
    return read_formula(reader, item, SCOPE_CONSTANT, bound);
}

static bool read_bounds(Reader *reader, const Item *key, const Item *value) {
    Variable *variable = variable_of(reader, key);
    if (variable && (value->kind != ITEM_LIST || value->count != 2))
        return context_fail_at(reader->context, value->place, "bounds are written [low, high]%s",
                               value->count > 2 ? "; " MEND_DECIMAL_COMMA : "");
    return variable && read_bound(reader, value->values[0], '-', &variable->low) &&
           read_bound(reader, value->values[1], '+', &variable->high);
}

static bool read_domain(Reader *reader) {
    static const char *const KEYS[] = {"length", "boundary"};
    const Item *domain = item_find(reader->top, "domain");
    if (!domain)
        return true;
    if (!item_check_keys(reader->context, domain, "'domain'", KEYS, LENGTH(KEYS)))
        return false;
    const Item *length = item_find(domain, "length"), *boundary = item_find(domain, "boundary");
    if (!length)
        return context_fail_at(reader->context, domain->place, "'domain' needs a 'length'");
    if (boundary && strcasecmp(boundary->text, "neumann") != 0)
        return context_fail_at(reader->context, boundary->place,
                               "unknown boundary '%s'; the only one is 'neumann'", boundary->text);
    reader->model->length_place = length->place;
    return read_formula(reader, length, SCOPE_CONSTANT, &reader->model->length);
}

static bool read_free_text(const Reader *reader, const char *key, const char **text) {
    const Item *item = item_find(reader->top, key);
    *text = item ? item->text : "";
    return !item || item_expect(reader->context, item, ITEM_TEXT, key);
}

static bool read_functions(const Reader *reader) {
    for (int i = 0; i < reader->model->function_count; i++)
        if (!expression_define(reader->context, reader->model, &reader->model->functions[i]))
            return false;
    return true;
}

/* A claims file that writes its model out serves as that model's file. */
static const Item *model_within(const Item *top) {
    for (int i = 0; top && top->kind == ITEM_MAP && i < top->count; i++)
        if (strcasecmp(top->keys[i]->text, "model") == 0 && top->values[i]->kind == ITEM_MAP)
            return top->values[i];
    return top;
}

Model *model_parse(Context *context, const char *file, const char *text, size_t length) {
    static const char *const KEYS[] = {"name",      "source",  "parameters", "functions",
                                       "equations", "domain",  "births",     "bounds",
                                       "history",   "kernels", "ages"};
    Model *model = NEW(context->arena, Model, 1);
    *model = (Model){.file = file,
                     .tape = tape_new(context->arena),
                     .length = NODE_NONE,
                     .effort = {.reading_file = true}};
    Reader reader = {context, model, model_within(document_parse(context, file, text, length)),
                     NULL,    NULL,  0};
    const bool declared =
        reader.top && item_check_keys(context, reader.top, "a model", KEYS, LENGTH(KEYS)) &&
        read_free_text(&reader, "name", &model->name) &&
        read_free_text(&reader, "source", &model->source) &&
        read_section(&reader, "parameters", declare_parameter) &&
        read_section(&reader, "functions", declare_function) &&
        read_section(&reader, "kernels", declare_kernel) && declare_variables(&reader);
    const bool complete = declared && read_functions(&reader) &&
                          read_section(&reader, "parameters", read_parameter) &&
                          read_section(&reader, "kernels", read_kernel) &&
                          read_section(&reader, "ages", read_ages) &&
                          read_section(&reader, "equations", read_equation) &&
                          read_section(&reader, "births", read_births) &&
                          read_section(&reader, "bounds", read_bounds) &&
                          read_section(&reader, "history", read_history) && read_domain(&reader);
    model->effort.reading_file = false;
    if (complete)
        model_list_part_totals(context->arena, model);
    return complete ? model : NULL;
}
