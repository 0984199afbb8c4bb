#include "curves/orbit_kinetics.h"

#include "models/derivative.h"

#include <stdint.h>

enum { POSITIVITY_SAMPLES = 200 };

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
} Writer;

static Node input_symbol(Writer *writer, KineticInput input) {
    Kinetics *kinetics = writer->kinetics;
    for (int k = 0; k < kinetics->input_count; k++) {
        const KineticInput known = kinetics->inputs[k];
        if (known.state == input.state && known.order == input.order && known.delay == input.delay)
            return writer->symbols[k];
    }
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

/* The rate over (state - offset) where it is affine in the state and 0 at the offset, which needs
   no difference and no division. Otherwise NODE_NONE. */
static Node rate_per_head(const System *system, int state, double offset) {
    Tape *tape = system->tape;
    const Node now = tape_state(tape, state, NODE_ZERO), bound = tape_double(tape, offset);
    Node rate = system->dynamics->states[state].rate;
    const Node slope = tape_derive(tape, rate, now);
    tape_substitute(tape, &rate, 1, &now, &bound, 1);
    return rate == NODE_ZERO && !tape_contains(tape, slope, now) ? slope : NODE_NONE;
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
        rows[i] = chart.logarithmic ? rate_per_head(system, i, chart.offset) : NODE_NONE;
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

static void compile_slopes(const Writer *writer, const Node *rows) {
    Kinetics *kinetics = writer->kinetics;
    const int count = kinetics->row_count, width = writer->symbol_count;
    Node *jacobian = NEW(writer->arena, Node, count * width);
    Node *outputs = NEW(writer->arena, Node, count * (width + 1));
    tape_jacobian(writer->system->tape, rows, count, writer->symbols, width, jacobian);
    for (int i = 0; i < count; i++) {
        outputs[i] = rows[i];
        outputs[count + i] = jacobian[i * width + width - 1];
        for (int k = 0; k < kinetics->input_count; k++) {
            if (jacobian[i * width + k] == NODE_ZERO)
                continue;
            outputs[2 * count + kinetics->term_count] = jacobian[i * width + k];
            *APPEND(writer->arena, kinetics->terms, kinetics->term_count) = (KineticTerm){i, k};
        }
    }
    kinetics->slopes =
        compile(writer, writer->symbols, width, outputs, 2 * count + kinetics->term_count);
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
    const Node *rows = write_rows(&writer), parameter = system->inputs[system->variable_count];
    Node *spurious = COPY(arena, Node, roots.nodes, roots.count);
    write_in_charts(&writer, spurious, roots.count);
    *APPEND(arena, writer.symbols, writer.symbol_count) = parameter;
    kinetics->rates =
        compile(&writer, writer.symbols, writer.symbol_count, rows, kinetics->row_count);
    kinetics->spurious =
        compile(&writer, writer.symbols, writer.symbol_count, spurious, roots.count);
    compile_slopes(&writer, rows);
    compile_delays(&writer, parameter);
    return kinetics;
}

/* Uniform in (-1, 1). */
static double noise(uint32_t *seed) {
    *seed = 1664525 * *seed + 1013904223;
    return ldexp(*seed, -31) - 1;
}

/* Whether the state's rate is negative at its offset, for some sample of the other inputs. */
static bool can_escape(const Kinetics *plain, const StateChart *charts, int state, bool uneven,
                       double *inputs) {
    double usual[2 * LIMIT_VARIABLES], edge[2 * LIMIT_VARIABLES];
    uint32_t seed = 1;
    for (int sample = 0; sample < POSITIVITY_SAMPLES; sample++) {
        int own = 0;
        for (int k = 0; k < plain->input_count; k++) {
            const KineticInput input = plain->inputs[k];
            const StateChart chart = charts[input.state];
            const double size = exp(4 * noise(&seed)), signed_size = noise(&seed) * size;
            inputs[k] = input.order > 0     ? (uneven && input.state != state ? signed_size : 0)
                        : chart.logarithmic ? chart.offset / chart.scale + size
                                            : signed_size;
            own = input.state == state && input.order + input.delay == 0 ? k : own;
        }
        evaluator_run(&plain->rates, inputs, usual);
        inputs[own] = charts[state].offset / charts[state].scale + 1e-60;
        evaluator_run(&plain->rates, inputs, edge);
        if (edge[state] < -1e-12 * fabs(usual[state]))
            return true;
    }
    return false;
}

static double lower_bound(const System *system, int state) {
    if (state >= system->variable_count)
        return system->dynamics->states[state].kind == STATE_EXPOSURE ? NAN : 0;
    const Node low = system->model->variables[state].low;
    const double bound = low == NODE_NONE ? NAN : tape_value(system->tape, low);
    return isfinite(bound) && bound != 0 && rate_per_head(system, state, bound) != NODE_NONE ? bound
                                                                                             : 0;
}

void kinetics_choose_logarithms(Arena *arena, const System *system, const double *rest,
                                double parameter, bool uneven, StateChart *charts) {
    const int n = system->shape.size;
    Arena *scratch = arena_open(arena);
    StateChart *trial = COPY(scratch, StateChart, charts, n);
    bool eligible[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++) {
        trial[i].offset = lower_bound(system, i);
        eligible[i] = rest[i] > trial[i].offset;
        trial[i].scale = eligible[i] ? rest[i] - trial[i].offset : charts[i].scale;
    }
    const Kinetics *plain = kinetics_new(scratch, system, trial);
    double *inputs = NEW(scratch, double, plain->input_count + 1);
    const double values[] = {parameter, system->ranges->from, system->ranges->to};
    for (int i = 0; i < n; i++)
        trial[i].logarithmic = eligible[i];
    for (int i = 0; i < n; i++) {
        bool escapes = false;
        for (int k = 0; k < LENGTH(values) && trial[i].logarithmic && !escapes; k++) {
            inputs[plain->input_count] = values[k];
            escapes = can_escape(plain, trial, i, uneven, inputs);
        }
        if (escapes) {
            trial[i].logarithmic = false;
            i = -1; /* the others may have relied on it */
        }
    }
    for (int i = 0; i < n; i++)
        charts[i] = trial[i].logarithmic ? trial[i] : charts[i];
    arena_close(scratch);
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
