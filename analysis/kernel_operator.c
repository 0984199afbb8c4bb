#include "analysis/kernel_operator.h"

#include "analysis/coupling.h"
#include "roots/quadrature.h"

enum { AXIS_X, AXIS_Y, KINK_SAMPLES = 32 };

static const double NARROWEST_PEAK = 1e-12;

/* Places are shares of the length. */
typedef struct {
    Arena *arena;
    Evaluator weight, kinks;
    double inputs[3]; /* x, y, the parameter */
    double *gaps;     /* the outputs of `kinks` */
    int degree;
    const char *fault;
} Weighing;

typedef struct {
    double *places;
    int count;
} Breaks;

/* The weight, or with `kink` >= 0 that kink's function, along one axis. */
typedef struct {
    Function1 function;
    Weighing *weighing;
    int axis, kink;
} Section;

static bool read_section(Function1 *function, double at, Reading *reading) {
    const Section *section = (const Section *)function;
    Weighing *weighing = section->weighing;
    weighing->inputs[section->axis] = at;
    if (section->kink < 0)
        return evaluator_run(&weighing->weight, weighing->inputs, &reading->value);
    evaluator_run(&weighing->kinks, weighing->inputs, weighing->gaps);
    *reading = (Reading){weighing->gaps[section->kink], 0};
    return isfinite(reading->value);
}

static double value_on(Section *section, double at) {
    Reading reading = {0, 0};
    return read_section(&section->function, at, &reading) ? reading.value : NAN;
}

/* Where abs, min or max change sides. The diagonal is among the samples, so that a narrow support
   is found. */
static void add_kinks(Arena *arena, Weighing *weighing, int axis, Breaks *breaks) {
    const double diagonal = weighing->inputs[1 - axis];
    for (int kink = 0; kink < weighing->kinks.program->output_count; kink++) {
        Section section = {{read_section}, weighing, axis, kink};
        for (int end = 0; end < 2; end++) {
            double from = diagonal, before = value_on(&section, from), at;
            for (int k = 1; k <= KINK_SAMPLES; k++) {
                const double to = diagonal + (end - diagonal) * k / KINK_SAMPLES;
                const double after = value_on(&section, to);
                const Interval range = {lesser(from, to), greater(from, to)};
                if (before * after < 0 && bracket_zero(&section.function, range, &at))
                    *APPEND(arena, breaks->places, breaks->count) = at;
                else if (after == 0 && before != 0)
                    *APPEND(arena, breaks->places, breaks->count) = to;
                from = to;
                before = after;
            }
        }
    }
}

/* Panels shrink towards a peak on the diagonal that no node of a long panel would see. */
static void add_peak(Arena *arena, Section *section, double x, Breaks *breaks) {
    const double peak = fabs(value_on(section, x));
    for (int side = -1; side <= 1; side += 2)
        for (int step = 2; ldexp(1, -2 * step) > NARROWEST_PEAK; step++) {
            const double y = x + side * ldexp(1, -2 * step);
            if (y <= 0 || y >= 1)
                continue;
            if (!(fabs(value_on(section, y)) < 1e-9 * peak))
                break;
            *APPEND(arena, breaks->places, breaks->count) = y;
        }
}

/* The rule over y for one x, with the normalised kernel as part of its weights. */
static bool average_rule(Arena *arena, Weighing *weighing, double x, GaussRule *rule) {
    Section section = {{read_section}, weighing, AXIS_Y, -1};
    Breaks breaks = {0};
    weighing->inputs[AXIS_X] = *APPEND(arena, breaks.places, breaks.count) = x;
    add_kinks(arena, weighing, AXIS_Y, &breaks);
    add_peak(arena, &section, x, &breaks);
    if (!quadrature_rule(arena, &section.function, breaks.places, breaks.count, weighing->degree,
                         rule)) {
        weighing->fault = "is not finite, or too singular to integrate over y";
        return false;
    }
    double total = 0, size = 0;
    for (GaussNode *node = rule->nodes; node < rule->nodes + rule->count; node++) {
        node->weight *= node->value;
        total += node->weight;
        size += fabs(node->weight);
    }
    if (!(fabs(total) > 1e-6 * size)) {
        weighing->fault = "integrates to 0 over y, so it cannot be scaled to integrate to 1";
        return false;
    }
    for (int j = 0; j < rule->count; j++)
        rule->nodes[j].weight /= total;
    return true;
}

