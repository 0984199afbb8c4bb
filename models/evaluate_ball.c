#include "models/evaluate_ball.h"

#include "core/ball_hull.h"

typedef void (*BallOperation)(arb_ptr result, arb_srcptr a, arb_srcptr b, slong bits);

static void negate(arb_ptr result, arb_srcptr a, slong bits) {
    arb_neg_round(result, a, bits);
}

static void absolute(arb_ptr result, arb_srcptr a, slong bits) {
    arb_abs(result, a);
    arb_set_round(result, result, bits);
}

static void unit_step(arb_ptr result, arb_srcptr a, slong bits) {
    (void)bits;
    if (ball_sign(a))
        arb_set_si(result, ball_sign(a) > 0);
    else
        arb_indeterminate(result);
}

static const BallOperation BINARY[] = {
    [OP_ADD] = arb_add,   [OP_SUBTRACT] = arb_sub, [OP_MULTIPLY] = arb_mul, [OP_DIVIDE] = arb_div,
    [OP_POWER] = arb_pow, [OP_MIN] = arb_min,      [OP_MAX] = arb_max,
};

static const BallFunction UNARY[] = {
    [OP_NEGATE] = negate, [OP_EXP] = arb_exp,    [OP_EXPM1] = arb_expm1, [OP_LOG] = arb_log,
    [OP_SQRT] = arb_sqrt, [OP_SIN] = arb_sin,    [OP_COS] = arb_cos,     [OP_TAN] = arb_tan,
    [OP_ATAN] = arb_atan, [OP_SINH] = arb_sinh,  [OP_COSH] = arb_cosh,   [OP_TANH] = arb_tanh,
    [OP_ABS] = absolute,  [OP_STEP] = unit_step,
};

static void set_rational(arb_ptr result, mpq_srcptr number, slong bits) {
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpz_set_mpz(fmpq_numref(fraction), mpq_numref(number));
    fmpz_set_mpz(fmpq_denref(fraction), mpq_denref(number));
    arb_set_fmpq(result, fraction, bits);
    fmpq_clear(fraction);
}

/* Arb gives sin or atan of an undefined number a value; here it has none. */
static void run_steps(const BallEvaluator *evaluator, int from, int to, slong bits) {
    arb_ptr value = evaluator->registers;
    for (int i = from; i < to; i++) {
        const Instruction *step = &evaluator->program->steps[i];
        if (step->op == OP_NUMBER)
            set_rational(value + i, step->number, bits);
        else if (step->op == OP_PI)
            arb_const_pi(value + i, bits);
        else if (op_is_symbol(step->op) || !arb_is_finite(value + step->a) ||
                 !arb_is_finite(value + step->b))
            arb_indeterminate(value + i);
        else if (step->op == OP_INTEGER_POWER)
            arb_pow_ui(value + i, value + step->a, (ulong)step->index, bits);
        else if (step->op <= OP_MAX)
            BINARY[step->op](value + i, value + step->a, value + step->b, bits);
        else
            UNARY[step->op](value + i, value + step->a, bits);
    }
}

BallEvaluator ball_evaluator_new(Arena *arena, const Program *program, slong bits) {
    const BallEvaluator evaluator = {program, ball_reals(arena, program->step_count)};
    run_steps(&evaluator, program->input_count, program->first_varying, bits);
    return evaluator;
}

bool ball_evaluator_run(const BallEvaluator *evaluator, arb_srcptr inputs, arb_ptr outputs,
                        slong bits) {
    const Program *program = evaluator->program;
    _arb_vec_set(evaluator->registers, inputs, program->input_count);
    run_steps(evaluator, program->first_varying, program->step_count, bits);
    for (int i = 0; i < program->output_count; i++)
        arb_set_round(outputs + i, evaluator->registers + program->outputs[i], bits);
    return balls_finite(outputs, program->output_count);
}

void tape_value_ball(const Tape *tape, Node node, arb_ptr value, slong bits) {
    Arena *scratch = arena_open(tape->arena);
    const BallEvaluator evaluator =
        ball_evaluator_new(scratch, program_compile(scratch, tape, NULL, 0, &node, 1), bits);
    ball_evaluator_run(&evaluator, NULL, value, bits);
    arena_close(scratch);
}
