#include "models/program.h"

#include <float.h>
#include <math.h>

static double integer_power(double base, int exponent) {
    double result = exponent & 1 ? base : 1;
    while (exponent >>= 1) {
        base *= base;
        if (exponent & 1)
            result *= base;
    }
    return result;
}

static inline double apply(Op op, int index, double a, double b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return a < b || isnan(a) ? a : b;
    case OP_MAX:
        return a > b || isnan(a) ? a : b;
    case OP_INTEGER_POWER:
        return integer_power(a, index);
    case OP_NEGATE:
        return -a;
    case OP_EXP:
        return exp(a);
    case OP_EXPM1:
        return expm1(a);
    case OP_LOG:
        return log(a);
    case OP_SQRT:
        return sqrt(a);
    case OP_SIN:
        return sin(a);
    case OP_COS:
        return cos(a);
    case OP_TAN:
        return tan(a);
    case OP_ATAN:
        return atan(a);
    case OP_SINH:
        return sinh(a);
    case OP_COSH:
        return cosh(a);
    case OP_TANH:
        return tanh(a);
    case OP_ABS:
        return fabs(a);
    case OP_STEP:
        return a > 0 ? 1 : a < 0 ? 0 : a + 0.5;
    default:
        return NAN;
    }
}

double op_apply(Op op, int index, double a, double b) {
    return apply(op, index, a, b);
}

Evaluator evaluator_new(Arena *arena, const Program *program) {
    const Evaluator evaluator = {program, NEW(arena, double, 2 * program->step_count)};
    for (int i = program->input_count; i < program->first_varying; i++) {
        evaluator.registers[i] = program->constants[i];
        evaluator.registers[program->step_count + i] =
            program_constant_is_exact(program, i) ? 0
                                                  : 2 * DBL_EPSILON * fabs(program->constants[i]);
    }
    return evaluator;
}

bool evaluator_run(const Evaluator *evaluator, const double *inputs, double *outputs) {
    const Program *program = evaluator->program;
    double *value = evaluator->registers;
    for (int i = 0; i < program->input_count; i++)
        value[i] = inputs[i];
    const Instruction *const end = program->steps + program->step_count;
    double *result = value + program->first_varying;
    for (const Instruction *step = program->steps + program->first_varying; step < end; step++) {
        const double a = value[step->a], b = value[step->b];
        *result++ = step->op == OP_MULTIPLY ? a * b
                    : step->op == OP_ADD    ? a + b
                                            : apply(step->op, step->index, a, b);
    }
    double zero = 0; /* or NaN, once an output is not finite */
    for (int i = 0; outputs && i < program->output_count; i++) {
        outputs[i] = value[program->outputs[i]];
        zero += 0 * outputs[i];
    }
    return zero == 0;
}
