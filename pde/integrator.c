#include "pde/integrator.h"

#include "core/lagrange.h"
#include "pde/breakdown.h"
#include "pde/grid_choice.h"
#include "pde/history.h"
#include "pde/kinks.h"

#include <float.h>
#include <math.h>

enum {
    FEWEST_STEPS = 64,       /* in a run: a long quiet stretch is still looked at */
    STALL_TRIALS = 100000,   /* so many rejections must cover STALL_SHARE of the run */
    MOST_KERNEL_CELLS = 2048 /* of a fixed grid, where its matrix is full */
};
static const double STALL_SHARE = 1e-6, NARROWEST_BAND = 1e-8, UNDERFLOW = 1e-300;

/* The errors of steps add up, so each gets only this share of the tolerance. */
static const double STEP_SHARE = 0.002;

struct Integrator {
    Context *context;
    Arena *arena;
    const Problem *problem;
    RunSettings settings;
    Accuracy accuracy;
    Past *past;
    GridChoice *choice;
    Cohorts *cohorts;
    Stages *stages;
    const double *next_kink;
    const TimeStep *last;
    double *lows; /* each variable's lower bound, until it has been crossed */
    Underflow *underflows;
    double proposed_width, widest, last_error;
    double checkpoint; /* the time when trials were last counted */
    RunWork work;
};

static bool check_cells(Context *context, const Model *model, RunSettings settings) {
    return model->kernel_count == 0 || settings.cells <= MOST_KERNEL_CELLS ||
           context_fail(context, STATUS_BAD_INPUT, "a model with kernels takes at most %d cells",
                        MOST_KERNEL_CELLS);
}

static bool check_history(const Integrator *run) {
    const int cells = run->past->history_grid->cells;
    for (int k = 0; k < run->problem->unknown_count * cells; k++) {
        if (isfinite(run->past->at_zero[k]))
            continue;
        const Variable *variable = &run->problem->model->variables[run->problem->owners[k / cells]];
        return context_fail_at(run->context, variable->place,
                               variable->class_count
                                   ? "the history of '%s' has no finite total over all ages; it is "
                                     "a density, such as 0.5*exp(-age)"
                                   : "the history of '%s' is not a finite number at t = 0",
                               variable->name);
    }
    return true;
}

static bool limit_to_bands(Integrator *run) {
    for (int k = 0; k < run->problem->band_count; k++) {
        const Band *band = &run->problem->bands[k];
        run->widest = fmin(run->widest, band->to - band->from);
        if (run->widest < NARROWEST_BAND * run->settings.until)
            return context_fail(run->context, STATUS_UNDECIDED,
                                "the ages %.9g to %.9g of '%s' are too narrow a class for so long "
                                "a run: no step may be longer than a class is wide",
                                band->from, band->to, problem_name(run->problem, band->variable));
    }
    return true;
}

static bool start_cohorts(Integrator *run) {
    if (run->problem->band_count == 0)
        return true;
    if (isnan(run->settings.oldest_wanted))
        run->settings.oldest_wanted = past_lifespan(run->past);
    run->cohorts =
        cohorts_new(run->context, run->past, run->accuracy.tolerance, run->settings.oldest_wanted);
    return run->cohorts != NULL;
}

Integrator *integrator_new(Context *context, const Model *model, RunSettings settings) {
    if (!check_cells(context, model, settings))
        return NULL;
    Arena *arena = arena_open(context->arena);
    const bool uniform = !history_varies_in_x(model) || settings.cells == 1;
    const Problem *problem = problem_new(arena, model, uniform);
    const double tolerance =
        fmax(settings.tolerance * STEP_SHARE, problem->band_count ? 1e-13 : 1e-14);
    Integrator *run = NEW(arena, Integrator, 1);
    *run = (Integrator){
        .context = context,
        .arena = arena,
        .problem = problem,
        .settings = settings,
        /* Even at rest, the quadrature over ages has an error that moves with the step. */
        .accuracy = {tolerance, problem->band_count ? fmax(1e-13, 0.03 * tolerance)
                                : uniform           ? 1e-14
                                                    : 1e-13},
        .past = past_new(arena, problem, collocation_new(arena)),
        .next_kink = kinks_list(arena, problem),
        .lows = NEW(arena, double, model->variable_count),
        .underflows = NEW(arena, Underflow, model->variable_count),
        .proposed_width = settings.until * 1e-4,
        .widest = settings.until / FEWEST_STEPS,
        .last_error = 1};
    const GridRequest request = {uniform ? 1 : settings.cells, settings.tolerance, settings.until,
                                 settings.unchecked_grid};
    run->choice = grid_choice_new(context, run->past, request);
    if (!check_history(run) || !limit_to_bands(run) || !start_cohorts(run)) {
        integrator_close(run);
        return NULL;
    }
    for (int i = 0; i < model->variable_count; i++) {
        const Node low = model->variables[i].low;
        run->lows[i] = low == NODE_NONE ? -INFINITY : tape_value(model->tape, low);
    }
    return run;
}

