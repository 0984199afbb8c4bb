#include "models/evaluate_ball_hull.h"

#include "core/ball_hull.h"

#include <stdlib.h>
#include <string.h>

enum { CONSTANT_BITS = 192, LARGEST_EXPONENT = 1 << 16 };

static const Interval UNIT = {-1, 1}, NOT_NEGATIVE = {0, INFINITY};

static Interval absolute(Interval x) {
    return (Interval){interval_mignitude(x), interval_magnitude(x)};
}

static Interval cover_function(Op op, Interval a) {
    switch (op) {
    case OP_NEGATE:
        return interval_negate(a);
    case OP_EXP:
        return hull_exp(a);
    case OP_EXPM1:
        return hull_rising(arb_expm1, a, (Interval){-1, INFINITY});
    case OP_LOG:
        return hull_log(a);
    case OP_SQRT:
        return hull_sqrt(a);
    case OP_SIN:
    case OP_COS:
        return hull_through_ball(op == OP_SIN ? arb_sin : arb_cos, a, UNIT);
    case OP_ATAN:
        return hull_rising(arb_atan, a, (Interval){-1.5708, 1.5708});
    case OP_SINH:
        return hull_rising(arb_sinh, a, INTERVAL_ALL);
    case OP_COSH:
        return hull_rising(arb_cosh, absolute(a), (Interval){1, INFINITY});
    case OP_TANH:
        return hull_rising(arb_tanh, a, UNIT);
    case OP_ABS:
        return absolute(a);
    case OP_STEP:
        return (Interval){a.low > 0, a.high >= 0};
    default:
        return hull_through_ball(arb_tan, a, INTERVAL_ALL);
    }
}

static Interval cover(const Instruction *step, Interval a, Interval b) {
    switch (step->op) {
    case OP_ADD:
        return hull_add(a, b);
    case OP_SUBTRACT:
        return hull_subtract(a, b);
    case OP_MULTIPLY:
        return hull_multiply(a, b);
    case OP_DIVIDE:
        return hull_divide(a, b);
    case OP_POWER:
        return hull_power(a, b);
    case OP_MIN:
        return (Interval){lesser(a.low, b.low), lesser(a.high, b.high)};
    case OP_MAX:
        return (Interval){greater(a.low, b.low), greater(a.high, b.high)};
    case OP_INTEGER_POWER:
        return hull_integer_power(a, step->index);
    default:
        return cover_function(step->op, a);
    }
}

/* A constant that divides by an exact 0 stays empty. */
HullEvaluator hull_evaluator_new(Arena *arena, const Program *program) {
    const HullEvaluator evaluator = {program, NEW(arena, Interval, program->step_count),
                                     NEW(arena, Interval, program->step_count),
                                     NEW(arena, Interval, program->input_count),
                                     NEW(arena, int, program->step_count * program->input_count)};
    Arena *scratch = arena_open(arena);
    const BallEvaluator balls = ball_evaluator_new(scratch, program, CONSTANT_BITS);
    for (int i = program->input_count; i < program->first_varying; i++) {
        const Instruction *step = &program->steps[i];
        evaluator.constants[i] = step->op == OP_DIVIDE && arb_is_zero(balls.registers + step->b)
                                     ? INTERVAL_EMPTY
                                     : ball_interval(balls.registers + i);
    }
    arena_close(scratch);
    return evaluator;
}

static bool load(const HullEvaluator *evaluator, const Interval *box) {
    const Program *program = evaluator->program;
    for (int i = 0; i < program->first_varying; i++) {
        evaluator->values[i] = i < program->input_count ? box[i] : evaluator->constants[i];
        if (interval_is_empty(evaluator->values[i]))
            return false;
    }
    return true;
}

bool hull_evaluator_run(const HullEvaluator *evaluator, const Interval *box, Interval *outputs) {
    const Program *program = evaluator->program;
    Interval *value = evaluator->values;
    if (!load(evaluator, box))
        return false;
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        value[i] = cover(step, value[step->a], value[step->b]);
        if (interval_is_empty(value[i]))
            return false;
    }
    for (int k = 0; outputs && k < program->output_count; k++)
        outputs[k] = value[program->outputs[k]];
    return true;
}

