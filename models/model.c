/* Looking names up, and following parameters into their values. */
#include "models/model.h"

#include "models/lexer.h"
#include "models/rewrite.h"

static int find_name(Context *context, const char *kind, const char *name, const char **names,
                     int count, Place place) {
    name = lexer_spelling(context->arena, name);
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

/* The nodes that the roots are made of, going on from a parameter that is not free into its value.
   Each comes after its parts, as model_set keeps the values free of circles. */
static NodeList walk_definitions(Arena *arena, const Model *model, const int *free, int free_count,
                                 const Node *roots, int count) {
    enum { UNSEEN, OPENED, LISTED };
    unsigned char *stage = NEW(arena, unsigned char, model->tape->count + 1) + 1;
    stage[NODE_NONE] = LISTED;
    NodeList order = {0};
    Node *stack = NEW(arena, Node, count + 3L * model->tape->count);
    int height = 0;
    for (; height < count; height++)
        stack[height] = roots[count - 1 - height];
    while (height > 0) {
        const Node node = stack[height - 1];
        if (stage[node] != UNSEEN) {
            if (stage[node] == OPENED)
                *APPEND(arena, order.nodes, order.count) = node;
            stage[node] = LISTED;
            height--;
            continue;
        }
        stage[node] = OPENED;
        const Instruction x = model->tape->nodes[node];
        const bool defined = x.op == OP_PARAMETER && !is_among(x.index, free, free_count);
        stack[height++] = x.c;
        stack[height++] = x.b;
        stack[height++] = defined ? model->parameters[x.index].value : x.a;
    }
    return order;
}

void model_resolve(const Model *model, const int *free, int free_count, Node *nodes, int count) {
    Tape *tape = model->tape;
    Arena *scratch = arena_open(tape->arena);
    const NodeList order = walk_definitions(scratch, model, free, free_count, nodes, count);
    Node *image = NEW(scratch, Node, tape->count + 1) + 1;
    image[NODE_NONE] = NODE_NONE;
    for (int i = 0; i < order.count; i++) {
        const Node node = order.nodes[i];
        const Instruction x = tape->nodes[node];
        const Instruction y = {x.op, x.index, image[x.a], image[x.b], image[x.c], x.number};
        if (x.op == OP_PARAMETER && !is_among(x.index, free, free_count))
            image[node] = image[model->parameters[x.index].value];
        else
            image[node] = y.a == x.a && y.b == x.b && y.c == x.c ? node : tape_emit(tape, y);
    }
    for (int i = 0; i < count; i++)
        nodes[i] = image[nodes[i]];
    arena_close(scratch);
}

bool model_leads_to(const Model *model, Node value, int parameter) {
    const Node symbol = tape_symbol(model->tape, OP_PARAMETER, parameter);
    Arena *scratch = arena_open(model->tape->arena);
    const bool found =
        node_list_find(walk_definitions(scratch, model, NULL, 0, &value, 1), symbol) >= 0;
    arena_close(scratch);
    return found;
}

void model_note_unused(Context *context, const Model *model) {
    const char **names = NULL;
    int count = 0;
    for (int i = 0; i < model->parameter_count; i++)
        if (!model->parameters[i].used)
            *APPEND(context->arena, names, count) = model->parameters[i].name;
    if (count > 0)
        context_note(context, "warning: %s: unused parameter%s: %s", model->file,
                     count > 1 ? "s" : "", text_join(context->arena, names, count));
}

static bool is_whole_total(Instruction total) {
    return total.b == NODE_ZERO && total.c == NODE_NONE;
}

static Node without_delay(Tape *tape, Node total) {
    Instruction now = tape->nodes[total];
    now.a = NODE_ZERO;
    return tape_intern(tape, now);
}

int model_find_part_total(const Model *model, Node total) {
    if (is_whole_total(model->tape->nodes[total]))
        return -1;
    return node_list_find((NodeList){model->part_totals, model->part_total_count},
                          without_delay(model->tape, total));
}

void model_list_part_totals(Arena *arena, Model *model) {
    Tape *tape = model->tape;
    NodeList parts = {0};
    for (const Variable *v = model->variables; v < model->variables + model->variable_count; v++)
        for (int k = 0; k < v->class_count; k++) {
            const NodeList totals = tape_collect(arena, tape, &v->classes[k].rate, 1, OP_TOTAL);
            for (int i = 0; i < totals.count; i++)
                if (!is_whole_total(tape->nodes[totals.nodes[i]]))
                    node_list_include(arena, &parts, without_delay(tape, totals.nodes[i]));
        }
    model->part_totals = parts.nodes;
    model->part_total_count = parts.count;
}
