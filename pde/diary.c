#include "pde/diary.h"

#include <math.h>

enum { MARKS = 16384, FEWEST_STEPS = 2048 };
static const double PLACES[MOST_SIGNALS - 1] = {0, 0.381966, 1};

Diary diary_new(Arena *arena, int variable_count) {
    const int share = MARKS / variable_count,
              capacity = share > FEWEST_STEPS ? share : FEWEST_STEPS;
    return (Diary){.variable_count = variable_count,
                   .marks = NEW(arena, Mark, capacity * variable_count),
                   .capacity = capacity};
}

static void add_cell(Signal *signal, double weight, const TimeStep *step, int index) {
    signal->base += weight * step->base[index];
    for (int q = 0; q < STAGES; q++)
        signal->rise[q] += weight * step->rise[index * STAGES + q];
}

static void fill_mark(const Diary *diary, const TimeStep *step, int variable, Mark *mark) {
    const int cells = step->grid->cells, first = variable * cells;
    *mark = (Mark){.start = step->start, .end = step->end};
    for (int q = 1; q < STAGES; q += 2) {
        Extremes range = extremes_none();
        for (int k = first; k < first + cells; k++) {
            const double rise = step->rise[k * STAGES + q], value = step->base[k] + rise;
            range = (Extremes){lesser(value, range.low), greater(value, range.high)};
            mark->motion = greater(fabs(rise), mark->motion);
        }
        mark->peak = greater(greater(range.high, -range.low), mark->peak);
        mark->spread = greater(range.high - range.low, mark->spread);
    }
    for (int c = 0; c < cells; c++)
        add_cell(&mark->signals[0], 1.0 / cells, step, first + c);
    for (int s = 1; s < diary->signal_count; s++) {
        const Probe *probe = &diary->probes[s - 1];
        for (int k = 0; k < STENCIL; k++)
            add_cell(&mark->signals[s], probe->weights[k], step, first + probe->cells[k]);
    }
}

void diary_add(Diary *diary, const TimeStep *step) {
    if (diary->grid != step->grid) {
        diary->grid = step->grid;
        diary->method = step->method;
        diary->signal_count = step->grid->cells > 1 ? MOST_SIGNALS : 1;
        for (int s = 1; s < diary->signal_count; s++)
            diary->probes[s - 1] = grid_probe(step->grid, PLACES[s - 1] * step->grid->length);
    }
    Mark *marks =
        diary->marks + (diary->first + diary->count) % diary->capacity * diary->variable_count;
    for (int i = 0; i < diary->variable_count; i++)
        fill_mark(diary, step, i, &marks[i]);
    if (diary->count < diary->capacity)
        diary->count++;
    else
        diary->first = (diary->first + 1) % diary->capacity;
}

const Mark *diary_mark(const Diary *diary, int step, int variable) {
    return &diary
                ->marks[(diary->first + step) % diary->capacity * diary->variable_count + variable];
}

double diary_signal(const Diary *diary, int step, int variable, int signal, double theta) {
    const Signal *polynomial = &diary_mark(diary, step, variable)->signals[signal];
    double weights[STAGES];
    collocation_rise_basis(diary->method, theta, weights);
    return polynomial->base + stage_dot(weights, polynomial->rise);
}

Stretch diary_stretch(const Diary *diary, int variable, double from, double to) {
    Stretch stretch = {0};
    Extremes ranges[MOST_SIGNALS];
    for (int s = 0; s < MOST_SIGNALS; s++)
        ranges[s] = extremes_none();
    for (int k = 0; k < diary->count; k++) {
        const Mark *mark = diary_mark(diary, k, variable);
        const double middle = (mark->start + mark->end) / 2;
        if (middle < from || middle >= to)
            continue;
        stretch.peak = greater(mark->peak, stretch.peak);
        stretch.motion = greater(mark->motion, stretch.motion);
        stretch.spread = greater(mark->spread, stretch.spread);
        for (int s = 0; s < diary->signal_count; s++) {
            for (int q = 0; q < STAGES; q++) {
                const double value = mark->signals[s].base + mark->signals[s].rise[q];
                ranges[s] =
                    (Extremes){lesser(value, ranges[s].low), greater(value, ranges[s].high)};
            }
        }
    }
    for (int s = 0; s < diary->signal_count; s++) {
        if (ranges[s].high - ranges[s].low > stretch.swing) {
            stretch.swing = ranges[s].high - ranges[s].low;
            stretch.widest = s;
            stretch.level = (ranges[s].high + ranges[s].low) / 2;
        }
    }
    return stretch;
}
