#include "analysis/normal_form_terms.h"

#include "analysis/coupling.h"
#include "models/derivative.h"

/* Complex numbers on the tape: all the real parts, then all the imaginary parts. */
typedef struct {
    Node *re, *im;
    int count;
} NodeVector;

static NodeVector vector_new(Arena *arena, int count) {
    Node *nodes = NEW(arena, Node, 2 * count);
    return (NodeVector){nodes, nodes + count, count};
}

static NodeList find_channels(NonlinearTerms *terms, NodeVector rows, NodeList averages) {
    const System *system = terms->face->system;
    const NodeList parts =
        tape_reachable(system->arena, system->tape, rows.re, rows.count, STOP_AT_SYMBOLS);
    NodeList symbols = {0};
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = system->tape->nodes[parts.nodes[k]];
        Channel channel = {x.index, 0, x.op == OP_LAPLACIAN, -1};
        if (x.op == OP_STATE) {
            channel.delay = 1 + node_list_find(system->dynamics->delays, x.a);
        } else if (x.op == OP_AVERAGE) {
            channel.row = system->shape.size + node_list_find(averages, parts.nodes[k]);
            channel.kernel = coupling_find_kernel(system->coupling, x.index);
        } else if (x.op != OP_LAPLACIAN) {
            continue;
        }
        node_list_include(system->arena, &symbols, parts.nodes[k]);
        *APPEND(system->arena, terms->channels, terms->channel_count) = channel;
    }
    return symbols;
}

/* Fills two inputs for each channel. */
static NodeVector new_argument(const NonlinearTerms *terms, Node *inputs) {
    const System *system = terms->face->system;
    const NodeVector argument = vector_new(system->arena, terms->channel_count);
    for (int k = 0; k < argument.count; k++) {
        const Node unit = terms->channels[k].laplacian ? system->unit_sigma : NODE_ONE;
        inputs[2 * k] = tape_placeholder(system->tape);
        inputs[2 * k + 1] = tape_placeholder(system->tape);
        argument.re[k] = tape_multiply(system->tape, unit, inputs[2 * k]);
        argument.im[k] = tape_multiply(system->tape, unit, inputs[2 * k + 1]);
    }
    return argument;
}

static NodeVector conjugate(const System *system, NodeVector a) {
    const NodeVector result = vector_new(system->arena, a.count);
    for (int k = 0; k < a.count; k++) {
        result.re[k] = a.re[k];
        result.im[k] = tape_negate(system->tape, a.im[k]);
    }
    return result;
}

static NodeVector derive(const System *system, NodeVector f, NodeList symbols, NodeVector along) {
    Tape *tape = system->tape;
    const NodeVector x = vector_new(system->arena, f.count), y = vector_new(system->arena, f.count);
    tape_derive_along(tape, f.re, 2 * f.count, symbols.nodes, along.re, symbols.count, x.re);
    tape_derive_along(tape, f.re, 2 * f.count, symbols.nodes, along.im, symbols.count, y.re);
    for (int i = 0; i < f.count; i++) {
        x.re[i] = tape_subtract(tape, x.re[i], y.im[i]);
        x.im[i] = tape_add(tape, x.im[i], y.re[i]);
    }
    return x;
}

static const Program *compile_form(const Face *face, NodeVector form, const Node *inputs,
                                   int input_count) {
    const System *system = face->system;
    Node *outputs = NEW(system->arena, Node, 2 * form.count);
    for (int i = 0; i < form.count; i++) {
        outputs[2 * i] = form.re[i];
        outputs[2 * i + 1] = form.im[i];
    }
    dynamics_at_rest(system->dynamics, outputs, 2 * form.count);
    face_restrict(face, outputs, 2 * form.count);
    return program_compile(system->arena, system->tape, inputs, input_count, outputs,
                           2 * form.count);
}

static const Program *compile_kinks(const Face *face, NodeVector rates) {
    const System *system = face->system;
    const NodeList kinks = tape_kinks(system->arena, system->tape, rates.re, rates.count);
    dynamics_at_rest(system->dynamics, kinks.nodes, kinks.count);
    return kinks.count > 0 ? face_compile(face, kinks.nodes, kinks.count) : NULL;
}

static NodeVector list_rows(const System *system, bool coupled, NodeList *averages) {
    const int n = system->shape.size;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++)
        rates[i] = system->dynamics->states[i].rate;
    if (!coupled)
        coupling_make_uniform(system->tape, rates, n);
    *averages = tape_collect(system->arena, system->tape, rates, n, OP_AVERAGE);
    const NodeVector rows = vector_new(system->arena, n + averages->count);
    for (int i = 0; i < rows.count; i++)
        rows.re[i] = i < n ? rates[i] : system->tape->nodes[averages->nodes[i - n]].a;
    return rows;
}

static const NonlinearTerms *write_terms(Face *face, bool coupled) {
    const System *system = face->system;
    NonlinearTerms *terms = NEW(system->arena, NonlinearTerms, 1);
    terms->face = face;
    NodeList averages;
    const NodeVector rates = list_rows(system, coupled, &averages);
    const NodeList symbols = find_channels(terms, rates, averages);
    terms->row_count = rates.count;
    const int first = system->input_count, width = 2 * symbols.count;
    Node *inputs = NEW(system->arena, Node, first + 2 * width);
    for (int i = 0; i < first; i++)
        inputs[i] = system->inputs[i];
    const NodeVector a = new_argument(terms, inputs + first);
    const NodeVector b = new_argument(terms, inputs + first + width);
    const NodeVector linear = derive(system, rates, symbols, a);
    const NodeVector square = derive(system, linear, symbols, a);
    terms->linear = compile_form(face, linear, inputs, first + width);
    terms->quadratic =
        compile_form(face, derive(system, linear, symbols, b), inputs, first + 2 * width);
    terms->cubic = compile_form(face, derive(system, square, symbols, conjugate(system, a)), inputs,
                                first + width);
    terms->kinks = compile_kinks(face, rates);
    return terms;
}

const NonlinearTerms *nonlinear_terms_new(Face *face) {
    if (!face->terms[0])
        face->terms[0] = write_terms(face, false);
    return face->terms[0];
}

const NonlinearTerms *nonlinear_terms_coupled(Face *face) {
    if (!face->terms[1])
        face->terms[1] = write_terms(face, true);
    return face->terms[1];
}
