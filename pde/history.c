#include "pde/history.h"

#include "models/program.h"
#include "models/rewrite.h"

#include <math.h>

bool history_varies_in_x(const Model *model) {
    const Node x = tape_symbol(model->tape, OP_COORDINATE, COORDINATE_X);
    for (int i = 0; i < model->variable_count; i++)
        if (tape_contains(model->tape, model->variables[i].history, x))
            return true;
    return false;
}

bool history_needs_equilibrium(const Model *model) {
    for (int i = 0; i < model->variable_count; i++) {
        const Node history = model->variables[i].history;
        if (history == NODE_NONE || tape_contains_op(model->tape, history, OP_EQUILIBRIUM))
            return true;
    }
    return false;
}

double history_scale(const Model *model, const double *equilibrium, int variable) {
    if (equilibrium[variable] != 0)
        return fabs(equilibrium[variable]);
    double least = INFINITY;
    for (int i = 0; i < model->variable_count; i++)
        if (equilibrium[i] != 0)
            least = fmin(least, fabs(equilibrium[i]));
    return isinf(least) ? 1 : least;
}

static void replace_by_equilibrium(const Model *model, Node *root, Op op,
                                   const double *equilibrium) {
    Tape *tape = model->tape;
    Arena *scratch = arena_open(tape->arena);
    const NodeList symbols = tape_collect(scratch, tape, root, 1, op);
    Node *values = NEW(scratch, Node, symbols.count);
    for (int k = 0; k < symbols.count; k++) {
        const int part = op == OP_TOTAL ? model_find_part_total(model, symbols.nodes[k]) : -1;
        const int index =
            part < 0 ? tape->nodes[symbols.nodes[k]].index : model->variable_count + part;
        values[k] = tape_double(tape, equilibrium[index]);
    }
    tape_substitute(tape, root, 1, symbols.nodes, values, symbols.count);
    arena_close(scratch);
}

/* The share of the population at each age, at rest; NODE_NONE unless mortality is then constant in
   each class. */
static Node resting_age_profile(const Model *model, const Variable *variable,
                                const double *equilibrium) {
    Tape *tape = model->tape;
    const Node age = tape_symbol(tape, OP_COORDINATE, COORDINATE_AGE);
    Node exposure = NODE_ZERO, start = NODE_ZERO;
    double survival = 1, lifetime = 0;
    for (int k = 0; k < variable->class_count; k++) {
        AgeClass class = variable->classes[k];
        replace_by_equilibrium(model, &class.rate, OP_STATE, equilibrium);
        replace_by_equilibrium(model, &class.rate, OP_TOTAL, equilibrium);
        const bool last = class.until == NODE_NONE;
        const double rate = tape_value(tape, class.rate);
        const double span =
            last ? INFINITY : tape_value(tape, class.until) - tape_value(tape, start);
        const Node leaves = last ? age : tape_binary(tape, OP_MIN, age, class.until);
        const Node stay = tape_subtract(tape, tape_binary(tape, OP_MAX, leaves, start), start);
        exposure = tape_add(tape, exposure, tape_multiply(tape, class.rate, stay));
        lifetime += survival * (rate == 0 ? span : -expm1(-rate * span) / rate);
        survival *= exp(-rate * span);
        start = class.until;
    }
    if (!isfinite(lifetime))
        return NODE_NONE;
    return tape_divide(tape, tape_unary(tape, OP_EXP, tape_negate(tape, exposure)),
                       tape_double(tape, lifetime));
}

/* Irregular amplitudes between 1/2 and 1, so that no symmetry of the model keeps a mode at rest. */
static double amplitude(int variable, int mode) {
    const double golden = (sqrt(5) - 1) / 2,
                 turn = golden * (variable + 1) * (mode + 1) * (mode + 1);
    const double size = 0.5 + (turn - floor(turn)) / 2;
    return mode > 0 && fmod(M_SQRT2 * mode * (mode + variable), 2) >= 1 ? -size : size;
}

/* At a bound the disturbance points inward everywhere. */
static Node disturbed(const Model *model, const double *equilibrium, int variable,
                      Disturbance disturbance) {
    Tape *tape = model->tape;
    const int top = model->length == NODE_NONE ? 0 : disturbance.top_mode;
    const double value = equilibrium[variable];
    const Node low = model->variables[variable].low, high = model->variables[variable].high;
    const bool at_low = low != NODE_NONE && value <= tape_value(tape, low);
    const bool at_high = high != NODE_NONE && value >= tape_value(tape, high);
    const double size = disturbance.size * history_scale(model, equilibrium, variable);
    const double each = size / (at_low || at_high ? 2.0 * top + 1 : sqrt(top + 1));
    const double uniform = (at_high ? -size : at_low ? size : each) * amplitude(variable, 0);
    Node sum = tape_double(tape, uniform);
    for (int mode = 1; mode <= top; mode++) {
        const Node x = tape_symbol(tape, OP_COORDINATE, COORDINATE_X);
        const Node wavenumber = tape_divide(
            tape, tape_multiply(tape, tape_integer(tape, mode), tape_pi(tape)), model->length);
        const Node wave = tape_unary(tape, OP_COS, tape_multiply(tape, wavenumber, x));
        sum = tape_add(
            tape, sum,
            tape_multiply(tape, tape_double(tape, each * amplitude(variable, mode)), wave));
    }
    return tape_add(tape, tape_double(tape, value), sum);
}

static bool uses(Tape *tape, Node formula, Coordinate coordinate) {
    return tape_contains(tape, formula, tape_symbol(tape, OP_COORDINATE, (int)coordinate));
}

static bool check_history(Context *context, const Model *model, const Variable *variable) {
    if (model->length == NODE_NONE && uses(model->tape, variable->history, COORDINATE_X))
        return context_fail_at(context, variable->place,
                               "the history of '%s' uses x, but the model has no 'domain'",
                               variable->name);
    if (variable->class_count == 0 && uses(model->tape, variable->history, COORDINATE_AGE))
        return context_fail_at(context, variable->place,
                               "the history of '%s' uses age, but '%s' is not listed under 'ages'",
                               variable->name, variable->name);
    return true;
}

bool history_complete(Context *context, Model *model, const double *equilibrium,
                      Disturbance disturbance) {
    Tape *tape = model->tape;
    for (int i = 0; i < model->variable_count; i++) {
        Variable *variable = &model->variables[i];
        if (variable->history != NODE_NONE) {
            replace_by_equilibrium(model, &variable->history, OP_EQUILIBRIUM, equilibrium);
            if (!check_history(context, model, variable))
                return false;
            continue;
        }
        const Node profile =
            variable->class_count ? resting_age_profile(model, variable, equilibrium) : NODE_ONE;
        if (profile == NODE_NONE)
            return context_fail_at(
                context, variable->place,
                "'%s' needs a history: its ages at the equilibrium are not known", variable->name);
        variable->history =
            tape_multiply(tape, profile, disturbed(model, equilibrium, i, disturbance));
    }
    return true;
}
