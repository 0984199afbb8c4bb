#include "pde/problem.h"

#include "models/derivative.h"
#include "models/rewrite.h"

#include <math.h>

typedef struct {
    Arena *arena;
    Problem *problem;
    Tape *tape;
    Node *formulas; /* each variable's rate or births, then each band's mortality */
    NodeList inputs;
} Builder;

bool problem_is_total(const Problem *problem, int unknown) {
    return problem->model->variables[problem->owners[unknown]].class_count > 0;
}

const char *problem_name(const Problem *problem, int unknown) {
    return problem->model->variables[problem->owners[unknown]].name;
}

static double age_value(const Tape *tape, Node age) {
    return age == NODE_NONE ? INFINITY : tape_value(tape, age);
}

static NodeList collect_totals(Arena *arena, const Model *model) {
    NodeList roots = {0};
    for (int i = 0; i < model->variable_count; i++) {
        const Variable *variable = &model->variables[i];
        node_list_include(arena, &roots, variable->rate);
        node_list_include(arena, &roots, variable->newborns);
        for (int k = 0; k < variable->class_count; k++)
            node_list_include(arena, &roots, variable->classes[k].rate);
    }
    return tape_collect(arena, model->tape, roots.nodes, roots.count, OP_TOTAL);
}

/* The first age beyond `from`, and not beyond `to`, at which a total begins or ends. */
static double next_limit(const Tape *tape, NodeList totals, int variable, double from, double to) {
    for (int i = 0; i < totals.count; i++) {
        const Instruction total = tape->nodes[totals.nodes[i]];
        const double limits[] = {age_value(tape, total.b), age_value(tape, total.c)};
        for (int k = 0; k < LENGTH(limits); k++)
            if (total.index == variable && limits[k] > from && limits[k] < to)
                to = limits[k];
    }
    return to;
}

static void gather_formulas(Builder *builder, NodeList totals) {
    Problem *problem = builder->problem;
    const Model *model = problem->model;
    int count = 0;
    for (int i = 0; i < model->variable_count; i++) {
        const Variable *variable = &model->variables[i];
        *APPEND(builder->arena, builder->formulas, count) =
            variable->class_count ? variable->newborns : variable->rate;
        *APPEND(builder->arena, problem->owners, problem->unknown_count) = i;
    }
    for (int i = 0; i < model->variable_count; i++) {
        double from = 0;
        for (int k = 0; k < model->variables[i].class_count; k++) {
            const AgeClass class = model->variables[i].classes[k];
            const double until = age_value(builder->tape, class.until);
            while (from < until) {
                const double to = next_limit(builder->tape, totals, i, from, until);
                *APPEND(builder->arena, problem->bands, problem->band_count) =
                    (Band){.variable = i, .unknown = count, .from = from, .to = to};
                *APPEND(builder->arena, builder->formulas, count) = class.rate;
                *APPEND(builder->arena, problem->owners, problem->unknown_count) = i;
                problem->last_age_limit = fmax(problem->last_age_limit, from);
                from = to;
            }
        }
    }
}

static Node sum_of_bands(const Builder *builder, Instruction total) {
    Tape *tape = builder->tape;
    const double from = age_value(tape, total.b), to = age_value(tape, total.c);
    if (from == 0 && isinf(to))
        return tape_state(tape, total.index, total.a);
    Node sum = NODE_ZERO;
    for (int k = 0; k < builder->problem->band_count; k++) {
        const Band *band = &builder->problem->bands[k];
        if (band->variable == total.index && band->from >= from && band->to <= to)
            sum = tape_add(tape, sum, tape_state(tape, band->unknown, total.a));
    }
    return sum;
}

/* Replaces the symbols of one kind, innermost first: totals by bands, and averages and Laplacians
   by what they are in a uniform state. */
static void eliminate(Builder *builder, Op op) {
    const int count = builder->problem->unknown_count;
    for (;;) {
        const NodeList found =
            tape_collect(builder->arena, builder->tape, builder->formulas, count, op);
        if (found.count == 0)
            return;
        const Instruction symbol = builder->tape->nodes[found.nodes[0]];
        const Node value = op == OP_TOTAL     ? sum_of_bands(builder, symbol)
                           : op == OP_AVERAGE ? symbol.a
                                              : NODE_ZERO;
        tape_substitute(builder->tape, builder->formulas, count, found.nodes, &value, 1);
    }
}

