#include "pde/recording.h"

#include <math.h>
#include <string.h>

enum {
    RECORDED_FIELDS = 4,
    POINTS_IN_STEP = 8,
    MOST_ROWS = 40000,
    MOST_CELLS = 400000,
    DIGITS = 10
};

Recording recording_new(Arena *arena, Integrator *run, Schedule schedule, FieldPoints points) {
    const Problem *problem = integrator_problem(run);
    const Model *model = problem->model;
    const int count = model->variable_count;
    Recording recording = {.run = run,
                           .series = sample_table(arena, model, FIELD_NONE, count),
                           .orbit = sample_table(arena, model, FIELD_NONE, count),
                           .schedule = schedule,
                           .points = points,
                           .stride = 1};
    if (count == 1 && problem->longest_delay > 0)
        table_add_columns(recording.orbit, "delayed");
    if (points.axis != FIELD_NONE)
        recording.field = sample_table(arena, model, points.axis,
                                       count < RECORDED_FIELDS ? count : RECORDED_FIELDS);
    return recording;
}

static bool is_full(const Table *table) {
    return table->row_count >= MOST_ROWS || table->row_count * table->column_count >= MOST_CELLS;
}

/* Keeps half of the rows: those from `first` on, `stride` apart. */
static void halve(Table *table, int first, int stride) {
    for (int row = 0; row < table->row_count / 2; row++)
        memmove(table_row(table, row), table_row(table, first + row * stride),
                (size_t)table->column_count * sizeof(Cell));
    table->row_count /= 2;
}

static void add_point(Recording *recording, const TimeStep *step, double time) {
    const Problem *problem = integrator_problem(recording->run);
    const int count = problem->model->variable_count;
    if (is_full(recording->orbit))
        halve(recording->orbit, (recording->orbit->row_count + 1) / 2, 1);
    Cell *row = sample_mean_row(recording->run, step, time, DIGITS, recording->orbit);
    if (recording->orbit->column_count > 1 + count)
        row[1 + count] = cell_double(
            integrator_past_mean(recording->run, 0, time - problem->longest_delay), DIGITS);
    if (recording->seen++ % recording->stride != 0)
        return;
    if (is_full(recording->series)) {
        halve(recording->series, 0, 2);
        recording->stride = 2 * recording->stride + 1; /* odd, to move through the steps */
    }
    memcpy(table_add_row(recording->series), row, (size_t)(1 + count) * sizeof *row);
}

void recording_add(Recording *recording, const TimeStep *step) {
    const double from = fmax(step->start, recording->schedule.from);
    for (int k = recording->seen > 0; k <= POINTS_IN_STEP && from < step->end; k++)
        add_point(recording, step, from + (step->end - from) * k / POINTS_IN_STEP);
    for (double time; recording->field && schedule_due(&recording->schedule, step, &time);)
        sample_field_rows(recording->run, step, time, recording->points, DIGITS, recording->field);
}