void integrator_close(Integrator *run) {
    if (!run->context->error)
        grid_choice_report(run->choice, run->work.most_cells);
    arena_close(run->arena);
}

static double now(const Integrator *run) {
    return run->last ? run->last->end : 0;
}

static void set_base(const Integrator *run, TimeStep *step) {
    const int cells = step->grid->cells;
    for (int i = 0; i < run->problem->unknown_count; i++) {
        double *base = step->base + i * cells;
        if (problem_is_total(run->problem, i)) {
            cohorts_total(run->cohorts, i, base);
        } else if (!run->last) {
            past_history(run->past, i, 0, step->grid, base);
        } else {
            step_final_profile(run->last, i, run->last->grid->blocks);
            grid_resample(run->last->grid, run->last->grid->blocks, step->grid, base);
        }
        for (int c = 0; c < cells; c++)
            base[c] = fabs(base[c]) < UNDERFLOW ? 0 : base[c];
        step->steep[i] = grid_contrast(step->grid, base).steep;
        step->any_steep = step->any_steep || step->steep[i];
    }
}

/* Continuing the whole polynomial would magnify its error a millionfold, so the guess is a quartic
   through the last five stages. */
static void guess_rise(const Integrator *run, TimeStep *step) {
    const TimeStep *last = run->last;
    const double *nodes = step->method->nodes;
    enum { USED = 5, FIRST = STAGES - USED };
    double leading[USED], weights[USED];
    lagrange_leading(nodes + FIRST, USED, leading);
    StageMap map = {0};
    for (int i = 0; i < STAGES; i++) {
        lagrange_values(nodes + FIRST, leading, USED, 1 + nodes[i] * step->width / last->width,
                        weights);
        for (int q = FIRST; q < STAGES; q++)
            map.at[q][i] = weights[q - FIRST] - (q == LAST_STAGE);
    }
    stage_map_apply(&map, last->rise, NULL, step->rise,
                    run->problem->unknown_count * step->grid->cells);
}

/* Lands on the next kink or the limit, without leaving a sliver before it. */
static void place_step(Integrator *run, TimeStep *step, double limit) {
    const double start = now(run);
    while (*run->next_kink <= start * (1 + 1e-14))
        run->next_kink++;
    const double stop = *run->next_kink < limit * (1 - 1e-14) ? *run->next_kink : limit;
    const double width = run->settings.fixed_step > 0 ? run->settings.fixed_step
                                                      : lesser(run->proposed_width, run->widest);
    const double room = stop - start;
    step->start = start;
    step->end = room <= width * (1 + 1e-13)                         ? stop
                : room < 2 * width && run->settings.fixed_step == 0 ? start + room / 2
                                                                    : start + width;
    step->width = step->end - start;
}

static void move_to_grid(Integrator *run, const Grid *grid) {
    if (run->stages)
        arena_close(run->stages->arena);
    if (run->cohorts)
        cohorts_set_grid(run->cohorts, grid);
    run->stages = stages_new(run->arena, run->past, run->cohorts, grid, run->accuracy);
    run->work.most_cells = grid->cells > run->work.most_cells ? grid->cells : run->work.most_cells;
}

/* The next step to try, ready to be solved. NULL after recording an error. */
static TimeStep *prepare_step(Integrator *run, double limit, bool guess) {
    const Grid *grid = grid_choice_current(run->choice);
    if (!run->stages || run->stages->grid != grid)
        move_to_grid(run, grid);
    TimeStep *step = step_new(run->arena, run->past->method, grid, run->problem->unknown_count);
    place_step(run, step, limit);
    set_base(run, step);
    if (guess && run->last && run->last->grid == grid && step->width < 5 * run->last->width)
        guess_rise(run, step);
    run->stages->kernels = grid_choice_kernels(run->choice, step);
    return run->stages->kernels ? step : NULL;
}

static bool has_collapsed(Integrator *run, const TimeStep *step) {
    if (run->settings.fixed_step > 0 ||
        run->proposed_width < greater(8 * DBL_EPSILON * step->start, 1e-40 * run->settings.until))
        return true;
    if (run->work.rejected_steps % STALL_TRIALS != 0)
        return false;
    const double progress = step->start - run->checkpoint;
    run->checkpoint = step->start;
    return progress < STALL_SHARE * run->settings.until;
}

