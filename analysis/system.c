#include "analysis/system.h"

#include "analysis/coupling.h"
#include "models/derivative.h"

/* Where bounds leave a variable open, equilibria are sought between these sizes. */
static const double SMALLEST_SIZE = 1e-40, LARGEST_SIZE = 1e40;

/* Bounds are searched a little beyond, so that an equilibrium on one lies inside. */
static const double BOUND_MARGIN = 1e-9;

static void derive_by_states(const System *system, const Node *rates, Op op, Node delay,
                             Node *matrix) {
    const int n = system->shape.size;
    Node symbols[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++) {
        symbols[i] =
            op == OP_STATE ? tape_state(system->tape, i, delay) : tape_symbol(system->tape, op, i);
    }
    tape_jacobian(system->tape, rates, n, symbols, n, matrix);
    dynamics_at_rest(system->dynamics, matrix, n * n);
}

static void write_pencil(System *system) {
    Tape *tape = system->tape;
    const Dynamics *dynamics = system->dynamics;
    const PencilShape shape = system->shape;
    Node rates[LIMIT_VARIABLES];
    for (int i = 0; i < shape.size; i++)
        rates[i] = dynamics->states[i].rate;
    coupling_make_uniform(tape, rates, shape.size);
    Node *entries = system->entries = NEW(system->arena, Node, pencil_length(shape));
    derive_by_states(system, rates, OP_STATE, NODE_ZERO, entries);
    for (int j = 1; j <= shape.delay_count; j++) {
        const Node delay = entries[pencil_delay_at(shape, j)] = dynamics->delays.nodes[j - 1];
        derive_by_states(system, rates, OP_STATE, delay, entries + pencil_matrix_at(shape, j));
    }
    Node *diffusion = entries + pencil_diffusion_at(shape);
    derive_by_states(system, rates, OP_LAPLACIAN, NODE_NONE, diffusion);
    for (int k = 0; k < shape.size * shape.size; k++)
        diffusion[k] = tape_multiply(tape, diffusion[k], system->unit_sigma);
    Node *spurious = entries + pencil_spurious_at(shape);
    for (int k = 0; k < shape.spurious_count; k++)
        spurious[k] = dynamics->spurious.nodes[k];
    dynamics_at_rest(dynamics, spurious, shape.spurious_count);
}

static Interval enclose_bound(const System *system, Node bound, double absent) {
    const int n = system->variable_count;
    Interval value = interval_point(absent);
    if (bound != NODE_NONE) {
        const IntervalEvaluator evaluator = interval_evaluator_new(
            system->arena, program_compile(system->arena, system->tape, system->inputs + n,
                                           system->input_count - n, &bound, 1));
        interval_evaluator_run(&evaluator, system->domain + n, &value);
    }
    return (Interval){isfinite(value.low) ? value.low : -LARGEST_SIZE,
                      isfinite(value.high) ? value.high : LARGEST_SIZE};
}

static void place_variable(const System *system, int i) {
    const Variable *variable = &system->model->variables[i];
    const double low = enclose_bound(system, variable->low, -LARGEST_SIZE).low;
    const double high = enclose_bound(system, variable->high, LARGEST_SIZE).high;
    const double size = interval_magnitude((Interval){low, high});
    system->charts[i] = (Chart){low >= 0, lesser(1, size), 1};
    system->domain[i] =
        low >= 0 ? (Interval){greater(low * (1 - BOUND_MARGIN), SMALLEST_SIZE),
                              high * (1 + BOUND_MARGIN)}
                 : (Interval){low * (1 + BOUND_MARGIN),
                              high + BOUND_MARGIN * greater(fabs(high), lesser(1, size))};
}

double system_usual_value(const System *system, int k) {
    Node value = system->unbound->parameters[system->ranges[k].parameter].value;
    model_resolve(system->unbound, NULL, 0, &value, 1);
    return tape_value(system->tape, value);
}

static void place_inputs(System *system) {
    const int n = system->variable_count;
    system->inputs = NEW(system->arena, Node, system->input_count);
    system->domain = NEW(system->arena, Interval, system->input_count);
    system->charts = NEW(system->arena, Chart, system->input_count);
    for (int i = n; i < system->input_count; i++) {
        const Range *range = &system->ranges[i - n];
        system->inputs[i] = tape_symbol(system->tape, OP_PARAMETER, range->parameter);
        system->domain[i] = (Interval){range->from, range->to};
        system->charts[i] = chart_for_range(system->domain[i], system_usual_value(system, i - n));
    }
    for (int i = 0; i < n; i++) {
        system->inputs[i] = tape_state(system->tape, i, NODE_ZERO);
        place_variable(system, i);
    }
}

