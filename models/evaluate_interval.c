#include "models/evaluate_interval.h"

static Interval everywhere_rising(double (*function)(double), Interval x) {
    return interval_rising(function, x, -INFINITY, INFINITY);
}

Interval op_enclose(Op op, int index, Interval a, Interval b) {
    switch (op) {
    case OP_ADD:
        return interval_add(a, b);
    case OP_SUBTRACT:
        return interval_subtract(a, b);
    case OP_MULTIPLY:
        return interval_multiply(a, b);
    case OP_DIVIDE:
        return interval_divide(a, b);
    case OP_POWER:
        return interval_power(a, b);
    case OP_MIN:
        return (Interval){lesser(a.low, b.low), lesser(a.high, b.high)};
    case OP_MAX:
        return (Interval){greater(a.low, b.low), greater(a.high, b.high)};
    case OP_INTEGER_POWER:
        return interval_integer_power(a, index);
    case OP_NEGATE:
        return interval_negate(a);
    case OP_EXP:
        return interval_exp(a);
    case OP_EXPM1:
        return everywhere_rising(expm1, a);
    case OP_LOG:
        return interval_rising(log, a, 0, INFINITY);
    case OP_SQRT:
        return interval_rising(sqrt, a, 0, INFINITY);
    case OP_SIN:
        return interval_sin(a);
    case OP_COS:
        return interval_sin(interval_add(a, interval_rounded(M_PI_2, M_PI_2)));
    case OP_TAN:
        return interval_tan(a);
    case OP_ATAN:
        return everywhere_rising(atan, a);
    case OP_SINH:
        return everywhere_rising(sinh, a);
    case OP_COSH:
        return everywhere_rising(cosh, interval_abs(a));
    case OP_TANH:
        return everywhere_rising(tanh, a);
    case OP_ABS:
        return interval_abs(a);
    case OP_STEP:
        return (Interval){a.low > 0, a.high >= 0};
    default:
        return INTERVAL_EMPTY;
    }
}

IntervalEvaluator interval_evaluator_new(Arena *arena, const Program *program) {
    const IntervalEvaluator evaluator = {program, NEW(arena, Interval, program->step_count)};
    for (int i = program->input_count; i < program->first_varying; i++) {
        const double value = program->constants[i];
        const bool exact = program_constant_is_exact(program, i);
        evaluator.registers[i] = !isfinite(value) ? INTERVAL_EMPTY
                                 : exact          ? interval_point(value)
                                                  : interval_rounded(value, value);
    }
    return evaluator;
}

static bool leaves_domain(Op op, Interval a, Interval b) {
    if (op == OP_DIVIDE)
        return interval_contains(b, 0);
    return (op == OP_LOG || op == OP_SQRT || op == OP_POWER) && a.low < 0;
}

Definedness interval_evaluator_run(const IntervalEvaluator *evaluator, const Interval *inputs,
                                   Interval *outputs) {
    const Program *program = evaluator->program;
    Interval *value = evaluator->registers;
    bool throughout = true;
    for (int i = 0; i < program->input_count; i++)
        value[i] = inputs[i];
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        const Interval a = value[step->a], b = value[step->b];
        if (interval_is_empty(a) || interval_is_empty(b))
            return DEFINED_NOWHERE;
        throughout = throughout && !leaves_domain(step->op, a, b);
        value[i] = op_enclose(step->op, step->index, a, b);
    }
    for (int i = 0; i < program->output_count; i++) {
        if (interval_is_empty(value[program->outputs[i]]))
            return DEFINED_NOWHERE;
        if (outputs)
            outputs[i] = value[program->outputs[i]];
    }
    return throughout ? DEFINED_THROUGHOUT : DEFINED_IN_PART;
}

/* How far the result moves as a and b move by their errors. */
static double passed_error(const Instruction *step, const double *value, const double *error,
                           double result) {
    const double a = value[step->a], b = value[step->b], da = error[step->a], db = error[step->b];
    if (step->op == OP_MULTIPLY)
        return (fabs(a) + da) * db + fabs(b) * da;
    if (step->op == OP_ADD || step->op == OP_SUBTRACT)
        return da + db;
    if (step->op == OP_NEGATE)
        return da;
    if (step->op == OP_DIVIDE)
        return fabs(b) > db ? (da + fabs(result) * db) / (fabs(b) - db) : INFINITY;
    return 0.5 * interval_width(op_enclose(step->op, step->index, (Interval){a - da, a + da},
                                           (Interval){b - db, b + db}));
}