static bool restrict_to(Interval *value, Interval allowed) {
    *value = interval_meet(*value, allowed);
    return !interval_is_empty(*value);
}

/* x * factor = product */
static bool restrict_factor(Interval *x, Interval factor, Interval product) {
    return (interval_contains(factor, 0) && interval_contains(product, 0)) ||
           restrict_to(x, hull_divide(product, factor));
}

/* x^exponent = power, for x not negative */
static bool restrict_base(Interval *x, Interval exponent, Interval power) {
    return x->low < 0 || exponent.low <= 0 ||
           restrict_to(x, hull_power(interval_meet(power, NOT_NEGATIVE),
                                     hull_divide(interval_point(1), exponent)));
}

static bool restrict_operands(const Instruction *step, Interval result, Interval *a, Interval *b) {
    switch (step->op) {
    case OP_ADD:
        return restrict_to(a, hull_subtract(result, *b)) &&
               restrict_to(b, hull_subtract(result, *a));
    case OP_SUBTRACT:
        return restrict_to(a, hull_add(result, *b)) && restrict_to(b, hull_subtract(*a, result));
    case OP_MULTIPLY:
        return restrict_factor(a, *b, result) && restrict_factor(b, *a, result);
    case OP_DIVIDE:
        return restrict_to(a, hull_multiply(result, *b)) && restrict_factor(b, result, *a);
    case OP_NEGATE:
        return restrict_to(a, interval_negate(result));
    case OP_INTEGER_POWER:
        return step->index == 2 && a->low >= 0
                   ? restrict_to(a, hull_sqrt(result))
                   : restrict_base(a, interval_point(step->index), result);
    case OP_POWER:
        return restrict_base(a, *b, result);
    case OP_SQRT:
        return restrict_to(a, hull_integer_power(result, 2));
    case OP_EXP:
        return restrict_to(a, hull_log(result));
    case OP_EXPM1:
        return restrict_to(a, hull_log(hull_add(result, interval_point(1))));
    case OP_LOG:
        return restrict_to(a, hull_exp(result));
    default:
        return true;
    }
}

bool hull_evaluator_narrow(const HullEvaluator *evaluator, Interval *box) {
    const Program *program = evaluator->program;
    Interval *value = evaluator->values;
    if (!hull_evaluator_run(evaluator, box, NULL))
        return false;
    for (int k = 0; k < program->output_count; k++)
        if (!restrict_to(&value[program->outputs[k]], interval_point(0)))
            return false;
    for (int i = program->step_count - 1; i >= program->first_varying; i--) {
        const Instruction *step = &program->steps[i];
        if (!restrict_operands(step, value[i], &value[step->a], &value[step->b]))
            return false;
    }
    memcpy(box, value, (size_t)program->input_count * sizeof *box);
    return true;
}

static int *exponents_of(const HullEvaluator *evaluator, int step) {
    return evaluator->exponents + step * evaluator->program->input_count;
}

/* The monomial `upper` over the monomial `lower`; NULL stands for 1. */
static Interval monomial_ratio(const HullEvaluator *evaluator, const int *upper, const int *lower) {
    Interval ratio = interval_point(1);
    for (int j = 0; j < evaluator->program->input_count; j++) {
        const int exponent = upper[j] - (lower ? lower[j] : 0);
        if (exponent != 0)
            ratio = hull_multiply(ratio, hull_integer_power(evaluator->roots[j], exponent));
    }
    return ratio;
}

/* A sum keeps the monomial of its larger term. */
static Interval cover_sum(const HullEvaluator *evaluator, const Instruction *step, int *exponents) {
    const int *of_a = exponents_of(evaluator, step->a), *of_b = exponents_of(evaluator, step->b);
    const Interval a = evaluator->values[step->a], b = evaluator->values[step->b];
    const Interval b_like_a = hull_multiply(b, monomial_ratio(evaluator, of_b, of_a));
    const Interval a_like_b = hull_multiply(a, monomial_ratio(evaluator, of_a, of_b));
    const double b_share = interval_magnitude(b_like_a) / (interval_mignitude(a) + DBL_MIN);
    const double a_share = interval_magnitude(a_like_b) / (interval_mignitude(b) + DBL_MIN);
    const bool a_leads = b_share <= a_share;
    memcpy(exponents, a_leads ? of_a : of_b,
           (size_t)evaluator->program->input_count * sizeof *exponents);
    return a_leads ? cover(step, a, b_like_a) : cover(step, a_like_b, b);
}

