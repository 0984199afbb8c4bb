/* Looking names up, and giving parameters their values. */
#include "models/model.h"

#include "models/expression.h"
#include "models/program.h"
#include "models/rewrite.h"

#include <math.h>

static int find_name(Context *context, const char *kind, const char *name, const char **names,
                     int count, Place place) {
    const int index = text_find(name, names, count);
    if (index >= 0)
        return index;
    const char *hint = text_suggest(context->arena, name, names, count);
    if (!*hint && count > 0)
        hint = text_format(context->arena, "; it has %s", text_join(context->arena, names, count));
    context_fail_at(context, place, "the model has no %s '%s'%s", kind, name, hint);
    return -1;
}

int model_parameter(Context *context, const Model *model, const char *name, Place place) {
    Arena *scratch = arena_open(context->arena);
    const char **names = NEW(scratch, const char *, model->parameter_count);
    for (int i = 0; i < model->parameter_count; i++)
        names[i] = model->parameters[i].name;
    const int index = find_name(context, "parameter", name, names, model->parameter_count, place);
    arena_close(scratch);
    return index;
}

int model_variable(Context *context, const Model *model, const char *name, Place place) {
    const char **names = NEW(context->arena, const char *, model->variable_count);
    for (int i = 0; i < model->variable_count; i++)
        names[i] = model->variables[i].name;
    return find_name(context, "variable", name, names, model->variable_count, place);
}

static bool is_among(int index, const int *indices, int count) {
    for (int i = 0; i < count; i++)
        if (indices[i] == index)
            return true;
    return false;
}

/* Each round replaces parameters by their definitions; model_set keeps those free of circles. */
void model_resolve(const Model *model, const int *free, int free_count, Node *nodes, int count) {
    Tape *tape = model->tape;
    for (int pairs = 1; pairs > 0;) {
        Arena *scratch = arena_open(tape->arena);
        const NodeList used = tape_collect(scratch, tape, nodes, count, OP_PARAMETER);
        Node *values = NEW(scratch, Node, used.count);
        pairs = 0;
        for (int i = 0; i < used.count; i++) {
            const int index = tape->nodes[used.nodes[i]].index;
            if (!is_among(index, free, free_count)) {
                used.nodes[pairs] = used.nodes[i];
                values[pairs++] = model->parameters[index].value;
            }
        }
        tape_substitute(tape, nodes, count, used.nodes, values, pairs);
        arena_close(scratch);
    }
}

static bool leads_to(const Model *model, Node value, int parameter) {
    Arena *scratch = arena_open(model->tape->arena);
    NodeList pending = tape_collect(scratch, model->tape, &value, 1, OP_PARAMETER);
    bool found = false;
    for (int i = 0; i < pending.count && !found; i++) {
        const int index = model->tape->nodes[pending.nodes[i]].index;
        const NodeList next =
            tape_collect(scratch, model->tape, &model->parameters[index].value, 1, OP_PARAMETER);
        for (int k = 0; k < next.count; k++)
            node_list_include(scratch, &pending, next.nodes[k]);
        found = index == parameter;
    }
    arena_close(scratch);
    return found;
}

bool model_set(Context *context, Model *model, const char *name, const Item *formula) {
    const int index = model_parameter(context, model, name, formula->place);
    const Node value =
        index < 0 ? NODE_NONE : expression_parse(context, model, formula, SCOPE_CONSTANT);
    if (value == NODE_NONE)
        return false;
    if (leads_to(model, value, index))
        return context_fail_at(context, formula->place, "'%s' is defined in terms of itself", name);
    model->parameters[index].value = value;
    model->parameters[index].place = formula->place;
    return true;
}

typedef struct {
    Node **at;
    int count;
} Slots;

static void add_slots(Arena *arena, Slots *slots, Node *const *at, int count) {
    for (int i = 0; i < count; i++)
        *APPEND(arena, slots->at, slots->count) = at[i];
}