static double shortest_delay(const Builder *builder, Node root) {
    const Tape *tape = builder->tape;
    const NodeList states = tape_collect(builder->arena, tape, &root, 1, OP_STATE);
    double shortest = tape_contains_op(tape, root, OP_LAPLACIAN) ? 0 : INFINITY;
    for (int i = 0; i < states.count; i++)
        shortest = fmin(shortest, tape_value(tape, tape->nodes[states.nodes[i]].a));
    return shortest;
}

static const Program *compile(const Builder *builder, const Node *outputs, int count) {
    return program_compile(builder->arena, builder->tape, builder->inputs.nodes,
                           builder->inputs.count, outputs, count);
}

static void find_inputs(Builder *builder) {
    static const Op KINDS[] = {OP_STATE, OP_LAPLACIAN, OP_AVERAGE};
    Problem *problem = builder->problem;
    for (int i = 0; i < problem->unknown_count; i++)
        node_list_include(builder->arena, &builder->inputs,
                          tape_state(builder->tape, i, NODE_ZERO));
    for (int k = 0; k < LENGTH(KINDS); k++) {
        const NodeList found = tape_collect(builder->arena, builder->tape, builder->formulas,
                                            problem->unknown_count, KINDS[k]);
        for (int i = 0; i < found.count; i++)
            node_list_include(builder->arena, &builder->inputs, found.nodes[i]);
    }
    problem->input_count = builder->inputs.count;
    problem->inputs = NEW(builder->arena, Input, problem->input_count);
    for (int i = 0; i < problem->input_count; i++) {
        const Instruction symbol = builder->tape->nodes[builder->inputs.nodes[i]];
        Input *input = &problem->inputs[i];
        if (symbol.op == OP_AVERAGE) {
            *input = (Input){INPUT_AVERAGE, symbol.index, shortest_delay(builder, symbol.a),
                             compile(builder, &symbol.a, 1)};
        } else if (symbol.op == OP_LAPLACIAN) {
            *input = (Input){INPUT_LAPLACIAN, symbol.index, 0, NULL};
        } else {
            *input = (Input){i < problem->unknown_count ? INPUT_PRESENT : INPUT_DELAYED,
                             symbol.index, tape_value(builder->tape, symbol.a), NULL};
            problem->longest_delay = fmax(problem->longest_delay, input->delay);
        }
    }
}

/* Compiles a band's mortality, and returns it at one age inside the band. */
static Node compile_band(const Builder *builder, Band *band) {
    Tape *tape = builder->tape;
    const Node age = tape_symbol(tape, OP_COORDINATE, COORDINATE_AGE);
    Node mortality = builder->formulas[band->unknown];
    Node *inputs = NEW(builder->arena, Node, builder->inputs.count + 1);
    for (int i = 0; i < builder->inputs.count; i++)
        inputs[i] = builder->inputs.nodes[i];
    inputs[builder->inputs.count] = age;
    band->mortality =
        program_compile(builder->arena, tape, inputs, builder->inputs.count + 1, &mortality, 1);
    band->depends_on_age = tape_contains(tape, mortality, age);
    band->depends_on_state = tape_contains_op(tape, mortality, OP_STATE);
    const Node typical = tape_double(tape, band->from + fmin((band->to - band->from) / 2, 1));
    tape_substitute(tape, &mortality, 1, &age, &typical, 1);
    return mortality;
}

/* Compiles Problem.rates, and returns the rates to linearise. */
static const Node *compile_rates(const Builder *builder) {
    Problem *problem = builder->problem;
    Tape *tape = builder->tape;
    const int count = problem->unknown_count, variables = problem->model->variable_count;
    Node *outputs = NEW(builder->arena, Node, count + variables);
    Node *rates = COPY(builder->arena, Node, builder->formulas, count);
    for (int i = 0; i < variables; i++)
        outputs[i] = outputs[count + i] = builder->formulas[i];
    for (int k = 0; k < problem->band_count; k++) {
        Band *band = &problem->bands[k];
        const Node mortality = compile_band(builder, band);
        const Node births = builder->formulas[band->variable], *totals = builder->inputs.nodes;
        outputs[band->unknown] = outputs[band->variable] = mortality;
        rates[band->unknown] = tape_subtract(tape, band->from == 0 ? births : NODE_ZERO,
                                             tape_multiply(tape, mortality, totals[band->unknown]));
        rates[band->variable] =
            tape_subtract(tape, births, tape_multiply(tape, mortality, totals[band->variable]));
    }
    problem->rates = compile(builder, outputs, count + (problem->band_count ? variables : 0));
    return rates;
}

