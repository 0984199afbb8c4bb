#include "pde/sample.h"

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

FieldKind field_kind(const Model *model) {
    for (int i = 0; i < model->variable_count; i++)
        if (model->variables[i].class_count > 0)
            return FIELD_AGE;
    return model->length == NODE_NONE ? FIELD_NONE : FIELD_SPACE;
}

static double field_extent(const Integrator *run) {
    const Problem *problem = integrator_problem(run);
    return problem->band_count > 0 ? integrator_oldest_age(run) : problem->length;
}

static void sample_field(Integrator *run, const TimeStep *step, int variable, double time,
                         double *values, int count) {
    if (problem_is_total(integrator_problem(run), variable)) {
        for (int k = 0; k < count; k++)
            values[k] =
                integrator_density(run, variable, time, field_extent(run) * k / (count - 1));
    } else {
        step_profile(step, variable, step_theta(step, time), step->grid->blocks);
        grid_tabulate(step->grid, step->grid->blocks, values, count);
    }
    double peak = 0;
    for (int k = 0; k < count; k++)
        peak = greater(fabs(values[k]), peak);
    for (int k = 0; k < count; k++)
        values[k] = integrator_confine(run, variable, time, values[k], peak);
}

Table *sample_table(Arena *arena, const Model *model, bool field, int count) {
    Table *table = table_new(arena);
    table_add_columns(table, !field ? "t" : field_kind(model) == FIELD_AGE ? "t age" : "t x");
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

void sample_field_rows(Integrator *run, const TimeStep *step, double time, int points, int digits,
                       Table *table) {
    const int first = table->row_count;
    for (int k = 0; k < points; k++) {
        Cell *row = table_add_row(table);
        row[0] = cell_double(time, PLACE_DIGITS);
        row[1] = cell_double(field_extent(run) * k / (points - 1), PLACE_DIGITS);
    }
    Arena *scratch = arena_open(table->arena);
    double *values = NEW(scratch, double, points);
    for (int i = 0; 2 + i < table->column_count; i++) {
        sample_field(run, step, i, time, values, points);
        for (int k = 0; k < points; k++)
            table_row(table, first + k)[2 + i] = cell_double(values[k], digits);
    }
    arena_close(scratch);
}
