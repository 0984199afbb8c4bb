#include "curves/orbit_kinetics.h"

#include "analysis/coupling.h"
#include "models/derivative.h"

double state_chart_value(StateChart chart, double y) {
    return chart.logarithmic ? chart.offset + chart.scale * exp(y) : chart.scale * y;
}

double state_chart_coordinate(StateChart chart, double value) {
    return chart.logarithmic ? log((value - chart.offset) / chart.scale) : value / chart.scale;
}

typedef struct {
    Arena *arena;
    const System *system;
    Kinetics *kinetics;
    NodeList delays;
    Node *symbols; /* of the inputs */
    int symbol_count;
    NodeList averages;
    Node *stand_ins; /* a symbol for each average, then one for each one's derivative */
} Writer;

int kinetics_find_input(const Kinetics *kinetics, KineticInput input) {
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput known = kinetics->inputs[k];
        if (known.state == input.state && known.order == input.order && known.delay == input.delay)
            return k;
    }
    return -1;
}

static Node input_symbol(Writer *writer, KineticInput input) {
    Kinetics *kinetics = writer->kinetics;
    const int known = kinetics_find_input(kinetics, input);
    if (known >= 0)
        return writer->symbols[known];
    *APPEND(writer->arena, kinetics->inputs, kinetics->input_count) = input;
    kinetics->diffuses = kinetics->diffuses || input.order > 0;
    return *APPEND(writer->arena, writer->symbols, writer->symbol_count) =
               tape_placeholder(writer->system->tape);
}

/* d state / dy */
static Node chart_stretch(Writer *writer, int state, int delay) {
    Tape *tape = writer->system->tape;
    const StateChart chart = writer->kinetics->charts[state];
    const Node y = input_symbol(writer, (KineticInput){state, 0, delay});
    return tape_multiply(tape, tape_double(tape, chart.scale),
                         chart.logarithmic ? tape_unary(tape, OP_EXP, y) : NODE_ONE);
}

/* For a state or its Laplacian; with a logarithm, u_xx = (du/dy) (y_xx + y_x^2). */
static Node symbol_in_chart(Writer *writer, Instruction symbol) {
    Tape *tape = writer->system->tape;
    const int state = symbol.index;
    const StateChart chart = writer->kinetics->charts[state];
    if (symbol.op == OP_LAPLACIAN) {
        Node bend = input_symbol(writer, (KineticInput){state, 2, 0});
        if (chart.logarithmic) {
            const Node slope = input_symbol(writer, (KineticInput){state, 1, 0});
            bend = tape_add(tape, bend, tape_multiply(tape, slope, slope));
        }
        return tape_multiply(tape, chart_stretch(writer, state, 0),
                             tape_multiply(tape, writer->system->unit_sigma, bend));
    }
    const int delay =
        symbol.a == NODE_ZERO ? 0 : 1 + node_list_include(writer->arena, &writer->delays, symbol.a);
    const Node stretch = chart_stretch(writer, state, delay);
    return chart.logarithmic ? tape_add(tape, tape_double(tape, chart.offset), stretch)
                             : tape_multiply(tape, stretch,
                                             input_symbol(writer, (KineticInput){state, 0, delay}));
}

/* A total that is left after the reduction of ages is over all ages, and so a state. */
static void write_in_charts(Writer *writer, Node *nodes, int count) {
    Tape *tape = writer->system->tape;
    tape_substitute(tape, nodes, count, writer->averages.nodes, writer->stand_ins,
                    writer->averages.count);
    const NodeList parts = tape_reachable(writer->arena, tape, nodes, count, STOP_AT_SYMBOLS);
    Node *charted = NEW(writer->arena, Node, parts.count);
    int pairs = 0;
    for (int k = 0; k < parts.count; k++) {
        const Instruction part = tape->nodes[parts.nodes[k]];
        if (part.op != OP_STATE && part.op != OP_LAPLACIAN && part.op != OP_TOTAL)
            continue;
        charted[pairs] = symbol_in_chart(writer, part);
        parts.nodes[pairs++] = parts.nodes[k];
    }
    tape_substitute(tape, nodes, count, parts.nodes, charted, pairs);
}

Node kinetics_rate_per_head(const System *system, int state, double offset) {
    Tape *tape = system->tape;
    const Node now = tape_state(tape, state, NODE_ZERO), bound = tape_double(tape, offset);
    Node rate = system->dynamics->states[state].rate;
    if (tape_contains_op(tape, rate, OP_AVERAGE))
        return NODE_NONE;
    const Node slope = tape_derive(tape, rate, now);
    tape_substitute(tape, &rate, 1, &now, &bound, 1);
    return rate == NODE_ZERO && !tape_contains(tape, slope, now) ? slope : NODE_NONE;
}