void evaluator_errors(const Evaluator *evaluator, double *errors) {
    const Program *program = evaluator->program;
    const double *value = evaluator->registers;
    double *error = evaluator->registers + program->step_count;
    for (int i = 0; i < program->input_count; i++)
        error[i] = 2 * DBL_EPSILON * fabs(value[i]);
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        const bool rounds = step->op <= OP_DIVIDE;
        error[i] = passed_error(step, value, error, value[i]) +
                   (rounds ? 2 * DBL_EPSILON * fabs(value[i]) : 0);
    }
    for (int k = 0; k < program->output_count; k++) {
        const double size = error[program->outputs[k]];
        errors[k] = size < DBL_MAX && size > 1e-290 ? size : 0;
    }
}

/* The part of `known` whose absolute value lies in `size`. */
static Interval with_size(Interval known, Interval size) {
    const Interval left = interval_meet(known, interval_negate(size));
    const Interval right = interval_meet(known, size);
    if (interval_is_empty(left))
        return right;
    return interval_is_empty(right) ? left : interval_hull(left, right);
}

static Interval integer_root(Interval known, Interval power, int exponent) {
    const Interval inverse = interval_rounded(1.0 / exponent, 1.0 / exponent);
    const Interval right = interval_power(power, inverse);
    if (exponent % 2 == 0)
        return with_size(known, right);
    const Interval left = interval_negate(interval_power(interval_negate(power), inverse));
    return power.low > 0 ? right : power.high < 0 ? left : interval_hull(left, right);
}

/* Where a must lie if f(a, b) lies in `result`. */
static Interval preimage(const Instruction *step, Interval a, Interval b, Interval result) {
    switch (step->op) {
    case OP_ADD:
        return interval_subtract(result, b);
    case OP_SUBTRACT:
        return interval_add(result, b);
    case OP_MULTIPLY:
        return interval_solve_product(a, b, result);
    case OP_DIVIDE:
        return interval_multiply(result, b);
    case OP_POWER:
        return interval_contains(b, 0)
                   ? a
                   : interval_power(result, interval_divide(interval_point(1), b));
    case OP_INTEGER_POWER:
        return integer_root(a, result, step->index);
    case OP_NEGATE:
        return interval_negate(result);
    case OP_EXP:
        return interval_rising(log, result, 0, INFINITY);
    case OP_EXPM1:
        return interval_rising(log1p, result, -1, INFINITY);
    case OP_LOG:
        return interval_exp(result);
    case OP_SQRT:
        return interval_integer_power(result, 2);
    case OP_SINH:
        return everywhere_rising(asinh, result);
    case OP_TANH:
        return interval_rising(atanh, result, -1, 1);
    case OP_ABS:
        return with_size(a, result);
    default:
        return a;
    }
}

static Interval second_preimage(Op op, Interval a, Interval b, Interval result) {
    switch (op) {
    case OP_ADD:
        return interval_subtract(result, a);
    case OP_SUBTRACT:
        return interval_subtract(a, result);
    case OP_MULTIPLY:
        return interval_solve_product(b, a, result);
    case OP_DIVIDE:
        return interval_solve_product(b, result, a);
    default:
        return b;
    }
}

/* Constants keep their enclosures, since those are not computed again. */
static bool confine(const IntervalEvaluator *evaluator, int at, Interval allowed) {
    const Program *program = evaluator->program;
    const Interval left = interval_meet(evaluator->registers[at], allowed);
    if (at < program->input_count || at >= program->first_varying)
        evaluator->registers[at] = left;
    return !interval_is_empty(left);
}

bool interval_evaluator_narrow(const IntervalEvaluator *evaluator, Interval *box) {
    const Program *program = evaluator->program;
    const Interval *value = evaluator->registers;
    if (interval_evaluator_run(evaluator, box, NULL) == DEFINED_NOWHERE)
        return false;
    for (int i = 0; i < program->output_count; i++)
        if (!confine(evaluator, program->outputs[i], interval_point(0)))
            return false;
    for (int i = program->step_count - 1; i >= program->first_varying; i--) {
        const Instruction *step = &program->steps[i];
        if (!confine(evaluator, step->a, preimage(step, value[step->a], value[step->b], value[i])))
            return false;
        if (step->op <= OP_DIVIDE &&
            !confine(evaluator, step->b,
                     second_preimage(step->op, value[step->a], value[step->b], value[i])))
            return false;
    }
    for (int i = 0; i < program->input_count; i++)
        box[i] = value[i];
    return true;
}
