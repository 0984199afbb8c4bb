#include "pde/sample.h"

#include "pde/history.h"

#include <math.h>

enum { PLACE_DIGITS = 12 };

bool schedule_due(Schedule *schedule, const TimeStep *step, double *time) {
    if (schedule->next > schedule->intervals)
        return false;
    const double span = schedule->to - schedule->from;
    *time = schedule->next == schedule->intervals
                ? schedule->to
                : schedule->from + span * schedule->next / schedule->intervals;
    if (*time > step->end)
        return false;
    schedule->next++;
    return true;
}

static double sample_mean(Integrator *run, const TimeStep *step, int variable, double time) {
    const int cells = step->grid->cells;
    double *values = step->grid->blocks, sum = 0, peak = 0;
    step_profile(step, variable, step_theta(step, time), values);
    for (int c = 0; c < cells; c++) {
        sum += values[c];
        peak = greater(fabs(values[c]), peak);
    }
    return integrator_confine(run, variable, time, sum / cells, peak);
}

bool sample_has_axis(const Model *model, FieldAxis axis) {
    for (int i = 0; i < model->variable_count && axis == FIELD_AGE; i++)
        if (model->variables[i].class_count > 0)
            return true;
    return axis == FIELD_SPACE && model->length != NODE_NONE;
}

FieldAxis sample_default_axis(const Model *model) {
    if (sample_has_axis(model, FIELD_AGE) && !history_varies_in_x(model))
        return FIELD_AGE;
    return sample_has_axis(model, FIELD_SPACE) ? FIELD_SPACE : FIELD_NONE;
}

static double place_of(const Integrator *run, FieldPoints points, int k) {
    const double extent =
        points.axis == FIELD_AGE ? integrator_oldest_age(run) : integrator_problem(run)->length;
    return extent * k / (points.count - 1);
}

static void sample_field(Integrator *run, const TimeStep *step, int variable, double time,
                         FieldPoints points, double *values) {
    const int count = points.count;
    if (points.axis == FIELD_SPACE) {
        step_profile(step, variable, step_theta(step, time), step->grid->blocks);
        grid_tabulate(step->grid, step->grid->blocks, values, count);
    } else if (problem_is_total(integrator_problem(run), variable)) {
        for (int k = 0; k < count; k++)
            values[k] = integrator_density(run, variable, time, place_of(run, points, k));
    } else {
        for (int k = 0; k < count; k++)
            values[k] = k == 0 ? sample_mean(run, step, variable, time) : values[0];
    }
    double peak = 0;
    for (int k = 0; k < count; k++)
        peak = greater(fabs(values[k]), peak);
    for (int k = 0; k < count; k++)
        values[k] = integrator_confine(run, variable, time, values[k], peak);
}

Table *sample_table(Arena *arena, const Model *model, FieldAxis axis, int count) {
    Table *table = table_new(arena);
    table_add_columns(table, axis == FIELD_AGE ? "t age" : axis == FIELD_SPACE ? "t x" : "t");
    for (int i = 0; i < count; i++)
        table_add_model_column(table, model->variables[i].name);
    return table;
}

Cell *sample_mean_row(Integrator *run, const TimeStep *step, double time, int digits,
                      Table *table) {
    Cell *row = table_add_row(table);
    row[0] = cell_double(time, PLACE_DIGITS);
    for (int i = 0; i < integrator_problem(run)->model->variable_count; i++)
        row[1 + i] = cell_double(sample_mean(run, step, i, time), digits);
    return row;
}

void sample_field_rows(Integrator *run, const TimeStep *step, double time, FieldPoints points,
                       int digits, Table *table) {
    const int first = table->row_count;
    for (int k = 0; k < points.count; k++) {
        Cell *row = table_add_row(table);
        row[0] = cell_double(time, PLACE_DIGITS);
        row[1] = cell_double(place_of(run, points, k), PLACE_DIGITS);
    }
    Arena *scratch = arena_open(table->arena);
    double *values = NEW(scratch, double, points.count);
    for (int i = 0; 2 + i < table->column_count; i++) {
        sample_field(run, step, i, time, points, values);
        for (int k = 0; k < points.count; k++)
            table_row(table, first + k)[2 + i] = cell_double(values[k], digits);
    }
    arena_close(scratch);
}
