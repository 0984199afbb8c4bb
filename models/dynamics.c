#include "models/dynamics.h"

#include "core/limits.h"
#include "models/ages.h"

static Node symbol_at_rest(const Dynamics *dynamics, Node symbol) {
    const Model *model = dynamics->model;
    const Instruction x = model->tape->nodes[symbol];
    switch (x.op) {
    case OP_STATE:
    case OP_EQUILIBRIUM:
        return dynamics->states[x.index].at_rest;
    case OP_LAPLACIAN:
        return NODE_ZERO;
    case OP_AVERAGE:
        return x.a;
    case OP_TOTAL:
        return ages_total_at_rest(model, x.index, x.b, x.c);
    default:
        return symbol;
    }
}

/* A replacement may hold symbols again, as in an average of delayed terms. */
void dynamics_at_rest(const Dynamics *dynamics, Node *nodes, int count) {
    Tape *tape = dynamics->model->tape;
    for (int pairs = 1; pairs > 0;) {
        Arena *scratch = arena_open(tape->arena);
        const NodeList parts = tape_reachable(scratch, tape, nodes, count, STOP_AT_SYMBOLS);
        Node *resting = NEW(scratch, Node, parts.count);
        pairs = 0;
        for (int i = 0; i < parts.count; i++) {
            resting[pairs] = symbol_at_rest(dynamics, parts.nodes[i]);
            if (resting[pairs] != parts.nodes[i])
                parts.nodes[pairs++] = parts.nodes[i];
        }
        tape_substitute(tape, nodes, count, parts.nodes, resting, pairs);
        arena_close(scratch);
    }
}

static void list_delays(Arena *arena, const Tape *tape, Dynamics *dynamics) {
    for (int i = 0; i < dynamics->state_count; i++) {

        const NodeList used = tape_collect(arena, tape, &dynamics->states[i].rate, 1, OP_STATE);
        for (int k = 0; k < used.count; k++)
            if (tape->nodes[used.nodes[k]].a != NODE_ZERO)
                node_list_include(arena, &dynamics->delays, tape->nodes[used.nodes[k]].a);
    }
}

Dynamics *dynamics_new(Context *context, const Model *model) {
    Arena *arena = context->arena;
    Dynamics *dynamics = NEW(arena, Dynamics, 1);
    dynamics->model = model;
    dynamics->balances = NEW(arena, Node, model->variable_count + model->part_total_count);
    for (int i = 0; i < model->variable_count; i++) {
        const Variable *variable = &model->variables[i];
        *APPEND(arena, dynamics->states, dynamics->state_count) =
            (State){STATE_VARIABLE, variable->rate, i, tape_state(model->tape, i, NODE_ZERO),
                    NODE_ZERO,      NODE_NONE};
        dynamics->balances[i] = variable->rate;
    }
    if (!ages_reduce(context, model, dynamics))
        return NULL;
    dynamics_at_rest(dynamics, dynamics->balances, dynamics->model->variable_count);
    list_delays(arena, model->tape, dynamics);
    if (dynamics->delays.count <= LIMIT_DELAYS)
        return dynamics;
    context_fail(context, STATUS_BAD_INPUT, "%s: the model has more than %d different delays",
                 model->file, LIMIT_DELAYS);
    return NULL;
}
