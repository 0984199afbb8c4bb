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

static void run_step(const Instruction *step, mpfr_srcptr registers, mpfr_ptr result) {
    if (step->op == OP_NUMBER && mpz_cmp_ui(mpq_denref(step->number), 1) == 0)
        mpfr_set_z(result, mpq_numref(step->number), MPFR_RNDN);
    else if (step->op == OP_NUMBER)
        mpfr_set_q(result, step->number, MPFR_RNDN);
    else if (step->op == OP_PI)
        mpfr_const_pi(result, MPFR_RNDN);
    else if (op_is_symbol(step->op) || mpfr_nan_p(registers + step->a) ||
             mpfr_nan_p(registers + step->b) || is_hopeless_angle(step->op, registers + step->a))
        mpfr_set_nan(result);
    else if (step->op == OP_INTEGER_POWER && step->index == 2)
        mpfr_sqr(result, registers + step->a, MPFR_RNDN);
    else if (step->op == OP_INTEGER_POWER)
        mpfr_pow_ui(result, registers + step->a, (unsigned long)step->index, MPFR_RNDN);
    else if (step->op <= OP_MAX)
        BINARY[step->op](result, registers + step->a, registers + step->b, MPFR_RNDN);
    else
        UNARY[step->op](result, registers + step->a, MPFR_RNDN);
}

/* The inputs start as NaN, which equals nothing, so that the first run takes every step. */
MpEvaluator mp_evaluator_new(Arena *arena, const Program *program, mpfr_prec_t bits) {
    const MpEvaluator evaluator = {program, mp_reals(arena, program->step_count, bits),
                                   NEW(arena, bool, program->step_count)};
    for (int i = 0; i < program->input_count; i++)
        mpfr_set_nan(evaluator.registers + i);
    for (int i = program->input_count; i < program->first_varying; i++)
        run_step(&program->steps[i], evaluator.registers, evaluator.registers + i);
    return evaluator;
}

bool mp_evaluator_run(const MpEvaluator *evaluator, mpfr_srcptr inputs, mpfr_ptr outputs) {
    const Program *program = evaluator->program;
    bool *changed = evaluator->changed;
    for (int i = 0; i < program->input_count; i++) {
        changed[i] = !mpfr_equal_p(evaluator->registers + i, inputs + i);
        mpfr_set(evaluator->registers + i, inputs + i, MPFR_RNDN);
    }
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        changed[i] = changed[step->a] || changed[step->b];
        if (changed[i])
            run_step(step, evaluator->registers, evaluator->registers + i);
    }
    bool finite = true;
    for (int i = 0; i < program->output_count; i++) {
        mpfr_set(outputs + i, evaluator->registers + program->outputs[i], MPFR_RNDN);
        finite = finite && mpfr_number_p(outputs + i);
    }
    return finite;
}
