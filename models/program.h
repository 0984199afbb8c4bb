/* A program: the part of a tape that some outputs need, ready to run over any kind of number.
   Step i leaves its result in register i. First come the inputs, then the constants, then the
   steps that depend on an input. A program never changes, so threads may share it. */
#ifndef MODELS_PROGRAM_H
#define MODELS_PROGRAM_H

#include "core/mp.h"
#include "models/tape.h"

typedef struct {
    Instruction *steps; /* a and b are registers; a unary step has b = a */
    int input_count, first_varying, step_count;
    int *outputs; /* registers */
    int output_count;
    double *constants; /* by register, correctly rounded */
} Program;

/* `inputs` are distinct symbols. A symbol of the outputs that is not among them has value NaN. */
Program *program_compile(Arena *arena, const Tape *tape, const Node *inputs, int input_count,
                         const Node *outputs, int output_count);

/* Whether the constant in this register is known to be free of rounding. */
bool program_constant_is_exact(const Program *program, int i);

/* The value of an expression with no symbols. */
double tape_value(const Tape *tape, Node node);
void tape_value_mp(const Tape *tape, Node node, mpfr_ptr value);

/* Running over doubles. */
typedef struct {
    const Program *program;
    double *registers; /* the values, then room for their errors */
} Evaluator;

Evaluator evaluator_new(Arena *arena, const Program *program);

/* False if an output is not finite. With NULL for the outputs, it only fills the registers. */
bool evaluator_run(const Evaluator *evaluator, const double *inputs, double *outputs);

/* One step's function; `index` is the exponent of OP_INTEGER_POWER. */
double op_apply(Op op, int index, double a, double b);

/* Running over MPFR numbers. */
typedef struct {
    const Program *program;
    mpfr_ptr registers;
    bool *changed; /* by register; a step whose operands stayed as they were is not run again */
} MpEvaluator;

MpEvaluator mp_evaluator_new(Arena *arena, const Program *program, mpfr_prec_t bits);
bool mp_evaluator_run(const MpEvaluator *evaluator, mpfr_srcptr inputs, mpfr_ptr outputs);

#endif
