#include "analysis/coupling.h"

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

static Node delay_number(const System *system, int j) {
    return j == 0 ? NODE_ZERO : system->dynamics->delays.nodes[j - 1];
}

/* B_kj += (d rates / d average) (d averaged / d states at delay j) */
static void add_average(const System *system, const Node *rates, Node average,
                        const Coupling *coupling) {
    Tape *tape = system->tape;
    const int n = system->shape.size;
    const Instruction x = tape->nodes[average];
    Node outer[LIMIT_VARIABLES];
    tape_jacobian(tape, rates, n, &average, 1, outer);
    for (int j = 0; j <= system->shape.delay_count; j++) {
        Node *b = coupling->numbers +
                  coupling_matrix_at(system->shape, coupling_find_kernel(coupling, x.index), j);
        for (int c = 0; c < n; c++) {
            const Node inner = tape_derive(tape, x.a, tape_state(tape, c, delay_number(system, j)));
            for (int i = 0; i < n; i++)
                b[i * n + c] = tape_add(tape, b[i * n + c], tape_multiply(tape, outer[i], inner));
        }
    }
}

static void write_numbers(const System *system, const Node *rates, NodeList averages,
                          Coupling *coupling) {
    const PencilShape shape = system->shape;
    coupling->length = coupling_matrix_at(shape, coupling->kernel_count, 0);
    coupling->numbers = NEW(system->arena, Node, coupling->length);
    for (int k = pencil_diffusion_at(shape); k < pencil_length(shape); k++)
        coupling->numbers[k] = system->entries[k];
    for (int j = 0; j <= shape.delay_count; j++) {
        Node states[LIMIT_VARIABLES];
        for (int i = 0; i < shape.size; i++)
            states[i] = tape_state(system->tape, i, delay_number(system, j));
        tape_jacobian(system->tape, rates, shape.size, states, shape.size,
                      coupling->numbers + pencil_matrix_at(shape, j));
    }
    for (int k = 0; k < averages.count; k++)
        add_average(system, rates, averages.nodes[k], coupling);
    dynamics_at_rest(system->model, system->dynamics, coupling->numbers, coupling->length);
}

Coupling *coupling_new(const System *system) {
    Tape *tape = system->tape;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        rates[i] = system->dynamics->states[i].rate;
    const NodeList averages =
        tape_collect(system->arena, tape, rates, system->shape.size, OP_AVERAGE);
    if (averages.count == 0)
        return NULL;
    Coupling *coupling = NEW(system->arena, Coupling, 1);
    NodeList kernels = {0};
    coupling->varies = tape_contains_op(tape, system->model->length, OP_PARAMETER);
    for (int k = 0; k < averages.count; k++) {
        const Instruction x = tape->nodes[averages.nodes[k]];
        node_list_include(system->arena, &kernels, x.index);
        coupling->varies |=
            tape_contains_op(tape, system->model->kernels[x.index].weight, OP_PARAMETER);
        if (tape_contains_op(tape, x.a, OP_AVERAGE))
            coupling->obstacle = "an average inside an average";
        if (tape_contains_op(tape, x.a, OP_LAPLACIAN))
            coupling->obstacle = "lap inside an average";
    }
    coupling->kernels = kernels.nodes;
    coupling->kernel_count = kernels.count;
    write_numbers(system, rates, averages, coupling);
    return coupling;
}