/* The error goes as width^8. Its trend from the last step is carried on, as Gustafsson proposed. */
static void propose_width(Integrator *run, const TimeStep *step, Trial trial, bool retried) {
    const double error = greater(trial.error, 1e-8);
    double factor = 0.8 / sqrt(sqrt(sqrt(error)));
    if (run->last && trial.error > 0.01)
        factor *= lesser(1, step->width / run->last->width *
                                sqrt(sqrt(sqrt(greater(run->last_error, 0.01) / error))));
    factor = lesser(greater(factor, 0.3), retried || trial.iterations > 11 ? 1 : 4);
    const bool cut_short = step->width < 0.99 * run->proposed_width && factor >= 1;
    run->proposed_width = greater(step->width * factor, cut_short ? run->proposed_width : 0);
    run->last_error = error;
}

/* The pace is judged only once a transient has had many steps to pass. */
static bool check_pace(const Integrator *run) {
    enum { PACE_STEPS = 200000, MOST_STEPS = 1000000000 };
    const double steps = (double)run->work.steps;
    return steps < PACE_STEPS || steps * run->settings.until <= MOST_STEPS * now(run) ||
           context_fail(run->context, STATUS_UNDECIDED,
                        "%.0f steps reach only t = %.3g, so the run to t = %g would take more than "
                        "the limit of %d; try an earlier --until",
                        steps, now(run), run->settings.until, MOST_STEPS);
}

const TimeStep *integrator_step(Integrator *run, double limit) {
    if (run->cohorts && run->last)
        cohorts_commit(run->cohorts);
    bool retried = false, guess = true;
    for (TimeStep *step; check_pace(run) && (step = prepare_step(run, limit, guess));) {
        const bool lenient =
            step->width <= 1e-11 * greater(step->start, 1e-3 * run->settings.until);
        const Trial trial = stages_solve(run->stages, step, lenient);
        run->work.iterations += trial.iterations;
        if (trial.kind == TRIAL_SOLVED && (trial.error <= 1 || run->settings.fixed_step > 0)) {
            if (grid_choice_review(run->choice, run->stages, step)) {
                propose_width(run, step, trial, retried);
                breakdown_watch_underflow(run->context, run->stages, step, run->underflows);
                past_add(run->past, step);
                run->work.steps++;
                return run->last = step;
            }
        } else {
            retried = true;
            guess = guess && trial.kind == TRIAL_SOLVED;
            run->work.rejected_steps++;
            run->proposed_width =
                step->width *
                (trial.kind == TRIAL_SOLVED ? fmax(0.8 * pow(trial.error, -1.0 / 7), 0.1) : 0.4);
            if (has_collapsed(run, step)) {
                breakdown_report(run->context, run->stages, step, trial);
                return NULL;
            }
        }
        arena_close(step->arena);
    }
    return NULL;
}

bool integrator_magnify(Integrator *run, const double *centre, double factor) {
    if (run->cohorts || now(run) < run->problem->longest_delay)
        return false;
    past_magnify(run->past, centre, factor);
    return true;
}

double integrator_past_mean(const Integrator *run, int variable, double time) {
    const Grid *grid = run->last->grid;
    double *blocks = run->stages->correction, sum = 0;
    past_recall(run->past, variable, (double[STAGES]){time}, 1, grid, blocks);
    for (int c = 0; c < grid->cells; c++)
        sum += blocks[c * STAGES];
    return sum / grid->cells;
}

double integrator_density(const Integrator *run, int variable, double time, double age) {
    return cohorts_density(run->cohorts, variable, time, age);
}

double integrator_confine(Integrator *run, int variable, double time, double value, double peak) {
    const double low = run->lows[variable];
    if (!(value < low))
        return value;
    if (low - value <= 10 * run->settings.tolerance * peak)
        return low;
    run->lows[variable] = -INFINITY;
    context_note(run->context, "by t = %.4g '%s' is below %g, the lower end of its 'bounds'", time,
                 problem_name(run->problem, variable), low);
    return value;
}

double integrator_oldest_age(const Integrator *run) {
    return run->settings.oldest_wanted;
}

const Problem *integrator_problem(const Integrator *run) {
    return run->problem;
}

RunWork integrator_work(const Integrator *run) {
    return run->work;
}

double integrator_noise(const Integrator *run) {
    return 100 * run->accuracy.finest;
}
