/* Running a program over many points at once, in the processor's vector instructions. */
#ifndef MODELS_EVALUATE_BLOCK_H
#define MODELS_EVALUATE_BLOCK_H

#include "core/vectorised.h"
#include "models/program.h"

/* Points come in blocks of this many. */
enum { BLOCK = 8 };

/* Room for `count` blocks, zeroed, starting on a cache line. */
double *blocks_new(Arena *arena, int count);

typedef struct {
    const Program *program;
    double *registers;
    const double **values; /* where each register's points are just now */
} BlockEvaluator;

BlockEvaluator block_evaluator_new(Arena *arena, const Program *program);

/* Gives an input the same block of values everywhere, for runs in which its array is NULL. */
void block_evaluator_repeat(const BlockEvaluator *evaluator, int input, const double block[BLOCK]);

/* Each input and output is an array of `count` blocks. */
void block_evaluator_run(const BlockEvaluator *evaluator, const double *const *inputs,
                         double *const *outputs, int count);

#endif
