/* Reading a run at even times, as its steps come. */
#ifndef PDE_SAMPLE_H
#define PDE_SAMPLE_H

#include "core/table.h"
#include "pde/integrator.h"

/* The times from `from` to `to` in `intervals` equal parts. Start it with next = 0. */
typedef struct {
    double from, to;
    int intervals, next;
} Schedule;

/* Gives the next time if the step reaches it. */
bool schedule_due(Schedule *schedule, const TimeStep *step, double *time);

/* A run's field lies along age if the model has ages, and else along x. */
typedef enum { FIELD_NONE, FIELD_SPACE, FIELD_AGE } FieldKind;

FieldKind field_kind(const Model *model);

/* t, then x or age if it is for a field, then the first `count` variables. */
Table *sample_table(Arena *arena, const Model *model, bool field, int count);

/* Adds a row of spatial means; for a variable with ages, of totals. */
Cell *sample_mean_row(Integrator *run, const TimeStep *step, double time, int digits, Table *table);

/* Adds a row for each of `points` >= 2 even places or ages. */
void sample_field_rows(Integrator *run, const TimeStep *step, double time, int points, int digits,
                       Table *table);

#endif
