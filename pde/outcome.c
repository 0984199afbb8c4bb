#include "pde/outcome.h"

#include "pde/period.h"

#include <math.h>

enum { CHECK_POINTS = 129 };
static const double PATTERN_CONTRAST = 1e-3; /* between cells, relative to the peak */
static const double VANISHED = 1e-6;         /* of the highest value ever */

struct OutcomeJudge {
    Arena *arena;
    Integrator *run;
    RunSettings settings;
    int variable_count;
    StepLog steps;
    const TimeStep *last;
    double *highest;    /* by variable, in magnitude */
    Extremes *late;     /* over the last quarter */
    bool *vanishing;    /* on the way to 0, and so not to be judged against its own size */
    const char *reason; /* why the run is unsettled, if more can be said than that */
};

static Extremes *ranges_new(Arena *arena, int count) {
    Extremes *ranges = NEW(arena, Extremes, count);
    for (int i = 0; i < count; i++)
        ranges[i] = extremes_none();
    return ranges;
}

OutcomeJudge *outcome_judge_new(Arena *arena, Integrator *run, RunSettings settings) {
    const int count = integrator_problem(run)->model->variable_count;
    OutcomeJudge *judge = NEW(arena, OutcomeJudge, 1);
    *judge = (OutcomeJudge){.arena = arena,
                            .run = run,
                            .settings = settings,
                            .variable_count = count,
                            .steps = step_log_new(arena, count),
                            .highest = NEW(arena, double, count),
                            .late = ranges_new(arena, count),
                            .vanishing = NEW(arena, bool, count)};
    return judge;
}

void outcome_judge_step(OutcomeJudge *judge, const TimeStep *step) {
    const int cells = step->grid->cells;
    judge->last = step;
    for (int i = 0; i < judge->variable_count; i++) {
        for (int c = 0; c < cells; c++)
            judge->highest[i] = greater(fabs(step->base[i * cells + c]), judge->highest[i]);
        if (step->end > 0.75 * judge->settings.until)
            extremes_include_step(&judge->late[i], step, i, EXTREMES_ROUGH);
    }
    if (step->end > 0.5 * judge->settings.until)
        step_log_add(&judge->steps, step);
}

static double logged_time(const OutcomeJudge *judge) {
    return judge->settings.until - step_log_entry(&judge->steps, 0, 0)->start;
}

/* The stretch of this length that ends `back` such lengths before the end. */
static Stretch stretch_before_end(const OutcomeJudge *judge, int variable, double length,
                                  int back) {
    const double to = judge->settings.until - back * length;
    return step_log_stretch(&judge->steps, variable, to - length, to);
}

/* A population that is tiny and growing has not vanished: it is about to come back. */
static void inspect_variable(OutcomeJudge *judge, int i) {
    const double third = logged_time(judge) / 3;
    const Stretch early = stretch_before_end(judge, i, third, 2);
    const Stretch middle = stretch_before_end(judge, i, third, 1);
    const Stretch late = stretch_before_end(judge, i, third, 0);
    const bool falling = late.peak <= middle.peak && middle.peak <= early.peak;
    const LogEntry *last = step_log_entry(&judge->steps, judge->steps.count - 1, i);
    const LogEntry *before = step_log_entry(&judge->steps, judge->steps.count - 2, i);
    const bool turned = last->peak > before->peak && late.peak < 1.001 * last->peak;
    const bool rounding = early.peak <= 1e-14 * judge->highest[i] && late.peak <= 4 * early.peak &&
                          late.motion >= 0.5 * late.peak;
    judge->vanishing[i] =
        late.peak <= VANISHED * judge->highest[i] && ((falling && !turned) || rounding);
    const double contrast = late.spread / late.peak;
    if (!judge->vanishing[i] && contrast < PATTERN_CONTRAST && contrast > 1e-11 &&
        late.spread > 1.3 * early.spread && late.spread > middle.spread)
        judge->reason = "a faint spatial pattern is still growing";
}

/* A state must hold still for as long as the model remembers. */
static double memory_length(const Problem *problem) {
    return problem->longest_delay + problem->last_age_limit;
}

