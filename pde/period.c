#include "pde/period.h"

#include "core/bracket.h"

#include <math.h>

enum { MOST_RETURNS_IN_PERIOD = 64, LAGS = 3 };

/* Two returns this close are the same one, in telling a period from its multiples. */
static const double SAME_RETURN = 1e-3;

typedef struct {
    int variable, signal;
    double level;
    double amplitude; /* relative */
    double *units;    /* by variable: one over its size, in proportion to that amplitude */
} Section;

typedef struct {
    double time;
    int step;
    double *state; /* every signal, then the section's own at earlier times; in its units */
} Return;

typedef struct {
    Return *at;
    int count, width;
} Returns;

double drift_to_come(double earlier, double later) {
    return later < earlier ? later / (1 - later / earlier) : INFINITY;
}

/* The middle of the signal that swings most, in the last third of the log. */
static Section choose_section(Arena *arena, const StepLog *steps, const bool *ignored) {
    const double from = step_log_entry(steps, 0, 0)->start;
    const double to = step_log_entry(steps, steps->count - 1, 0)->end;
    Section section = {.units = NEW(arena, double, steps->variable_count)};
    for (int i = 0; i < steps->variable_count; i++) {
        const Stretch stretch = step_log_stretch(steps, i, to - (to - from) / 3, to);
        if (ignored[i] || stretch.peak == 0)
            continue;
        section.units[i] = 1 / stretch.peak;
        if (stretch.swing / stretch.peak > section.amplitude)
            section = (Section){i, stretch.widest, stretch.level, stretch.swing / stretch.peak,
                                section.units};
    }
    for (int i = 0; i < steps->variable_count && section.amplitude > 0; i++)
        section.units[i] /= section.amplitude;
    return section;
}

/* The height of the section's signal above its level, during one step. */
typedef struct {
    Function1 function;
    const StepLog *steps;
    const Section *section;
    int step;
} Height;

static bool read_height(Function1 *function, double theta, Reading *reading) {
    const Height *height = (const Height *)function;
    const Section *section = height->section;
    const double value =
        step_log_signal(height->steps, height->step, section->variable, section->signal, theta);
    *reading = (Reading){value - section->level, 0};
    return true;
}

static void add_return(Arena *arena, Returns *returns, const StepLog *steps, const Section *section,
                       int step, Interval thetas) {
    Height height = {{read_height}, steps, section, step};
    double theta;
    if (!bracket_zero(&height.function, thetas, &theta)) {
        /* Rounding has moved the crossing just beyond one end. */
        Reading first;
        read_height(&height.function, thetas.low, &first);
        theta = first.value >= 0 ? thetas.low : thetas.high;
    }
    const LogEntry *entry = step_log_entry(steps, step, 0);
    double *state = NEW(arena, double, returns->width);
    for (int k = 0; k < returns->width - LAGS; k++) {
        const int variable = k / steps->signal_count;
        state[k] = section->units[variable] *
                   step_log_signal(steps, step, variable, k % steps->signal_count, theta);
    }
    *APPEND(arena, returns->at, returns->count) =
        (Return){entry->start + theta * (entry->end - entry->start), step, state};
}

static Returns find_returns(Arena *arena, const StepLog *steps, const Section *section) {
    Returns returns = {.width = steps->variable_count * steps->signal_count + LAGS};
    const double *nodes = steps->method->nodes;
    bool was_below = false;
    for (int k = 0; k < steps->count; k++) {
        const Signal *signal =
            &step_log_entry(steps, k, section->variable)->signals[section->signal];
        for (int q = 0; q < STAGES; q++) {
            const bool below = signal->base + signal->rise[q] < section->level;
            if (was_below && !below)
                add_return(arena, &returns, steps, section, k,
                           (Interval){q ? nodes[q - 1] : 0, nodes[q]});
            was_below = below;
        }
    }
    return returns;
}

/* With a delay the past is part of the state: a lone variable is at the level at every return,
   whether it spirals or not. The lags are quarters of the time since the return before. */
static void add_lagged_values(const Returns *returns, const StepLog *steps,
                              const Section *section) {
    for (int r = 1; r < returns->count; r++) {
        const Return *at = &returns->at[r];
        for (int k = 1, step = at->step; k <= LAGS; k++) {
            const double time = at->time - (at->time - at[-1].time) * k / (LAGS + 1);
            while (step_log_entry(steps, step, 0)->start > time)
                step--;
            const LogEntry *entry = step_log_entry(steps, step, 0);
            at->state[returns->width - k] =
                section->units[section->variable] *
                step_log_signal(steps, step, section->variable, section->signal,
                                (time - entry->start) / (entry->end - entry->start));
        }
    }
}

/* Between returns a and b: in the state, and in the time that the `turns` before them took. */
static double distance(const Returns *returns, int a, int b, int turns) {
    const Return *at = returns->at;
    double largest =
        fabs((at[b].time - at[b - turns].time) / (at[a].time - at[a - turns].time) - 1);
    for (int k = 0; k < returns->width; k++)
        largest = greater(fabs(at[a].state[k] - at[b].state[k]), largest);
    return largest;
}

static double change(const Returns *returns, int last, int turns, int periods) {
    double largest = 0;
    for (int p = 1; p <= periods; p++)
        largest = greater(distance(returns, last, last - p * turns, turns), largest);
    return largest;
}

/* How far the last return may be from a cycle of so many turns; infinite if it is not settled. */
static double drift(const Returns *returns, int turns, double noise) {
    const int last = returns->count - 1, most = (last - turns) / (2 * turns);
    for (int periods = most; periods >= (most + 3) / 4; periods /= 2) {
        const double later = change(returns, last, turns, periods);
        const double earlier = change(returns, last - periods * turns, turns, periods);
        if (drift_to_come(earlier, later) <= SETTLED_DRIFT)
            return drift_to_come(earlier, later) - later;
        if (periods == most && later <= noise)
            return later;
    }
    return INFINITY;
}

PeriodEstimate period_find(Arena *arena, const StepLog *steps, const bool *ignored,
                           double tolerance) {
    const Section section = choose_section(arena, steps, ignored);
    if (section.amplitude == 0)
        return (PeriodEstimate){0};
    const Returns returns = find_returns(arena, steps, &section);
    add_lagged_values(&returns, steps, &section);
    const int last = returns.count - 1;
    const double noise = fmin(fmax(3 * tolerance, 1e-11) / section.amplitude, SAME_RETURN);
    for (int turns = 1; turns <= MOST_RETURNS_IN_PERIOD && 3 * turns <= last; turns++) {
        double left = drift(&returns, turns, noise);
        if (isinf(left))
            continue;
        /* An approach that alternates from side to side looks settled at twice the period first. */
        int least = 1;
        while (least < turns &&
               (turns % least || distance(&returns, last, last - least, least) > SAME_RETURN))
            least++;
        if (least < turns)
            left = greater(distance(&returns, last, last - least, least), left);
        return (PeriodEstimate){
            (returns.at[last].time - returns.at[last - turns].time) * least / turns, left};
    }
    return (PeriodEstimate){0};
}
