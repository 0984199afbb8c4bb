#include "curves/gauges.h"

#include "analysis/characteristic.h"
#include "models/derivative.h"
#include "models/expression.h"
#include "roots/polynomial.h"

#include <string.h>

static const double NOISE = 1e-13;

/* Gives `count` functions, their rows of derivatives by the inputs, and the size of their terms. */
typedef struct {
    const Face *face;
    int count;
    Evaluator evaluator;
    double *outputs;
} FaceFunctions;

typedef struct {
    Gauge gauge;
    Node node; /* NODE_NONE for the frequencies */
    int mode;
    FaceFunctions *compiled;
    int face_count;
} TapeGauge;

static FaceFunctions compile(const Face *face, const Node *nodes, int count, Node size) {
    const System *system = face->system;
    const int length = count * (1 + system->input_count) + 1;
    Node *outputs = NEW(system->arena, Node, length);
    memcpy(outputs, nodes, (size_t)count * sizeof *nodes);
    face_restrict(face, outputs, count);
    tape_jacobian(system->tape, outputs, count, system->inputs, system->input_count,
                  outputs + count);
    outputs[length - 1] = size;
    return (FaceFunctions){face, count,
                           evaluator_new(system->arena, face_compile(face, outputs, length)),
                           NEW(system->arena, double, length)};
}

static Node size_of_terms(Tape *tape, Node node) {
    const Instruction x = tape->nodes[node];
    if (x.op != OP_ADD && x.op != OP_SUBTRACT)
        return tape_unary(tape, OP_ABS, node);
    return tape_add(tape, tape_unary(tape, OP_ABS, x.a), tape_unary(tape, OP_ABS, x.b));
}

static FaceFunctions compile_frequencies(Face *face, const double *point, int mode) {
    const System *system = face->system;
    Characteristic c;
    if (!characteristic_new(face, point, mode, &c) || c.term_count == 1)
        return (FaceFunctions){.face = face};
    if (c.term_count > 2) {
        context_fail(system->context, STATUS_BAD_INPUT,
                     "--edge: the sets I_n belong to an equation P + Q exp(-lambda tau), and that "
                     "of %s has more terms",
                     system->model->file);
        return (FaceFunctions){.face = face};
    }
    Node p[LIMIT_VARIABLES + 1], q[LIMIT_VARIABLES + 1];
    characteristic_squared_modulus(system->tape, c.coefficients, c.degree, p);
    characteristic_squared_modulus(system->tape, c.coefficients + c.degree + 1, c.degree, q);
    const Node size = tape_add(system->tape, p[0], q[0]);
    for (int k = 0; k <= c.degree; k++)
        p[k] = tape_subtract(system->tape, p[k], q[k]);
    return compile(face, p, c.degree + 1, size);
}

static const FaceFunctions *functions_for(TapeGauge *gauge, Face *face, const double *point) {
    for (int k = 0; k < gauge->face_count; k++)
        if (gauge->compiled[k].face == face)
            return &gauge->compiled[k];
    const FaceFunctions made =
        gauge->node == NODE_NONE
            ? compile_frequencies(face, point, gauge->mode)
            : compile(face, &gauge->node, 1, size_of_terms(face->system->tape, gauge->node));
    *APPEND(face->system->arena, gauge->compiled, gauge->face_count) = made;
    return &gauge->compiled[gauge->face_count - 1];
}

/* Where a polynomial is least, from 0 upward. */
static double lowest_place(const double *coefficients, int degree) {
    double slope[LIMIT_VARIABLES], places[LIMIT_VARIABLES], lowest = 0, size;
    for (int k = 0; k < degree; k++)
        slope[k] = (k + 1) * coefficients[k + 1];
    const int count = degree > 1 ? polynomial_positive_roots(slope, degree - 1, places) : 0;
    for (int k = 0; k < count; k++)
        if (polynomial_value(coefficients, degree, places[k], &size) <
            polynomial_value(coefficients, degree, lowest, &size))
            lowest = places[k];
    return lowest;
}