/* Copies the model, and lists where the copy keeps expressions. */
static Model *copy_model(Arena *arena, const Model *model, Slots *slots) {
    Model *copy = COPY(arena, Model, model, 1);
    copy->parameters = COPY(arena, Parameter, model->parameters, model->parameter_count);
    copy->kernels = COPY(arena, Kernel, model->kernels, model->kernel_count);
    copy->variables = COPY(arena, Variable, model->variables, model->variable_count);
    add_slots(arena, slots, (Node *[]){&copy->length}, 1);
    for (int i = 0; i < copy->parameter_count; i++)
        add_slots(arena, slots, (Node *[]){&copy->parameters[i].value}, 1);
    for (int i = 0; i < copy->kernel_count; i++)
        add_slots(arena, slots, (Node *[]){&copy->kernels[i].weight}, 1);
    for (int i = 0; i < copy->variable_count; i++) {
        Variable *v = &copy->variables[i];
        Node *const own[] = {&v->rate, &v->newborns, &v->births, &v->low, &v->high, &v->history};
        add_slots(arena, slots, own, LENGTH(own));
        v->classes = COPY(arena, AgeClass, v->classes, v->class_count);
        for (int k = 0; k < v->class_count; k++)
            add_slots(arena, slots, (Node *[]){&v->classes[k].until, &v->classes[k].rate}, 2);
    }
    return copy;
}

/* NaN, which fails every comparison, if the node is absent or holds a free parameter. */
static double known_value(const Model *model, Node node) {
    return node == NODE_NONE ? NAN : tape_value(model->tape, node);
}

static bool check_formula(Context *context, const Model *model, const Variable *owner, Node root) {
    const Tape *tape = model->tape;
    const NodeList parts = tape_reachable(context->arena, tape, &root, 1, ENTER_SYMBOLS);
    for (int i = 0; i < parts.count; i++) {
        const Instruction x = tape->nodes[parts.nodes[i]];
        if (x.op == OP_DIVIDE && x.b == NODE_ZERO)
            return context_fail_at(context, owner->place,
                                   "the equation of '%s' divides by zero at these parameter values",
                                   owner->name);
        if (x.op != OP_STATE && x.op != OP_TOTAL)
            continue;
        const char *name = model->variables[x.index].name;
        if (known_value(model, x.a) < 0)
            return context_fail_at(context, owner->place,
                                   "the delay of '%s' is negative (%g): %s(t - tau) is the past "
                                   "only if tau >= 0",
                                   name, known_value(model, x.a), name);
        if (known_value(model, x.b) < 0 || known_value(model, x.c) < known_value(model, x.b))
            return context_fail_at(context, owner->place,
                                   "the ages in total(%s, A, B) must satisfy 0 <= A <= B", name);
    }
    return true;
}

static bool check_variable(Context *context, const Model *model, const Variable *variable) {
    if (known_value(model, variable->low) >= known_value(model, variable->high))
        return context_fail_at(context, variable->place,
                               "the bounds of '%s' must be [low, high] with low < high",
                               variable->name);
    double age = 0;
    for (int k = 0; k < variable->class_count; k++) {
        const AgeClass *class = &variable->classes[k];
        const double rate = known_value(model, class->rate);
        if (known_value(model, class->until) < age)
            return context_fail_at(context, variable->place,
                                   "the ages 'until' of '%s' must rise from 0", variable->name);
        if (rate < 0 || (rate == 0 && class->until == NODE_NONE))
            return context_fail_at(context, variable->place,
                                   "the mortality of '%s' must not be negative, nor zero in the "
                                   "oldest class",
                                   variable->name);
        if (!check_formula(context, model, variable, class->rate))
            return false;
        age = known_value(model, class->until);
    }
    return check_formula(context, model, variable, variable->rate) &&
           check_formula(context, model, variable, variable->newborns);
}

static bool check_values(Context *context, const Model *model) {
    for (int i = 0; i < model->parameter_count; i++) {
        const Parameter *parameter = &model->parameters[i];
        if (!tape_contains_op(model->tape, parameter->value, OP_PARAMETER) &&
            !isfinite(known_value(model, parameter->value)))
            return context_fail_at(context, parameter->place,
                                   "the value of '%s' is not a finite real number",
                                   parameter->name);
    }
    if (known_value(model, model->length) <= 0)
        return context_fail_at(context, model->length_place,
                               "the length of the domain must be positive, not %g",
                               known_value(model, model->length));
    for (int i = 0; i < model->variable_count; i++)
        if (!check_variable(context, model, &model->variables[i]))
            return false;
    return true;
}

Model *model_bind(Context *context, const Model *model, const int *free, int free_count) {
    Slots slots = {0};
    Model *bound = copy_model(context->arena, model, &slots);
    Node *nodes = NEW(context->arena, Node, slots.count);
    for (int i = 0; i < slots.count; i++)
        nodes[i] = *slots.at[i];
    model_resolve(model, free, free_count, nodes, slots.count);
    for (int i = 0; i < slots.count; i++)
        *slots.at[i] = nodes[i];
    return check_values(context, bound) ? bound : NULL;
}