/* Gives each average a symbol, and returns what they average, with room for its derivatives. */
static Node *write_averages(Writer *writer) {
    const System *system = writer->system;
    Kinetics *kinetics = writer->kinetics;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < kinetics->state_count; i++)
        rates[i] = system->dynamics->states[i].rate;
    writer->averages =
        tape_collect(writer->arena, system->tape, rates, kinetics->state_count, OP_AVERAGE);
    const int count = kinetics->average_count = writer->averages.count;
    Node *averaged = NEW(writer->arena, Node, 2 * count);
    kinetics->average_kernels = NEW(writer->arena, int, count);
    writer->stand_ins = NEW(writer->arena, Node, 2 * count);
    for (int a = 0; a < 2 * count; a++)
        writer->stand_ins[a] = tape_placeholder(system->tape);
    for (int a = 0; a < count; a++) {
        const Instruction average = system->tape->nodes[writer->averages.nodes[a]];
        averaged[a] = average.a;
        kinetics->average_kernels[a] = coupling_find_kernel(system->coupling, average.index);
    }
    write_in_charts(writer, averaged, count);
    return averaged;
}

static Node *write_rows(Writer *writer) {
    const System *system = writer->system;
    Kinetics *kinetics = writer->kinetics;
    Tape *tape = system->tape;
    const int n = kinetics->state_count;
    Node *rows = NEW(writer->arena, Node, 2 * n);
    for (int i = 0; i < n; i++) {
        const State state = system->dynamics->states[i];
        const StateChart chart = kinetics->charts[i];
        const Node stretch = chart_stretch(writer, i, 0);
        rows[i] = chart.logarithmic ? kinetics_rate_per_head(system, i, chart.offset) : NODE_NONE;
        if (rows[i] == NODE_NONE)
            rows[i] = tape_divide(tape, state.rate, stretch);
        if (state.kind != STATE_EXPOSURE)
            continue;
        kinetics->anchored[kinetics->row_count - n] = i;
        rows[kinetics->row_count++] = tape_divide(
            tape, tape_subtract(tape, tape_state(tape, i, NODE_ZERO), state.at_rest), stretch);
    }
    write_in_charts(writer, rows, kinetics->row_count);
    return rows;
}

static Evaluator compile(const Writer *writer, const Node *inputs, int input_count,
                         const Node *outputs, int count) {
    return evaluator_new(writer->arena, program_compile(writer->arena, writer->system->tape, inputs,
                                                        input_count, outputs, count));
}

typedef struct {
    Node *outputs; /* the rows, their derivatives by the parameter, the terms */
    int count;
    NodeList factors;
} Slopes;

static void add_term(const Writer *writer, Slopes *slopes, KineticTerm term, Node coefficient) {
    *APPEND(writer->arena, writer->kinetics->terms, writer->kinetics->term_count) = term;
    *APPEND(writer->arena, slopes->outputs, slopes->count) = coefficient;
}

/* `outer` is the row's derivative by the average, and `inner` the gradient of what that averages.
 */
static void add_terms_through(const Writer *writer, Slopes *slopes, int row, int average,
                              Node outer, const Node *inner) {
    const Kinetics *kinetics = writer->kinetics;
    Tape *tape = writer->system->tape;
    Node *by_parameter = &slopes->outputs[kinetics->row_count + row];
    *by_parameter =
        tape_add(tape, *by_parameter,
                 tape_multiply(tape, outer, writer->stand_ins[kinetics->average_count + average]));
    for (int k = 0; k < kinetics->input_count; k++) {
        if (outer == NODE_ZERO || inner[k] == NODE_ZERO)
            continue;
        KineticTerm term = {.row = row, .input = k, .kernel = kinetics->average_kernels[average]};
        term.outer = node_list_include(writer->arena, &slopes->factors, outer);
        term.inner = node_list_include(writer->arena, &slopes->factors, inner[k]);
        add_term(writer, slopes, term, tape_multiply(tape, outer, inner[k]));
    }
}

