/* Running a program over balls, from the model's exact numbers. */
#ifndef MODELS_EVALUATE_BALL_H
#define MODELS_EVALUATE_BALL_H

#include "core/ball.h"
#include "models/program.h"

typedef struct {
    const Program *program;
    arb_ptr registers;
} BallEvaluator;

/* `bits` is the precision of the constants. */
BallEvaluator ball_evaluator_new(Arena *arena, const Program *program, slong bits);

/* True only if every step is defined on the whole of the inputs, and no OP_STEP meets its jump. */
bool ball_evaluator_run(const BallEvaluator *evaluator, arb_srcptr inputs, arb_ptr outputs,
                        slong bits);

/* The value of an expression with no symbols; not finite if it has none. */
void tape_value_ball(const Tape *tape, Node node, arb_ptr value, slong bits);

#endif
