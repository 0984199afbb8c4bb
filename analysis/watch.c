#include "analysis/watch.h"

Watch watch_new(const System *system) {
    const Tape *tape = system->tape;
    const int n = system->variable_count, length = pencil_length(system->shape);
    Arena *scratch = arena_open(system->arena);
    Node *roots = NEW(scratch, Node, n + length);
    for (int k = 0; k < n + length; k++)
        roots[k] = k < n ? system->dynamics->balances[k] : system->entries[k - n];
    const Subtape parts = subtape_new(scratch, tape, roots, n + length, STOP_AT_SYMBOLS);
    const bool *holds_state = subtape_holds_state(scratch, &parts, tape);
    NodeList watched = {0};
    for (int k = 0; k < parts.count; k++)
        if (!holds_state[k] && tape->nodes[parts.nodes[k]].op >= OP_DIVIDE)
            *APPEND(scratch, watched.nodes, watched.count) = parts.nodes[k];
    const Program *program = program_compile(system->arena, tape, system->inputs + n,
                                             system->input_count - n, watched.nodes, watched.count);
    arena_close(scratch);
    Program *silent = COPY(system->arena, Program, program, 1);
    silent->output_count = 0;
    return (Watch){evaluator_new(system->arena, silent), evaluator_new(system->arena, silent),
                   interval_evaluator_new(system->arena, silent),
                   interval_evaluator_new(system->arena, silent)};
}

static bool enclose(const IntervalEvaluator *evaluator, const double *from, const double *to) {
    Interval box[2];
    for (int k = 0; k < evaluator->program->input_count; k++)
        box[k] = interval_hull(interval_point(from[k]), interval_point(to[k]));
    return interval_evaluator_run(evaluator, box, NULL) != DEFINED_NOWHERE;
}

/* A peak stays as high in one half of the step; the excess of interval arithmetic shrinks. */
static bool persists(const Watch *watch, const double *from, const double *to, int step) {
    double middle[2], highest = 0;
    for (int k = 0; k < watch->half.program->input_count; k++)
        middle[k] = 0.5 * (from[k] + to[k]);
    for (int which = 0; which < 2; which++)
        if (enclose(&watch->half, middle, which ? to : from))
            highest = greater(highest, interval_magnitude(watch->half.registers[step]));
    return highest >= 0.8 * interval_magnitude(watch->between.registers[step]);
}

bool watch_allows(const Watch *watch, const double *from, const double *to) {
    const Program *program = watch->between.program;
    const Interval *enclosure = watch->between.registers;
    evaluator_run(&watch->from, from, NULL);
    evaluator_run(&watch->to, to, NULL);
    if (!enclose(&watch->between, from, to))
        return true;
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        const double seen = greater(fabs(watch->from.registers[i]), fabs(watch->to.registers[i]));
        if ((step->op == OP_SIN || step->op == OP_COS) && interval_width(enclosure[step->a]) > 1)
            return false;
        if (step->op >= OP_DIVIDE && step->op != OP_STEP &&
            interval_magnitude(enclosure[i]) > 2 * seen + 1e-12 && persists(watch, from, to, i))
            return false;
    }
    return true;
}
