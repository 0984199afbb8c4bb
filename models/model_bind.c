/* A model at given parameter values, and the checks that only values allow. */
#include "models/model.h"

#include "models/program.h"
#include "models/rewrite.h"

#include <math.h>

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
    copy->part_totals = COPY(arena, Node, model->part_totals, model->part_total_count);
    add_slots(arena, slots, (Node *[]){&copy->length}, 1);
    for (int i = 0; i < copy->part_total_count; i++)
        add_slots(arena, slots, (Node *[]){&copy->part_totals[i]}, 1);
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

Model *model_copy(Arena *arena, const Model *model) {
    Model *copy = copy_model(arena, model, &(Slots){0});
    copy->functions = COPY(arena, Function, model->functions, model->function_count);
    copy->tape = tape_copy(arena, model->tape);
    return copy;
}

/* By node, NODE_NONE included. */
typedef struct {
    Arena *scratch;
    bool *known;   /* it holds no free parameter, nor any other symbol */
    double *value; /* NaN, which fails every comparison, unless known */
} Constants;

static Constants evaluate_constants(Arena *scratch, const Tape *tape, const Node *roots,
                                    int count) {
    const NodeList parts = tape_reachable(scratch, tape, roots, count, ENTER_SYMBOLS);
    const Program *program = program_compile(scratch, tape, NULL, 0, parts.nodes, parts.count);
    const Constants constants = {scratch, NEW(scratch, bool, tape->count + 1) + 1,
                                 NEW(scratch, double, tape->count + 1) + 1};
    constants.value[NODE_NONE] = NAN;
    for (int i = 0; i < parts.count; i++) {
        const Node node = parts.nodes[i];
        const Instruction x = tape->nodes[node];
        constants.value[node] = program->constants[program->outputs[i]];
        constants.known[node] = !op_is_symbol(x.op) && (x.a == NODE_NONE || constants.known[x.a]) &&
                                (x.b == NODE_NONE || constants.known[x.b]);
    }
    return constants;
}

static bool is_undefined(Constants constants, Node node) {
    return constants.known[node] && !isfinite(constants.value[node]);
}

static bool check_formula(Context *context, const Model *model, Constants constants,
                          const Variable *owner, const Node *roots, int count) {
    const Tape *tape = model->tape;
    const double *value = constants.value;
    const NodeList parts = tape_reachable(constants.scratch, tape, roots, count, ENTER_SYMBOLS);
    bool undefined = false;
    for (int i = 0; i < count; i++)
        undefined = undefined || is_undefined(constants, roots[i]);
    for (int i = 0; i < parts.count; i++) {
        const Instruction x = tape->nodes[parts.nodes[i]];
        if (x.op == OP_DIVIDE && x.b == NODE_ZERO)
            return context_fail_at(context, owner->place,
                                   "the equation of '%s' divides by zero at these parameter values",
                                   owner->name);
        if (!constants.known[parts.nodes[i]])
            undefined = undefined || is_undefined(constants, x.a) || is_undefined(constants, x.b) ||
                        is_undefined(constants, x.c);
        if (x.op != OP_STATE && x.op != OP_TOTAL)
            continue;
        const char *name = model->variables[x.index].name;
        if (value[x.a] < 0)
            return context_fail_at(context, owner->place,
                                   "the delay of '%s' is negative (%g): %s(t - tau) is the past "
                                   "only if tau >= 0",
                                   name, value[x.a], name);
        if (value[x.b] < 0 || value[x.c] < value[x.b])
            return context_fail_at(context, owner->place,
                                   "the ages in total(%s, A, B) must satisfy 0 <= A <= B", name);
    }
    return !undefined ||
           context_fail_at(context, owner->place,
                           "a constant in the equation of '%s' is not a finite real number at "
                           "these parameter values",
                           owner->name);
}

static bool check_variable(Context *context, const Model *model, Constants constants,
                           const Variable *variable) {
    const double *value = constants.value;
    if (value[variable->low] >= value[variable->high] || is_undefined(constants, variable->low) ||
        is_undefined(constants, variable->high))
        return context_fail_at(context, variable->place,
                               "the bounds of '%s' must be [low, high] with low < high",
                               variable->name);
    Node *formulas = NEW(constants.scratch, Node, variable->class_count + 2);
    formulas[0] = variable->rate;
    formulas[1] = variable->newborns;
    double age = 0;
    for (int k = 0; k < variable->class_count; k++) {
        const AgeClass *class = &variable->classes[k];
        const double rate = value[class->rate];
        if (value[class->until] < age || is_undefined(constants, class->until))
            return context_fail_at(context, variable->place,
                                   "the ages 'until' of '%s' must rise from 0", variable->name);
        if (rate < 0 || (rate == 0 && class->until == NODE_NONE))
            return context_fail_at(context, variable->place,
                                   "the mortality of '%s' must not be negative, nor zero in the "
                                   "oldest class",
                                   variable->name);
        formulas[k + 2] = class->rate;
        age = fmax(age, value[class->until]);
    }
    return check_formula(context, model, constants, variable, formulas, variable->class_count + 2);
}

static bool check_values(Context *context, const Model *model, Constants constants) {
    for (int i = 0; i < model->parameter_count; i++) {
        const Parameter *parameter = &model->parameters[i];
        if (is_undefined(constants, parameter->value))
            return context_fail_at(context, parameter->place,
                                   "the value of '%s' is not a finite real number",
                                   parameter->name);
    }
    if (constants.value[model->length] <= 0 || is_undefined(constants, model->length))
        return context_fail_at(context, model->length_place,
                               "the length of the domain must be positive, not %g",
                               constants.value[model->length]);
    for (int i = 0; i < model->variable_count; i++)
        if (!check_variable(context, model, constants, &model->variables[i]))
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
    Arena *scratch = arena_open(context->arena);
    const bool valid =
        check_values(context, bound, evaluate_constants(scratch, model->tape, nodes, slots.count));
    arena_close(scratch);
    return valid ? bound : NULL;
}