static void compile_slopes(const Writer *writer, const Node *rows, Node *averaged) {
    Kinetics *kinetics = writer->kinetics;
    const int count = kinetics->row_count, inputs = kinetics->input_count;
    const int averages = kinetics->average_count, width = inputs + 1 + averages;
    Node *jacobian = NEW(writer->arena, Node, (count + averages) * width),
         *inner = jacobian + count * width;
    tape_jacobian(writer->system->tape, rows, count, writer->symbols, width, jacobian);
    tape_jacobian(writer->system->tape, averaged, averages, writer->symbols, width, inner);
    Slopes slopes = {0};
    for (int i = 0; i < 2 * count; i++)
        *APPEND(writer->arena, slopes.outputs, slopes.count) =
            i < count ? rows[i] : jacobian[(i - count) * width + inputs];
    for (int i = 0; i < count; i++) {
        const Node *gradient = jacobian + i * width;
        for (int k = 0; k < inputs; k++)
            if (gradient[k] != NODE_ZERO)
                add_term(writer, &slopes, (KineticTerm){.row = i, .input = k, .kernel = NO_KERNEL},
                         gradient[k]);
        for (int a = 0; a < averages; a++)
            add_terms_through(writer, &slopes, i, a, gradient[inputs + 1 + a], inner + a * width);
    }
    for (int k = 0; k < slopes.factors.count; k++)
        *APPEND(writer->arena, slopes.outputs, slopes.count) = slopes.factors.nodes[k];
    kinetics->factor_count = slopes.factors.count;
    kinetics->slopes =
        compile(writer, writer->symbols, writer->symbol_count, slopes.outputs, slopes.count);
    for (int a = 0; a < averages; a++)
        averaged[averages + a] = inner[a * width + inputs];
    kinetics->averaged = compile(writer, writer->symbols, inputs + 1, averaged, 2 * averages);
}

static void compile_delays(const Writer *writer, Node parameter) {
    const int count = writer->kinetics->delay_count = writer->delays.count;
    Node *outputs = NEW(writer->arena, Node, 2 * count);
    for (int j = 0; j < count; j++) {
        outputs[j] = writer->delays.nodes[j];
        outputs[count + j] = tape_derive(writer->system->tape, outputs[j], parameter);
    }
    writer->kinetics->delays = compile(writer, &parameter, 1, outputs, 2 * count);
}

Kinetics *kinetics_new(Arena *arena, const System *system, const StateChart *charts) {
    const int n = system->shape.size;
    const NodeList roots = system->dynamics->spurious;
    Kinetics *kinetics = NEW(arena, Kinetics, 1);
    *kinetics = (Kinetics){.state_count = n,
                           .row_count = n,
                           .spurious_count = roots.count,
                           .charts = COPY(arena, StateChart, charts, n),
                           .anchored = NEW(arena, int, n)};
    Writer writer = {.arena = arena, .system = system, .kinetics = kinetics};
    Node *averaged = write_averages(&writer);
    const Node *rows = write_rows(&writer);
    const Node parameter = system->input_count > system->variable_count
                               ? system->inputs[system->variable_count]
                               : tape_placeholder(system->tape);
    Node *spurious = COPY(arena, Node, roots.nodes, roots.count);
    write_in_charts(&writer, spurious, roots.count);
    *APPEND(arena, writer.symbols, writer.symbol_count) = parameter;
    for (int a = 0; a < 2 * kinetics->average_count; a++)
        *APPEND(arena, writer.symbols, writer.symbol_count) = writer.stand_ins[a];
    kinetics->rates =
        compile(&writer, writer.symbols, writer.symbol_count, rows, kinetics->row_count);
    kinetics->spurious =
        compile(&writer, writer.symbols, writer.symbol_count, spurious, roots.count);
    compile_slopes(&writer, rows, averaged);
    compile_delays(&writer, parameter);
    return kinetics;
}

bool kinetics_delays(const Kinetics *kinetics, double parameter, double *delays, double *rates) {
    const int count = kinetics->delay_count;
    double outputs[2 * KINETIC_DELAYS];
    bool valid = evaluator_run(&kinetics->delays, &parameter, outputs);
    delays[0] = rates[0] = 0;
    for (int j = 1; j <= count; j++) {
        delays[j] = outputs[j - 1];
        rates[j] = outputs[count + j - 1];
        valid = valid && delays[j] >= 0;
    }
    return valid;
}

int kinetics_pencil_place(const Kinetics *kinetics, int term) {
    const PencilShape shape = kinetics_shape(kinetics);
    const int row = kinetics->terms[term].row;
    const KineticInput input = kinetics->inputs[kinetics->terms[term].input];
    if (row >= shape.size || input.order == 1)
        return -1;
    return (input.order == 2 ? pencil_diffusion_at(shape) : pencil_matrix_at(shape, input.delay)) +
           row * shape.size + input.state;
}
