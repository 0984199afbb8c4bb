#include "cli/orbit_run.h"

#include "cli/progress.h"
#include "cli/simulate_start.h"
#include "pde/outcome.h"

typedef struct {
    const System *system;
    Integrator *run;
    OrbitSeed *seed;
} Reader;

/* Whether an unknown of the run is part of a state of the system. */
static bool belongs(const Reader *reader, int unknown, int state) {
    const Problem *problem = integrator_problem(reader->run);
    const State *own = &reader->system->dynamics->states[state];
    if (own->kind != STATE_TOTAL)
        return own->kind == STATE_VARIABLE && unknown == state;
    Node ends[] = {own->from, own->to};
    model_resolve(reader->system->unbound, NULL, 0, ends, LENGTH(ends));
    const double from = tape_value(reader->system->tape, ends[0]);
    const double to = ends[1] == NODE_NONE ? INFINITY : tape_value(reader->system->tape, ends[1]);
    for (int k = 0; k < problem->band_count; k++)
        if (problem->bands[k].unknown == unknown && problem->bands[k].variable == own->owner)
            return problem->bands[k].from >= (1 - 1e-12) * from &&
                   problem->bands[k].to <= (1 + 1e-12) * to;
    return false;
}

static void read_node(const Reader *reader, const TimeStep *step, double time) {
    const OrbitSeed *seed = reader->seed;
    const Grid *grid = step->grid;
    Arena *scratch = arena_open(reader->system->arena);
    double *node = seed_add_node(reader->system, reader->seed),
           *cells = NEW(scratch, double, grid->cells);
    for (int unknown = 0; unknown < integrator_problem(reader->run)->unknown_count; unknown++) {
        step_profile(step, unknown, step_theta(step, time), cells);
        for (int state = 0; state < reader->system->shape.size; state++) {
            const int places = belongs(reader, unknown, state) ? seed->places : 0;
            for (int g = 0; g < places; g++)
                node[state * places + g] +=
                    places > 1 ? grid_value_at(grid, cells, seed->shares[g] * grid->length)
                               : cells[0];
        }
    }
    arena_close(scratch);
}

/* Each step gives an interval, but for a sliver at the end. A period of 0 gives one profile. */
static bool read_period(const Reader *reader, double period, double horizon) {
    const TimeStep *step = integrator_step(reader->run, horizon);
    if (!step)
        return false;
    const RadauRule *rule = &reader->seed->rule;
    const double start = step->start, end = start + period;
    read_node(reader, step, start);
    for (double from = start; from < end; step = integrator_step(reader->run, horizon)) {
        if (!step)
            return false;
        const double to = step->end + 0.02 * step->width < end ? step->end : end;
        for (int k = 1; k <= rule->degree; k++)
            read_node(reader, step, from + (to - from) * rule->nodes[k]);
        seed_end_interval(reader->system, reader->seed, to - start);
        from = to;
    }
    return true;
}

static bool settle(Context *context, const Request *request, Integrator *run, RunSettings settings,
                   RunOutcome *outcome) {
    OutcomeJudge *judge = outcome_judge_new(context->arena, run, settings);
    Progress progress = progress_start(request, "simulate");
    for (const TimeStep *step; (step = integrator_step(run, settings.until));) {
        outcome_judge_step(judge, step);
        progress_update(&progress, step->end / settings.until);
        if (step->end >= settings.until)
            break;
    }
    progress_erase(&progress);
    return !context->error && outcome_judge_conclude(context, judge, outcome);
}

static bool check_outcome(Context *context, const RunOutcome *outcome, bool steady) {
    const char *found = outcome->kind == OUTCOME_UNSETTLED
                            ? "has not settled; try a later --until, or another --history"
                        : outcome->kind == OUTCOME_PERIODIC
                            ? (steady ? "settles on a cycle, which 'orbits' takes" : NULL)
                        : !outcome->patterned
                            ? "settles on a uniform steady state; try another --history"
                        : steady ? NULL
                                 : "settles on a steady pattern, which 'patterns' takes";
    return !found ||
           context_fail(context, STATUS_UNDECIDED, "there is no %s to start from: the run %s",
                        steady ? "pattern" : "cycle", found);
}

/* Here --equilibrium also names the one that the history uses. */
static const Model *model_with_history(Context *context, const Request *request) {
    Request own = *request;
    own.arguments = COPY(context->arena, Argument, request->arguments, request->argument_count);
    for (int k = 0; k < own.argument_count; k++)
        if (own.arguments[k].option == &OPTION_EQUILIBRIUM &&
            !text_equal(own.arguments[k].value, "all"))
            own.arguments[k].option = &OPTION_START;
    return simulate_start(context, &own);
}

bool orbit_run(const Request *request, const System *system, const OrbitKernels *kernels,
               double until, bool steady, OrbitSeed *seed) {
    Context *context = system->context;
    const RunSettings settings = {.until = until, .tolerance = DEFAULT_TOLERANCE};
    const Model *model = model_with_history(context, request);
    Integrator *run = model ? integrator_new(context, model, settings) : NULL;
    if (!run)
        return false;
    RunOutcome outcome;
    bool found = settle(context, request, run, settings, &outcome) &&
                 check_outcome(context, &outcome, steady);
    if (found) {
        *seed =
            seed_new(system, kernels, request->range_count > 0 ? system_usual_value(system, 0) : 0,
                     !outcome.patterned);
        found = read_period(&(Reader){system, run, seed}, steady ? 0 : outcome.period, 3 * until);
    }
    integrator_close(run);
    return found && !context->error;
}
