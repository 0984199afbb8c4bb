#include "pde/step_log.h"

#include <math.h>

enum { ENTRIES = 16384, FEWEST_STEPS = 2048 };
static const double PLACES[MOST_SIGNALS - 1] = {0, 0.381966, 1};

StepLog step_log_new(Arena *arena, int variable_count) {
    const int share = ENTRIES / variable_count,
              capacity = share > FEWEST_STEPS ? share : FEWEST_STEPS;
    return (StepLog){.variable_count = variable_count,
                     .entries = NEW(arena, LogEntry, capacity * variable_count),
                     .capacity = capacity};
}

static void add_cell(Signal *signal, double weight, const TimeStep *step, int index) {
    signal->base += weight * step->base[index];
    for (int q = 0; q < STAGES; q++)
        signal->rise[q] += weight * step->rise[index * STAGES + q];
}

static void fill_entry(const StepLog *steps, const TimeStep *step, int variable, LogEntry *entry) {
    const int cells = step->grid->cells, first = variable * cells;
    *entry = (LogEntry){.start = step->start, .end = step->end};
    for (int q = 1; q < STAGES; q += 2) {
        Extremes range = extremes_none();
        for (int k = first; k < first + cells; k++) {
            const double rise = step->rise[k * STAGES + q], value = step->base[k] + rise;
            range = (Extremes){lesser(value, range.low), greater(value, range.high)};
            entry->motion = greater(fabs(rise), entry->motion);
        }
        entry->peak = greater(greater(range.high, -range.low), entry->peak);
        entry->spread = greater(range.high - range.low, entry->spread);
    }
    for (int c = 0; c < cells; c++)
        add_cell(&entry->signals[0], 1.0 / cells, step, first + c);
    for (int s = 1; s < steps->signal_count; s++) {
        const Probe *probe = &steps->probes[s - 1];
        for (int k = 0; k < STENCIL; k++)
            add_cell(&entry->signals[s], probe->weights[k], step, first + probe->cells[k]);
    }
}

void step_log_add(StepLog *steps, const TimeStep *step) {
    if (steps->grid != step->grid) {
        steps->grid = step->grid;
        steps->method = step->method;
        steps->signal_count = step->grid->cells > 1 ? MOST_SIGNALS : 1;
        for (int s = 1; s < steps->signal_count; s++)
            steps->probes[s - 1] = grid_probe(step->grid, PLACES[s - 1] * step->grid->length);
    }
    LogEntry *entries =
        steps->entries + (steps->first + steps->count) % steps->capacity * steps->variable_count;
    for (int i = 0; i < steps->variable_count; i++)
        fill_entry(steps, step, i, &entries[i]);
    if (steps->count < steps->capacity)
        steps->count++;
    else
        steps->first = (steps->first + 1) % steps->capacity;
}

const LogEntry *step_log_entry(const StepLog *steps, int step, int variable) {
    return &steps->entries[(steps->first + step) % steps->capacity * steps->variable_count +
                           variable];
}

double step_log_signal(const StepLog *steps, int step, int variable, int signal, double theta) {
    const Signal *polynomial = &step_log_entry(steps, step, variable)->signals[signal];
    double weights[STAGES];
    collocation_rise_basis(steps->method, theta, weights);
    return polynomial->base + stage_dot(weights, polynomial->rise);
}

Stretch step_log_stretch(const StepLog *steps, int variable, double from, double to) {
    Stretch stretch = {0};
    Extremes ranges[MOST_SIGNALS];
    for (int s = 0; s < MOST_SIGNALS; s++)
        ranges[s] = extremes_none();
    for (int k = 0; k < steps->count; k++) {
        const LogEntry *entry = step_log_entry(steps, k, variable);
        const double middle = (entry->start + entry->end) / 2;
        if (middle < from || middle >= to)
            continue;
        stretch.peak = greater(entry->peak, stretch.peak);
        stretch.motion = greater(entry->motion, stretch.motion);
        stretch.spread = greater(entry->spread, stretch.spread);
        for (int s = 0; s < steps->signal_count; s++) {
            for (int q = 0; q < STAGES; q++) {
                const double value = entry->signals[s].base + entry->signals[s].rise[q];
                ranges[s] =
                    (Extremes){lesser(value, ranges[s].low), greater(value, ranges[s].high)};
            }
        }
    }
    for (int s = 0; s < steps->signal_count; s++) {
        if (ranges[s].high - ranges[s].low > stretch.swing) {
            stretch.swing = ranges[s].high - ranges[s].low;
            stretch.widest = s;
            stretch.level = (ranges[s].high + ranges[s].low) / 2;
        }
    }
    return stretch;
}
