#include "models/program.h"

#include "models/subtape.h"

#include <math.h>

enum { CONSTANT_BITS = 192, UNPLACED = -1 };

/* `registers` holds one for each of the parts. */
static void place(Program *program, const Tape *tape, const Subtape *parts, Node node,
                  int *registers) {
    Instruction step = tape->nodes[node];
    if (step.op > OP_PI) {
        step.a = registers[subtape_place(parts, step.a)];
        step.b = step.b == NODE_NONE ? step.a : registers[subtape_place(parts, step.b)];
    }
    registers[subtape_place(parts, node)] = program->step_count;
    program->steps[program->step_count++] = step;
}

static void round_constants(Arena *arena, Arena *scratch, Program *program) {
    Program constants = *program;
    constants.step_count = program->first_varying;
    const MpEvaluator precise = mp_evaluator_new(scratch, &constants, CONSTANT_BITS);
    program->constants = NEW(arena, double, program->step_count);
    for (int i = program->input_count; i < program->first_varying; i++)
        program->constants[i] = mp_double(precise.registers + i);
}

Program *program_compile(Arena *arena, const Tape *tape, const Node *inputs, int input_count,
                         const Node *outputs, int output_count) {
    Arena *scratch = arena_open(arena);
    const Subtape parts = subtape_new(scratch, tape, outputs, output_count, STOP_AT_SYMBOLS);
    int *registers = subtape_map(scratch, &parts, UNPLACED);
    bool *varies = NEW(scratch, bool, parts.count + 1) + 1;
    Program *program = NEW(arena, Program, 1);
    program->steps = NEW(arena, Instruction, input_count + parts.count);
    program->input_count = input_count;
    for (int k = 0; k < input_count; k++) {
        place(program, tape, &parts, inputs[k], registers);
        varies[subtape_place(&parts, inputs[k])] = true;
    }
    varies[-1] = false;
    for (int i = 0; i < parts.count; i++) {
        const Instruction *x = &tape->nodes[parts.nodes[i]];
        if (x->op > OP_PI)
            varies[i] = varies[subtape_place(&parts, x->a)] || varies[subtape_place(&parts, x->b)];
        if (!varies[i])
            place(program, tape, &parts, parts.nodes[i], registers);
    }
    program->first_varying = program->step_count;
    for (int i = 0; i < parts.count; i++)
        if (registers[i] == UNPLACED)
            place(program, tape, &parts, parts.nodes[i], registers);
    program->outputs = NEW(arena, int, output_count);
    program->output_count = output_count;
    for (int i = 0; i < output_count; i++)
        program->outputs[i] = registers[subtape_place(&parts, outputs[i])];
    round_constants(arena, scratch, program);
    arena_close(scratch);
    return program;
}

bool program_constant_is_exact(const Program *program, int i) {
    return program->steps[i].op == OP_NUMBER &&
           program->constants[i] == rint(program->constants[i]);
}

double tape_value(const Tape *tape, Node node) {
    Arena *scratch = arena_open(tape->arena);
    const Program *program = program_compile(scratch, tape, NULL, 0, &node, 1);
    const double value = program->constants[program->outputs[0]];
    arena_close(scratch);
    return value;
}

void tape_value_mp(const Tape *tape, Node node, mpfr_ptr value) {
    Arena *scratch = arena_open(tape->arena);
    const Program *program = program_compile(scratch, tape, NULL, 0, &node, 1);
    const MpEvaluator evaluator = mp_evaluator_new(scratch, program, mpfr_get_prec(value));
    mp_evaluator_run(&evaluator, NULL, value);
    arena_close(scratch);
}
