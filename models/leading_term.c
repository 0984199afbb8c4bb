#include "models/leading_term.h"

LeadingTerms leading_terms_new(Arena *arena, const Program *program) {
    return (LeadingTerms){interval_evaluator_new(arena, program),
                          NEW(arena, double, program->step_count * program->input_count),
                          NEW(arena, Interval, program->input_count)};
}

static double *exponents_of(const LeadingTerms *terms, int at) {
    return terms->exponents + at * terms->factors.program->input_count;
}

/* log(monomial of `at` / monomial of `base`); a negative base stands for 1. */
static Interval log_ratio(const LeadingTerms *terms, int at, int base) {
    Interval sum = interval_point(0);
    for (int k = 0; k < terms->factors.program->input_count; k++) {
        const double power =
            exponents_of(terms, at)[k] - (base < 0 ? 0 : exponents_of(terms, base)[k]);
        if (power != 0)
            sum = interval_add(sum, interval_multiply(interval_point(power), terms->logarithms[k]));
    }
    return sum;
}

static Interval scaled(Interval factor, Interval logarithm) {
    return logarithm.low == 0 && logarithm.high == 0
               ? factor
               : interval_multiply(factor, interval_exp(logarithm));
}

static void combine_exponents(const LeadingTerms *terms, int at, double of_a, double of_b) {
    const Instruction *step = &terms->factors.program->steps[at];
    for (int k = 0; k < terms->factors.program->input_count; k++)
        exponents_of(terms, at)[k] =
            of_a * exponents_of(terms, step->a)[k] + of_b * exponents_of(terms, step->b)[k];
}

/* A sum takes the monomial of the term that is larger in the middle of the box. */
static Interval sum_step(const LeadingTerms *terms, int at, const Instruction *step) {
    const Interval a = terms->factors.registers[step->a], b = terms->factors.registers[step->b];
    const Interval ratio = log_ratio(terms, step->b, step->a);
    const bool a_leads =
        interval_magnitude(a) >= interval_magnitude(b) * exp(interval_middle(ratio));
    combine_exponents(terms, at, a_leads, !a_leads);
    return a_leads ? op_enclose(step->op, 0, a, scaled(b, ratio))
                   : op_enclose(step->op, 0, scaled(a, interval_negate(ratio)), b);
}

/* For small z these functions are z times a number between 1 - |z| and 1 + |z|. */
static bool is_linear_at_zero(Op op) {
    return op == OP_EXPM1 || op == OP_SIN || op == OP_TAN || op == OP_ATAN || op == OP_SINH ||
           op == OP_TANH;
}

static Interval function_step(const LeadingTerms *terms, int at, const Instruction *step) {
    const Interval *factor = terms->factors.registers;
    const Interval a = scaled(factor[step->a], log_ratio(terms, step->a, -1));
    const double size = interval_magnitude(a);
    const bool small = is_linear_at_zero(step->op) && size < 0.5;
    combine_exponents(terms, at, small, 0);
    if (small)
        return interval_multiply(factor[step->a], interval_rounded(1 - size, 1 + size));
    return op_enclose(step->op, step->index, a,
                      scaled(factor[step->b], log_ratio(terms, step->b, -1)));
}

static Interval run_step(const LeadingTerms *terms, int at) {
    const Program *program = terms->factors.program;
    const Instruction *step = &program->steps[at];
    const bool fixed_exponent = step->b >= program->input_count && step->b < program->first_varying;
    if (step->op == OP_ADD || step->op == OP_SUBTRACT)
        return sum_step(terms, at, step);
    if (step->op == OP_MULTIPLY || step->op == OP_DIVIDE)
        combine_exponents(terms, at, 1, step->op == OP_MULTIPLY ? 1 : -1);
    else if (step->op == OP_NEGATE || step->op == OP_ABS || step->op == OP_SQRT)
        combine_exponents(terms, at, step->op == OP_SQRT ? 0.5 : 1, 0);
    else if (step->op == OP_INTEGER_POWER)
        combine_exponents(terms, at, step->index, 0);
    else if (step->op == OP_POWER && fixed_exponent)
        combine_exponents(terms, at, program->constants[step->b], 0);
    else
        return function_step(terms, at, step);
    return op_enclose(step->op, step->index, terms->factors.registers[step->a],
                      terms->factors.registers[step->b]);
}

bool leading_terms_exclude_zero(const LeadingTerms *terms, const Interval *box) {
    const Program *program = terms->factors.program;
    Interval *factor = terms->factors.registers;
    for (int k = 0; k < program->input_count; k++) {
        const bool positive = box[k].low > 0 && box[k].high > box[k].low;
        exponents_of(terms, k)[k] = positive;
        factor[k] = positive ? interval_point(1) : box[k];
        if (positive)
            terms->logarithms[k] = interval_rising(log, box[k], 0, INFINITY);
    }
    for (int i = program->first_varying; i < program->step_count; i++) {
        factor[i] = run_step(terms, i);
        if (interval_is_empty(factor[i]))
            return false;
    }
    for (int i = 0; i < program->output_count; i++)
        if (!interval_contains(factor[program->outputs[i]], 0))
            return true;
    return false;
}