/* pi / length, which is rational where the length is a rational multiple of pi. */
static Node first_wavenumber(Tape *tape, Node length) {
    if (length == NODE_NONE)
        return NODE_ONE;
    const Node multiple = tape_cancel_factor(tape, length, tape_pi(tape));
    return multiple == NODE_NONE ? tape_divide(tape, tape_pi(tape), length)
                                 : tape_divide(tape, NODE_ONE, multiple);
}

System *system_new(Context *context, const Model *model, const Range *ranges, int range_count) {
    int free[2] = {0, 0};
    for (int k = 0; k < range_count; k++)
        free[k] = ranges[k].parameter;
    const Model *bound = model_bind(context, model, free, range_count);
    const Dynamics *dynamics = bound ? dynamics_new(context, bound) : NULL;
    if (!dynamics)
        return NULL;
    Tape *tape = model->tape;
    const Node wavenumber = first_wavenumber(tape, bound->length);
    System *system = NEW(context->arena, System, 1);
    *system =
        (System){.context = context,
                 .arena = context->arena,
                 .tape = tape,
                 .unbound = model,
                 .model = dynamics->model,
                 .dynamics = dynamics,
                 .ranges = ranges,
                 .variable_count = dynamics->model->variable_count,
                 .input_count = dynamics->model->variable_count + range_count,
                 .shape = {dynamics->state_count, dynamics->delays.count, dynamics->spurious.count},
                 .unit_sigma = tape_multiply(tape, wavenumber, wavenumber)};
    place_inputs(system);
    write_pencil(system);
    system->coupling = coupling_new(system->arena, dynamics, system->shape, system->entries);
    return system;
}

bool system_require_roots(const System *system) {
    return !system->coupling || !system->coupling->obstacle ||
           context_fail(
               system->context, STATUS_UNDECIDED,
               "%s: hopflab does not compute the roots of a model with %s; 'simulate' runs it",
               system->model->file, system->coupling->obstacle);
}

bool system_require_pencil(const System *system) {
    return !system->coupling ||
           context_fail(system->context, STATUS_UNDECIDED,
                        "%s: its kernels couple the spatial modes, which this command treats one "
                        "by one; 'roots', 'hopf', 'stability', 'branch', 'orbits', 'patterns' and "
                        "'simulate' take such a model",
                        system->model->file);
}

bool system_require_mode(const System *system, int mode) {
    return mode <= 0 || system->model->length != NODE_NONE ||
           context_fail(system->context, STATUS_BAD_INPUT,
                        "--mode %d: the model has no domain, so its only mode is 0", mode);
}

bool system_is_beyond_bounds(const System *system, int variable, double value) {
    const Interval domain = system->domain[variable];
    const double slack = 1e-6 * chart_slope(system->charts[variable], value);
    return (value < domain.low - slack && domain.low != SMALLEST_SIZE &&
            system->model->variables[variable].low != NODE_NONE) ||
           (value > domain.high + slack && system->model->variables[variable].high != NODE_NONE);
}

bool system_is_positive(const System *system, Node node) {
    Arena *scratch = arena_open(system->arena);
    const IntervalEvaluator evaluator =
        interval_evaluator_new(scratch, program_compile(scratch, system->tape, system->inputs,
                                                        system->input_count, &node, 1));
    Interval value = INTERVAL_ALL;
    interval_evaluator_run(&evaluator, system->domain, &value);
    arena_close(scratch);
    return value.low > 0;
}

const char *system_input_name(const System *system, int input) {
    return input < system->variable_count ? system->model->variables[input].name
                                          : system->ranges[input - system->variable_count].name;
}

const char *system_describe(const System *system, const double *point) {
    Arena *arena = system->arena;
    const int n = system->variable_count;
    const char *names[LIMIT_VARIABLES], *values[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++) {
        names[i] = system_input_name(system, i);
        values[i] = text_format(arena, "%.6g", point[i]);
    }
    const char *text = text_format(arena, n == 1 ? "%s = %s" : "(%s) = (%s)",
                                   text_join(arena, names, n), text_join(arena, values, n));
    for (int i = n; i < system->input_count; i++)
        text = text_format(arena, "%s%s %s = %.8g", text, i == n ? " at" : ",",
                           system_input_name(system, i), point[i]);
    return text;
}