/* One average as a function of x, which is as rough as any other. */
static bool read_average(Function1 *function, double x, Reading *reading) {
    Weighing *weighing = ((Section *)function)->weighing;
    Arena *scratch = arena_open(weighing->arena);
    GaussRule rule;
    const bool found = average_rule(scratch, weighing, x, &rule);
    reading->value = 0;
    for (int j = 0; found && j < rule.count; j++) {
        const double offset = rule.nodes[j].at - x;
        reading->value += rule.nodes[j].weight * (1 + offset + offset * offset);
    }
    arena_close(scratch);
    return found;
}

static void take_moments(const CosineBasis *basis, GaussRule rule, double *moments) {
    for (int j = 0; j < rule.count;) {
        double places[LEGENDRE_BATCH] = {0}, weights[LEGENDRE_BATCH] = {0};
        for (int used = 0; used < LEGENDRE_BATCH && j < rule.count; j++)
            if (fabs(rule.nodes[j].weight) > 1e-20) {
                places[used] = rule.nodes[j].at;
                weights[used++] = rule.nodes[j].weight;
            }
        cosine_basis_add_moments(basis, places, weights, moments);
    }
}

static bool add_place(Weighing *weighing, const CosineBasis *basis, GaussNode x, double *matrix) {
    const int count = basis->count;
    Arena *scratch = arena_open(weighing->arena);
    double *moments = NEW(scratch, double, 3 * count), *averages = moments + count;
    double *values = averages + count;
    GaussRule rule;
    const bool found = average_rule(scratch, weighing, x.at, &rule);
    if (found) {
        take_moments(basis, rule, moments);
        cosine_basis_convert(basis, moments, averages);
        cosine_basis_at(basis, x.at, values, moments);
        for (int m = 0; m < count; m++)
            for (int n = 1; n < count; n++)
                matrix[m * count + n] += x.weight * values[m] * averages[n];
    }
    arena_close(scratch);
    return found;
}

static Weighing weighing_new(Arena *arena, const System *system, Node weight) {
    Tape *tape = system->tape;
    const int free_count = system->input_count > system->variable_count;
    const Node inputs[] = {tape_symbol(tape, OP_COORDINATE, COORDINATE_X),
                           tape_symbol(tape, OP_COORDINATE, COORDINATE_Y),
                           free_count ? system->inputs[system->variable_count] : NODE_NONE};
    const Node places[] = {tape_multiply(tape, system->model->length, inputs[AXIS_X]),
                           tape_multiply(tape, system->model->length, inputs[AXIS_Y])};
    tape_substitute(tape, &weight, 1, inputs, places, LENGTH(places));
    const NodeList kinks = tape_kinks(arena, tape, &weight, 1);
    return (Weighing){
        .arena = arena,
        .weight =
            evaluator_new(arena, program_compile(arena, tape, inputs, 2 + free_count, &weight, 1)),
        .kinks = evaluator_new(
            arena, program_compile(arena, tape, inputs, 2 + free_count, kinks.nodes, kinks.count)),
        .gaps = NEW(arena, double, kinks.count),
        .fault = "has averages that vary too abruptly with x"};
}

/* An average has a kink in x where one of the kernel's leaves the domain. A constant is its own
   average, which gives the first column. */
bool kernel_operator(const System *system, int kernel, double parameter, const CosineBasis *basis,
                     double *matrix) {
    const Kernel *source = &system->model->kernels[kernel];
    Arena *scratch = arena_open(system->arena);
    Weighing weighing = weighing_new(scratch, system, source->weight);
    weighing.degree = basis->count;
    weighing.inputs[2] = parameter;
    Breaks breaks = {0};
    for (int end = 0; end < 2; end++) {
        weighing.inputs[AXIS_Y] = end;
        add_kinks(scratch, &weighing, AXIS_X, &breaks);
    }
    Section average = {.function = {read_average}, .weighing = &weighing};
    GaussRule rule;
    bool found = quadrature_rule(scratch, &average.function, breaks.places, breaks.count,
                                 basis->count, &rule);
    for (int j = 0; found && j < rule.count; j++)
        found = add_place(&weighing, basis, rule.nodes[j], matrix);
    matrix[0] = 1;
    arena_close(scratch);
    if (found)
        return true;
    const char *where = !system->coupling->varies ? ""
                                                  : text_format(system->arena, "at %s = %.6g, ",
                                                                system->ranges->name, parameter);
    return context_fail_at(system->context, source->place, "%sthe kernel '%s' %s", where,
                           source->name, weighing.fault);
}