/* The size that a node would have if nothing cancelled, given that of its operands. */
static Node uncancelled(Tape *tape, Node node, const Node *sizes) {
    const Instruction x = tape->nodes[node];
    switch (x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return tape_add(tape, sizes[x.a], sizes[x.b]);
    case OP_MULTIPLY:
        return tape_multiply(tape, sizes[x.a], sizes[x.b]);
    case OP_DIVIDE:
        return tape_divide(tape, sizes[x.a], tape_unary(tape, OP_ABS, x.b));
    case OP_NEGATE:
    case OP_ABS:
    case OP_SIN:
        return sizes[x.a];
    case OP_LOG:
    case OP_COS:
        return tape_add(tape, NODE_ONE, tape_unary(tape, OP_ABS, node));
    case OP_MIN:
    case OP_MAX: {
        const Node lead =
            tape_subtract(tape, x.op == OP_MAX ? x.a : x.b, x.op == OP_MAX ? x.b : x.a);
        const Node first = tape_unary(tape, OP_STEP, lead);
        return tape_add(tape, tape_multiply(tape, first, sizes[x.a]),
                        tape_multiply(tape, tape_subtract(tape, NODE_ONE, first), sizes[x.b]));
    }
    default:
        return tape_unary(tape, OP_ABS, node);
    }
}

static void find_term_sizes(const Builder *builder, const Node *rates, Node *result) {
    const int count = builder->problem->unknown_count;
    const NodeList parts =
        tape_reachable(builder->arena, builder->tape, rates, count, STOP_AT_SYMBOLS);
    Node *sizes = NEW(builder->arena, Node, builder->tape->count);
    for (int i = 0; i < parts.count; i++)
        sizes[parts.nodes[i]] = uncancelled(builder->tape, parts.nodes[i], sizes);
    for (int i = 0; i < count; i++)
        result[i] = sizes[rates[i]];
}

/* Adds |slope|, the derivative by input k, to a row of the bound. An average passes it on to what
   it averages. The unknown's own undelayed slope keeps its sign. */
static void add_to_bound(const Builder *builder, int k, Node slope, bool own, Node *row) {
    Tape *tape = builder->tape;
    const Input *input = &builder->problem->inputs[k];
    if (slope == NODE_ZERO || input->kind == INPUT_LAPLACIAN)
        return;
    if (input->kind != INPUT_AVERAGE) {
        row[input->index] =
            tape_add(tape, row[input->index], own ? slope : tape_unary(tape, OP_ABS, slope));
        return;
    }
    const Node averaged = tape->nodes[builder->inputs.nodes[k]].a;
    for (int j = 0; j < k; j++) {
        const Node inner = tape_derive(tape, averaged, builder->inputs.nodes[j]);
        add_to_bound(builder, j, tape_multiply(tape, slope, inner), false, row);
    }
}

static void compile_linearisation(const Builder *builder, const Node *rates) {
    Problem *problem = builder->problem;
    const int n = problem->unknown_count, inputs = problem->input_count;
    Node *jacobian = NEW(builder->arena, Node, n * inputs);
    Node *outputs = NEW(builder->arena, Node, n * (inputs + 1 + n));
    tape_jacobian(builder->tape, rates, n, builder->inputs.nodes, inputs, jacobian);
    for (int i = 0; i < n * inputs; i++) {
        if (jacobian[i] == NODE_ZERO || problem->inputs[i % inputs].kind == INPUT_AVERAGE)
            continue;
        outputs[problem->slope_count] = jacobian[i];
        *APPEND(builder->arena, problem->slopes, problem->slope_count) =
            (Slope){i / inputs, i % inputs};
    }
    Node *sizes = outputs + problem->slope_count, *bound = sizes + n;
    find_term_sizes(builder, rates, sizes);
    for (int i = 0; i < n; i++)
        for (int k = 0; k < inputs; k++)
            add_to_bound(builder, k, jacobian[i * inputs + k], k == i, bound + i * n);
    problem->linearisation = compile(builder, outputs, problem->slope_count + n + n * n);
}

const Problem *problem_new(Arena *arena, const Model *model, bool uniform) {
    Problem *problem = NEW(arena, Problem, 1);
    problem->model = model;
    problem->length = model->length == NODE_NONE ? 0 : tape_value(model->tape, model->length);
    Builder builder = {.arena = arena, .problem = problem, .tape = model->tape};
    gather_formulas(&builder, collect_totals(arena, model));
    eliminate(&builder, OP_TOTAL);
    if (uniform) {
        eliminate(&builder, OP_AVERAGE);
        eliminate(&builder, OP_LAPLACIAN);
    }
    find_inputs(&builder);
    compile_linearisation(&builder, compile_rates(&builder));
    return problem;
}
