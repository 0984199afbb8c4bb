#include "models/evaluate_block.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Each step runs over a chunk, long enough to hide its dispatch and short enough for the cache. */
enum { CHUNK_BLOCKS = 16, CHUNK = CHUNK_BLOCKS * BLOCK, CACHE_LINE = 64 };

double *blocks_new(Arena *arena, int count) {
    double *room = NEW(arena, double, ((size_t)count + 1) * BLOCK);
    return room + (CACHE_LINE - (uintptr_t)room % CACHE_LINE) % CACHE_LINE / sizeof *room;
}

BlockEvaluator block_evaluator_new(Arena *arena, const Program *program) {
    const BlockEvaluator evaluator = {program,
                                      blocks_new(arena, program->step_count * CHUNK_BLOCKS),
                                      NEW(arena, const double *, program->step_count)};
    for (int i = 0; i < program->step_count; i++)
        evaluator.values[i] = evaluator.registers + i * CHUNK;
    for (int i = program->input_count; i < program->first_varying; i++)
        for (int k = 0; k < CHUNK; k++)
            evaluator.registers[i * CHUNK + k] = program->constants[i];
    return evaluator;
}

void block_evaluator_repeat(const BlockEvaluator *evaluator, int input, const double block[BLOCK]) {
    for (int k = 0; k < CHUNK; k += BLOCK)
        memcpy(evaluator->registers + input * CHUNK + k, block, BLOCK * sizeof *block);
}

static void run_pointwise(const Instruction *step, const double *a, const double *b, double *result,
                          int points) {
    if (step->op == OP_EXP) {
        for (int k = 0; k < points; k++)
            result[k] = exp(a[k]);
    } else if (step->op == OP_ABS) {
        for (int k = 0; k < points; k++)
            result[k] = fabs(a[k]);
    } else {
        for (int k = 0; k < points; k++)
            result[k] = op_apply(step->op, step->index, a[k], b[k]);
    }
}

VECTORISED static void run_integer_power(const Quad *a, int exponent, Quad *result, int quads) {
    for (int k = 0; k < quads; k++) {
        Quad base = a[k], power = exponent & 1 ? base : (Quad){1, 1, 1, 1};
        for (int rest = exponent >> 1; rest; rest >>= 1) {
            base *= base;
            if (rest & 1)
                power *= base;
        }
        result[k] = power;
    }
}

VECTORISED static void run_chunk(const BlockEvaluator *evaluator, int points) {
    const Program *program = evaluator->program;
    const int quads = points / 4;
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        const Quad *a = (const Quad *)evaluator->values[step->a];
        const Quad *b = (const Quad *)evaluator->values[step->b];
        Quad *result = (Quad *)(evaluator->registers + i * CHUNK);
        switch (step->op) {
        case OP_ADD:
            for (int k = 0; k < quads; k++)
                result[k] = a[k] + b[k];
            break;
        case OP_SUBTRACT:
            for (int k = 0; k < quads; k++)
                result[k] = a[k] - b[k];
            break;
        case OP_MULTIPLY:
            for (int k = 0; k < quads; k++)
                result[k] = a[k] * b[k];
            break;
        case OP_DIVIDE:
            for (int k = 0; k < quads; k++)
                result[k] = a[k] / b[k];
            break;
        case OP_NEGATE:
            for (int k = 0; k < quads; k++)
                result[k] = -a[k];
            break;
        case OP_INTEGER_POWER:
            run_integer_power(a, step->index, result, quads);
            break;
        default:
            run_pointwise(step, (const double *)a, (const double *)b, (double *)result, points);
        }
    }
}

void block_evaluator_run(const BlockEvaluator *evaluator, const double *const *inputs,
                         double *const *outputs, int count) {
    const Program *program = evaluator->program;
    for (int first = 0; first < count * BLOCK; first += CHUNK) {
        const int points = count * BLOCK - first < CHUNK ? count * BLOCK - first : CHUNK;
        for (int i = 0; i < program->input_count; i++)
            evaluator->values[i] = inputs[i] ? inputs[i] + first : evaluator->registers + i * CHUNK;
        run_chunk(evaluator, points);
        for (int i = 0; i < program->output_count; i++)
            memcpy(outputs[i] + first, evaluator->values[program->outputs[i]],
                   (size_t)points * sizeof(double));
    }
}
