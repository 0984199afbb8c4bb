#include "analysis/coupling.h"

#include "core/limits.h"
#include "models/derivative.h"

void coupling_make_uniform(Tape *tape, Node *nodes, int count) {
    Arena *scratch = arena_open(tape->arena);
    NodeList averages;
    while ((averages = tape_collect(scratch, tape, nodes, count, OP_AVERAGE)).count > 0) {
        Node *averaged = NEW(scratch, Node, averages.count);
        for (int k = 0; k < averages.count; k++)
            averaged[k] = tape->nodes[averages.nodes[k]].a;
        tape_substitute(tape, nodes, count, averages.nodes, averaged, averages.count);
    }
    arena_close(scratch);
}

int coupling_find_kernel(const Coupling *coupling, int kernel) {
    return node_list_find((NodeList){coupling->kernels, coupling->kernel_count}, kernel);
}

typedef struct {
    Arena *arena;
    Tape *tape;
    const Dynamics *dynamics;
    PencilShape shape;
    const Node *entries;
} Source;

static Node delay_number(const Source *source, int j) {
    return j == 0 ? NODE_ZERO : source->dynamics->delays.nodes[j - 1];
}

/* B_kj += (d rates / d average) (d averaged / d states at delay j) */
static void add_average(const Source *source, const Node *rates, Node average,
                        const Coupling *coupling) {
    Tape *tape = source->tape;
    const int n = source->shape.size;
    const Instruction x = tape->nodes[average];
    Node outer[LIMIT_VARIABLES];
    tape_jacobian(tape, rates, n, &average, 1, outer);
    for (int j = 0; j <= source->shape.delay_count; j++) {
        Node *b = coupling->numbers +
                  coupling_matrix_at(source->shape, coupling_find_kernel(coupling, x.index), j);
        for (int c = 0; c < n; c++) {
            const Node inner = tape_derive(tape, x.a, tape_state(tape, c, delay_number(source, j)));
            for (int i = 0; i < n; i++)
                b[i * n + c] = tape_add(tape, b[i * n + c], tape_multiply(tape, outer[i], inner));
        }
    }
}

static void write_numbers(const Source *source, const Node *rates, NodeList averages,
                          Coupling *coupling) {
    const PencilShape shape = source->shape;
    coupling->length = coupling_matrix_at(shape, coupling->kernel_count, 0);
    coupling->numbers = NEW(source->arena, Node, coupling->length);
    for (int k = pencil_diffusion_at(shape); k < pencil_length(shape); k++)
        coupling->numbers[k] = source->entries[k];
    for (int j = 0; j <= shape.delay_count; j++) {
        Node states[LIMIT_VARIABLES];
        for (int i = 0; i < shape.size; i++)
            states[i] = tape_state(source->tape, i, delay_number(source, j));
        tape_jacobian(source->tape, rates, shape.size, states, shape.size,
                      coupling->numbers + pencil_matrix_at(shape, j));
    }
    for (int k = 0; k < averages.count; k++)
        add_average(source, rates, averages.nodes[k], coupling);
    dynamics_at_rest(source->dynamics, coupling->numbers, coupling->length);
}

Coupling *coupling_new(Arena *arena, const Dynamics *dynamics, PencilShape shape,
                       const Node *entries) {
    const Model *model = dynamics->model;
    Tape *tape = model->tape;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < shape.size; i++)
        rates[i] = dynamics->states[i].rate;
    const NodeList averages = tape_collect(arena, tape, rates, shape.size, OP_AVERAGE);
    if (averages.count == 0)
        return NULL;
    Coupling *coupling = NEW(arena, Coupling, 1);
    NodeList kernels = {0};
    coupling->varies = tape_contains_op(tape, model->length, OP_PARAMETER);
    for (int k = 0; k < averages.count; k++) {
        const Instruction x = tape->nodes[averages.nodes[k]];
        node_list_include(arena, &kernels, x.index);
        coupling->varies |= tape_contains_op(tape, model->kernels[x.index].weight, OP_PARAMETER);
        if (tape_contains_op(tape, x.a, OP_AVERAGE))
            coupling->obstacle = "an average inside an average";
        if (tape_contains_op(tape, x.a, OP_LAPLACIAN))
            coupling->obstacle = "lap inside an average";
    }
    coupling->kernels = kernels.nodes;
    coupling->kernel_count = kernels.count;
    write_numbers(&(Source){arena, tape, dynamics, shape, entries}, rates, averages, coupling);
    return coupling;
}
