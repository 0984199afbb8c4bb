/* Running a program over intervals: forward for enclosures, backward to narrow the inputs. */
#ifndef MODELS_EVALUATE_INTERVAL_H
#define MODELS_EVALUATE_INTERVAL_H

#include "core/interval.h"
#include "models/program.h"

typedef struct {
    const Program *program;
    Interval *registers;
} IntervalEvaluator;

typedef enum {
    DEFINED_NOWHERE,
    DEFINED_IN_PART, /* the outputs cover that part */
    DEFINED_THROUGHOUT,
} Definedness;

IntervalEvaluator interval_evaluator_new(Arena *arena, const Program *program);
Definedness interval_evaluator_run(const IntervalEvaluator *evaluator, const Interval *inputs,
                                   Interval *outputs);

/* Shrinks the box around the points at which all outputs are 0. False if there is none. */
bool interval_evaluator_narrow(const IntervalEvaluator *evaluator, Interval *box);

/* One step's function; `index` is the exponent of OP_INTEGER_POWER. */
Interval op_enclose(Op op, int index, Interval a, Interval b);

/* What rounding, of the inputs too, may have done to each output of the evaluator's last run; 0
   where that has no bound. It is the radius of an enclosure, at a fraction of the cost. */
void evaluator_errors(const Evaluator *evaluator, double *errors);

#endif
