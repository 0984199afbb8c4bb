#include "models/program.h"

typedef int (*UnaryFunction)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int (*BinaryFunction)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static int unit_step(mpfr_ptr result, mpfr_srcptr a, mpfr_rnd_t rounding) {
    return mpfr_set_d(result, mpfr_zero_p(a) ? 0.5 : mpfr_signbit(a) ? 0 : 1, rounding);
}

static const BinaryFunction BINARY[] = {
    [OP_ADD] = mpfr_add,    [OP_SUBTRACT] = mpfr_sub, [OP_MULTIPLY] = mpfr_mul,
    [OP_DIVIDE] = mpfr_div, [OP_POWER] = mpfr_pow,    [OP_MIN] = mpfr_min,
    [OP_MAX] = mpfr_max,
};

static const UnaryFunction UNARY[] = {
    [OP_NEGATE] = mpfr_neg, [OP_EXP] = mpfr_exp,   [OP_EXPM1] = mpfr_expm1, [OP_LOG] = mpfr_log,
    [OP_SQRT] = mpfr_sqrt,  [OP_SIN] = mpfr_sin,   [OP_COS] = mpfr_cos,     [OP_TAN] = mpfr_tan,
    [OP_ATAN] = mpfr_atan,  [OP_SINH] = mpfr_sinh, [OP_COSH] = mpfr_cosh,   [OP_TANH] = mpfr_tanh,
    [OP_ABS] = mpfr_abs,    [OP_STEP] = unit_step,
};

/* Reducing an angle costs time in proportion to its exponent. */
static bool is_hopeless_angle(Op op, mpfr_srcptr a) {
    return (op == OP_SIN || op == OP_COS || op == OP_TAN) && mp_magnitude(a) > 1L << 12;
}

static void run_steps(const MpEvaluator *evaluator, int from, int to) {
    mpfr_ptr value = evaluator->registers;
    for (int i = from; i < to; i++) {
        const Instruction *step = &evaluator->program->steps[i];
        if (step->op == OP_NUMBER)
            mpfr_set_q(value + i, step->number, MPFR_RNDN);
        else if (step->op == OP_PI)
            mpfr_const_pi(value + i, MPFR_RNDN);
        else if (op_is_symbol(step->op) || mpfr_nan_p(value + step->a) ||
                 mpfr_nan_p(value + step->b) || is_hopeless_angle(step->op, value + step->a))
            mpfr_set_nan(value + i);
        else if (step->op == OP_INTEGER_POWER)
            mpfr_pow_ui(value + i, value + step->a, (unsigned long)step->index, MPFR_RNDN);
        else if (step->op <= OP_MAX)
            BINARY[step->op](value + i, value + step->a, value + step->b, MPFR_RNDN);
        else
            UNARY[step->op](value + i, value + step->a, MPFR_RNDN);
    }
}

MpEvaluator mp_evaluator_new(Arena *arena, const Program *program, mpfr_prec_t bits) {
    const MpEvaluator evaluator = {program, mp_reals(arena, program->step_count, bits)};
    run_steps(&evaluator, program->input_count, program->first_varying);
    return evaluator;
}

bool mp_evaluator_run(const MpEvaluator *evaluator, mpfr_srcptr inputs, mpfr_ptr outputs) {
    const Program *program = evaluator->program;
    for (int i = 0; i < program->input_count; i++)
        mpfr_set(evaluator->registers + i, inputs + i, MPFR_RNDN);
    run_steps(evaluator, program->first_varying, program->step_count);
    bool finite = true;
    for (int i = 0; i < program->output_count; i++) {
        mpfr_set(outputs + i, evaluator->registers + program->outputs[i], MPFR_RNDN);
        finite = finite && mpfr_number_p(outputs + i);
    }
    return finite;
}