/* How far the end may be from a steady state; infinite if it is not settled on one. */
static double steady_drift(const OutcomeJudge *judge) {
    const double length =
        fmax(logged_time(judge) / 4, memory_length(integrator_problem(judge->run)));
    if (2 * length > logged_time(judge))
        return INFINITY;
    double worst = 0;
    for (int i = 0; i < judge->variable_count; i++) {
        const Stretch earlier = stretch_before_end(judge, i, length, 1);
        const Stretch later = stretch_before_end(judge, i, length, 0);
        if (judge->vanishing[i] ||
            fmax(later.swing, later.motion) <= integrator_noise(judge->run) * later.peak)
            continue;
        const double left = drift_to_come(earlier.swing, later.swing);
        if (fmax(left, later.motion) > SETTLED_DRIFT * later.peak)
            return INFINITY;
        worst = fmax(worst, (left - later.swing) / later.peak);
    }
    return worst;
}

static bool is_patterned(const OutcomeJudge *judge, double length) {
    for (int i = 0; i < judge->variable_count; i++) {
        const Stretch stretch = stretch_before_end(judge, i, length, 0);
        if (!judge->vanishing[i] && stretch.spread > PATTERN_CONTRAST * stretch.peak)
            return true;
    }
    return false;
}

static double *final_field(const OutcomeJudge *judge, const TimeStep *step) {
    double *field = NEW(judge->arena, double, judge->variable_count *CHECK_POINTS);
    for (int i = 0; i < judge->variable_count; i++) {
        step_final_profile(step, i, step->grid->blocks);
        grid_tabulate(step->grid, step->grid->blocks, field + i * CHECK_POINTS, CHECK_POINTS);
    }
    return field;
}

/* Makes the outcome periodic if the whole field comes back. */
static bool follow_cycle(const OutcomeJudge *judge, PeriodEstimate cycle, RunOutcome *outcome) {
    const double end = judge->settings.until + cycle.period;
    const double *before = final_field(judge, judge->last);
    Extremes *ranges = ranges_new(judge->arena, judge->variable_count);
    const TimeStep *step;
    do {
        step = integrator_step(judge->run, end);
        if (!step)
            return false;
        for (int i = 0; i < judge->variable_count; i++)
            extremes_include_step(&ranges[i], step, i, EXTREMES_EXACT);
    } while (step->end < end);
    const double *after = final_field(judge, step);
    for (int k = 0; k < judge->variable_count * CHECK_POINTS; k++) {
        const Extremes range = ranges[k / CHECK_POINTS];
        const double allowed = 0.02 * (range.high - range.low) + SETTLED_DRIFT * fabs(range.high);
        if (!judge->vanishing[k / CHECK_POINTS] && fabs(after[k] - before[k]) > allowed)
            return true;
    }
    *outcome = (RunOutcome){OUTCOME_PERIODIC, is_patterned(judge, cycle.period), cycle.period,
                            ranges, fmax(cycle.drift, outcome->error)};
    return true;
}

static bool decide(OutcomeJudge *judge, RunOutcome *outcome) {
    for (int i = 0; i < judge->variable_count; i++)
        inspect_variable(judge, i);
    *outcome = (RunOutcome){OUTCOME_UNSETTLED, is_patterned(judge, logged_time(judge) / 4), NAN,
                            judge->late, judge->settings.tolerance};
    if (judge->reason)
        return true;
    const double drift = steady_drift(judge);
    if (isinf(drift)) {
        const PeriodEstimate cycle =
            period_find(judge->arena, &judge->steps, judge->vanishing, judge->settings.tolerance);
        return cycle.period == 0 || follow_cycle(judge, cycle, outcome);
    }
    outcome->kind = OUTCOME_STEADY;
    outcome->error = fmax(drift, outcome->error);
    outcome->ranges = ranges_new(judge->arena, judge->variable_count);
    for (int i = 0; i < judge->variable_count; i++)
        extremes_include_end(&outcome->ranges[i], judge->last, i);
    return true;
}

bool outcome_judge_conclude(Context *context, OutcomeJudge *judge, RunOutcome *outcome) {
    if (!decide(judge, outcome))
        return false;
    if (outcome->kind == OUTCOME_UNSETTLED)
        context_note(context, "not settled by t = %g (%s); the ranges are of the last quarter",
                     judge->settings.until,
                     judge->reason ? judge->reason
                                   : "an unfinished transient, several frequencies, or chaos");
    for (int i = 0; i < judge->variable_count; i++) {
        Extremes *range = &outcome->ranges[i];
        range->low = integrator_confine(judge->run, i, judge->settings.until, range->low,
                                        judge->vanishing[i]  ? judge->highest[i]
                                        : outcome->patterned ? range->high
                                                             : 0);
        range->high = fmax(range->high, range->low);
    }
    return true;
}
