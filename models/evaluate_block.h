/* Running a program over many points at once, in the processor's vector instructions. */
#ifndef MODELS_EVALUATE_BLOCK_H
#define MODELS_EVALUATE_BLOCK_H

#include "models/program.h"

/* A function marked VECTORISED is compiled for each instruction set, and the loader picks one.
   Every version rounds alike. On ARM the base instruction set has vectors already. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* Four doubles, which + - * / treat at once. It may overlay any array of doubles. */
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));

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
