#include "analysis/normal_form_terms.h"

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

static NodeList find_channels(NonlinearTerms *terms, NodeVector rates) {
    const System *system = terms->face->system;
    const NodeList parts =
        tape_reachable(system->arena, system->tape, rates.re, rates.count, STOP_AT_SYMBOLS);
    NodeList symbols = {0};
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = system->tape->nodes[parts.nodes[k]];
        if (x.op != OP_STATE && x.op != OP_LAPLACIAN)
            continue;
        node_list_include(system->arena, &symbols, parts.nodes[k]);
        *APPEND(system->arena, terms->channels, terms->channel_count) = (Channel){
            x.index, 1 + node_list_find(system->dynamics->delays, x.a), x.op == OP_LAPLACIAN};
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
    dynamics_at_rest(system->model, system->dynamics, outputs, 2 * form.count);
    face_restrict(face, outputs, 2 * form.count);
    return program_compile(system->arena, system->tape, inputs, input_count, outputs,
                           2 * form.count);
}

static const Program *compile_kinks(const Face *face, NodeVector rates) {
    const System *system = face->system;
    Tape *tape = system->tape;
    const NodeList parts =
        tape_reachable(system->arena, tape, rates.re, rates.count, ENTER_SYMBOLS);
    NodeList kinks = {0};
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = tape->nodes[parts.nodes[k]];
        if ((x.op == OP_ABS || x.op == OP_MIN || x.op == OP_MAX) &&
            !tape_is_constant(tape, parts.nodes[k]))
            node_list_include(system->arena, &kinks,
                              x.op == OP_ABS ? x.a : tape_subtract(tape, x.a, x.b));
    }
    dynamics_at_rest(system->model, system->dynamics, kinks.nodes, kinks.count);
    return kinks.count > 0 ? face_compile(face, kinks.nodes, kinks.count) : NULL;
}

const NonlinearTerms *nonlinear_terms_new(Face *face) {
    const System *system = face->system;
    NonlinearTerms *terms = NEW(system->arena, NonlinearTerms, 1);
    terms->face = face;
    const NodeVector rates = vector_new(system->arena, system->shape.size);
    for (int i = 0; i < rates.count; i++)
        rates.re[i] = system->dynamics->states[i].rate;
    const NodeList symbols = find_channels(terms, rates);
    const int first = system->input_count, width = 2 * symbols.count;
    Node *inputs = NEW(system->arena, Node, first + 2 * width);
    for (int i = 0; i < first; i++)
        inputs[i] = system->inputs[i];
    const NodeVector a = new_argument(terms, inputs + first);
    const NodeVector b = new_argument(terms, inputs + first + width);
    const NodeVector linear = derive(system, rates, symbols, a);
    const NodeVector square = derive(system, linear, symbols, a);
    terms->quadratic =
        compile_form(face, derive(system, linear, symbols, b), inputs, first + 2 * width);
    terms->cubic = compile_form(face, derive(system, square, symbols, conjugate(system, a)), inputs,
                                first + width);
    terms->kinks = compile_kinks(face, rates);
    return terms;
}
