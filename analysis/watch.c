#include "analysis/watch.h"

Watch watch_new(const System *system) {
    const Tape *tape = system->tape;
    const int n = system->variable_count,
              length = system->entries ? pencil_length(system->shape) : 0;
    Arena *scratch = arena_open(system->arena);
    Node *roots = NEW(scratch, Node, n + length);
    for (int k = 0; k < n + length; k++)
        roots[k] = k < n ? system->dynamics->balances[k] : system->entries[k - n];
    const NodeList parts = tape_reachable(scratch, tape, roots, n + length, STOP_AT_SYMBOLS);
    bool *has_state = NEW(scratch, bool, tape->count + 1) + 1;
    NodeList watched = {0};
    for (int k = 0; k < parts.count; k++) {
        const Node node = parts.nodes[k];
        const Instruction x = tape->nodes[node];
        has_state[node] = x.op == OP_STATE || has_state[x.a] || has_state[x.b];
        if (!has_state[node] && x.op >= OP_DIVIDE)
            *APPEND(scratch, watched.nodes, watched.count) = node;
    }
    const Program *program = program_compile(system->arena, tape, system->inputs + n,
                                             system->input_count - n, watched.nodes, watched.count);
    arena_close(scratch);
    Program *silent = COPY(system->arena, Program, program, 1);
    silent->output_count = 0;
    return (Watch){evaluator_new(system->arena, silent), evaluator_new(system->arena, silent),
                   interval_evaluator_new(system->arena, silent)};
}

bool watch_allows(const Watch *watch, const double *from, const double *to) {
    const Program *program = watch->between.program;
    Interval box[2];
    for (int k = 0; k < program->input_count; k++)
        box[k] = interval_hull(interval_point(from[k]), interval_point(to[k]));
    evaluator_run(&watch->from, from, NULL);
    evaluator_run(&watch->to, to, NULL);
    if (interval_evaluator_run(&watch->between, box, NULL) == DEFINED_NOWHERE)
        return true;
    for (int i = program->first_varying; i < program->step_count; i++) {
        const Instruction *step = &program->steps[i];
        const Interval *enclosure = watch->between.registers;
        const double seen = greater(fabs(watch->from.registers[i]), fabs(watch->to.registers[i]));
        const bool waves = step->op == OP_SIN || step->op == OP_COS;
        if (waves ? interval_width(enclosure[step->a]) > 1
                  : step->op >= OP_DIVIDE && interval_magnitude(enclosure[i]) > 2 * seen + 1e-30)
            return false;
    }
    return true;
}