/* The exponents of a step that maps monomials to monomials; false for any other. */
static bool combine_exponents(const HullEvaluator *evaluator, const Instruction *step,
                              int *exponents) {
    const int *a = exponents_of(evaluator, step->a), *b = exponents_of(evaluator, step->b);
    const Op op = step->op;
    bool fits = op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_INTEGER_POWER || op == OP_SQRT ||
                op == OP_NEGATE || op == OP_ABS;
    for (int j = 0; fits && j < evaluator->program->input_count; j++) {
        exponents[j] = op == OP_MULTIPLY        ? a[j] + b[j]
                       : op == OP_DIVIDE        ? a[j] - b[j]
                       : op == OP_INTEGER_POWER ? a[j] * step->index
                       : op == OP_SQRT          ? a[j] / 2
                                                : a[j];
        fits = abs(exponents[j]) < LARGEST_EXPONENT && (op != OP_SQRT || a[j] % 2 == 0);
    }
    return fits;
}

static Interval plain_value(const HullEvaluator *evaluator, int step) {
    return hull_multiply(evaluator->values[step],
                         monomial_ratio(evaluator, exponents_of(evaluator, step), NULL));
}

/* Near 0 some functions are their argument times a slope, which keeps its monomial. */
static Interval slope_from_zero(Op op, Interval a) {
    const Interval way = interval_hull(a, interval_point(0));
    if (interval_magnitude(a) > 1)
        return INTERVAL_EMPTY;
    if (op == OP_EXPM1 || op == OP_SIN)
        return cover_function(op == OP_SIN ? OP_COS : OP_EXP, way);
    if (op == OP_TANH || op == OP_ATAN) /* 1 - x^2 <= slope <= 1 */
        return hull_subtract(interval_point(1), hull_integer_power(way, 2));
    return INTERVAL_EMPTY;
}

static Interval cover_scaled(const HullEvaluator *evaluator, int i) {
    const Instruction *step = &evaluator->program->steps[i];
    const size_t size = (size_t)evaluator->program->input_count * sizeof(int);
    int *exponents = exponents_of(evaluator, i);
    if (step->op == OP_ADD || step->op == OP_SUBTRACT)
        return cover_sum(evaluator, step, exponents);
    if (combine_exponents(evaluator, step, exponents))
        return cover(step, evaluator->values[step->a], evaluator->values[step->b]);
    const Interval a = plain_value(evaluator, step->a), slope = slope_from_zero(step->op, a);
    if (!interval_is_empty(slope)) {
        memcpy(exponents, exponents_of(evaluator, step->a), size);
        return hull_multiply(evaluator->values[step->a], slope);
    }
    memset(exponents, 0, size);
    return cover(step, a, plain_value(evaluator, step->b));
}

bool hull_evaluator_excludes(const HullEvaluator *evaluator, const Interval *box,
                             uint64_t nonzero) {
    const Program *program = evaluator->program;
    if (!load(evaluator, box))
        return true;
    for (int j = 0; j < program->input_count; j++) {
        const bool known = j < 64 && (nonzero >> j & 1) && box[j].low >= 0 && box[j].high > 0;
        const bool signed_throughout = known || !interval_contains(box[j], 0);
        exponents_of(evaluator, j)[j] = signed_throughout ? 2 : 0;
        evaluator->roots[j] = hull_sqrt(absolute(box[j]));
        if (signed_throughout)
            evaluator->values[j] = interval_point(box[j].high > 0 ? 1 : -1);
    }
    for (int i = program->first_varying; i < program->step_count; i++) {
        evaluator->values[i] = cover_scaled(evaluator, i);
        if (interval_is_empty(evaluator->values[i]))
            return true;
    }
    for (int k = 0; k < program->output_count; k++)
        if (!interval_contains(evaluator->values[program->outputs[k]], 0))
            return true;
    return false;
}