/* The functions are a polynomial's coefficients, and the gauge is its least value. That changes, to
   first order, as if the place of the minimum stood still. */
static bool read_gauge(Gauge *self, Face *face, const double *point, Reading *reading,
                       double *gradient) {
    const FaceFunctions *functions = functions_for((TapeGauge *)self, face, point);
    const int count = functions->count, inputs = face->system->input_count;
    const double *outputs = functions->outputs;
    if (count == 0 ||
        (!evaluator_run(&functions->evaluator, point, functions->outputs) && gradient))
        return false;
    const double place = lowest_place(outputs, count - 1);
    double size;
    reading->value = polynomial_value(outputs, count - 1, place, &size);
    reading->noise = NOISE * (size + outputs[count * (1 + inputs)]);
    for (int i = 0; gradient && i < inputs; i++) {
        gradient[i] = 0;
        for (int k = count - 1; k >= 0; k--)
            gradient[i] = gradient[i] * place + outputs[count + k * inputs + i];
    }
    return isfinite(reading->value);
}

static Gauge *gauge_new(const System *system, Node node, int mode) {
    TapeGauge *gauge = NEW(system->arena, TapeGauge, 1);
    *gauge = (TapeGauge){{read_gauge}, node, mode, NULL, 0};
    return &gauge->gauge;
}

static Node parse_side(const System *system, Model *model, const Item *whole, const char *start,
                       size_t length) {
    const char *text = text_slice(system->arena, start, length);
    return expression_parse(system->context, model,
                            item_from_text(system->arena, whole->place.file, text),
                            SCOPE_EQUILIBRIUM);
}

Gauge *gauge_of_formula(System *system, Model *model, const Item *formula) {
    const size_t length = strcspn(formula->text, "<=>");
    const char *rest = formula->text + length + strspn(formula->text + length, "<=>");
    const Node left = parse_side(system, model, formula, formula->text, length);
    const Node right = left != NODE_NONE && formula->text[length]
                           ? parse_side(system, model, formula, rest, strlen(rest))
                           : NODE_ZERO;
    if (left == NODE_NONE || right == NODE_NONE)
        return NULL;
    const int free[] = {system->ranges[0].parameter, system->ranges[1].parameter};
    Node node = tape_subtract(system->tape, left, right);
    model_resolve(model, free, LENGTH(free), &node, 1);
    dynamics_at_rest(system->dynamics, &node, 1);
    return gauge_new(system, node, 0);
}

Gauge *gauge_of_frequencies(System *system, int mode) {
    return gauge_new(system, NODE_NONE, mode);
}

static Gauge *gauge_if_zero(Face *face, const double *point, Node a, Node b) {
    if (b == NODE_NONE)
        return NULL;
    const System *system = face->system;
    Gauge *gauge = gauge_new(system, tape_subtract(system->tape, a, b), 0);
    Reading reading;
    return read_gauge(gauge, face, point, &reading, NULL) &&
                   fabs(reading.value) < 1e6 * reading.noise + 1e-8
               ? gauge
               : NULL;
}

Gauge *gauge_of_margin(Face *face, const double *point) {
    const System *system = face->system;
    Gauge *gauge = NULL;
    for (int j = 0; j < face->unknown_count && !gauge; j++) {
        const int i = face->columns[j];
        const Variable *variable = &system->model->variables[i];
        if (variable->low != NODE_ZERO)
            gauge = gauge_if_zero(face, point, system->inputs[i], variable->low);
        gauge = gauge ? gauge : gauge_if_zero(face, point, system->inputs[i], variable->high);
    }
    const NodeList parts = tape_reachable(system->arena, system->tape, face->equations,
                                          face->equation_count, STOP_AT_SYMBOLS);
    for (int k = 0; k < parts.count && !gauge; k++) {
        const Instruction x = system->tape->nodes[parts.nodes[k]];
        if (x.op == OP_ABS || x.op == OP_MIN || x.op == OP_MAX)
            gauge = gauge_if_zero(face, point, x.a, x.op == OP_ABS ? NODE_ZERO : x.b);
    }
    return gauge;
}
