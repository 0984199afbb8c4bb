/* Running a program over hulls, to prove that a wide or unbounded box holds no zero of it. A zero
   is a point at which every step is defined and every output is 0. */
#ifndef MODELS_EVALUATE_BALL_HULL_H
#define MODELS_EVALUATE_BALL_HULL_H

#include "models/evaluate_ball.h"

typedef struct {
    const Program *program;
    Interval *constants, *values; /* by register */
    Interval *roots;              /* by input: the square root of its size */
    int *exponents;               /* input_count for each register, in halves */
} HullEvaluator;

HullEvaluator hull_evaluator_new(Arena *arena, const Program *program);

/* Covers the outputs where they are defined. False if that is nowhere. */
bool hull_evaluator_run(const HullEvaluator *evaluator, const Interval *box, Interval *outputs);

/* Shrinks the box and loses no zero. False if there is none. */
bool hull_evaluator_narrow(const HullEvaluator *evaluator, Interval *box);

/* A test that holds over any number of decades: each value is a hull times a monomial in the inputs
   that have one sign, so that u/(1 + u) stays near 1 as u grows. Input i is known not to be 0 if
   bit i of `nonzero` is set. True if there is no zero. */
bool hull_evaluator_excludes(const HullEvaluator *evaluator, const Interval *box, uint64_t nonzero);

#endif
