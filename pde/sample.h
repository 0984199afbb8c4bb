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

/* Along x, a variable with ages shows its total. Along age, each shows its mean over space. */
typedef enum { FIELD_NONE, FIELD_SPACE, FIELD_AGE } FieldAxis;

typedef struct {
    FieldAxis axis;
    int count; /* 2 or more, evenly spaced, ends included */
} FieldPoints;

bool sample_has_axis(const Model *model, FieldAxis axis);

/* Age, if the model has ages and its history is uniform; else x, if it has a domain. */
FieldAxis sample_default_axis(const Model *model);

/* t, then x or age if there is an axis, then the first `count` variables. */
Table *sample_table(Arena *arena, const Model *model, FieldAxis axis, int count);

/* Adds a row of spatial means; for a variable with ages, of totals. */
Cell *sample_mean_row(Integrator *run, const TimeStep *step, double time, int digits, Table *table);

/* Adds a row for each of the points. */
void sample_field_rows(Integrator *run, const TimeStep *step, double time, FieldPoints points,
                       int digits, Table *table);

#endif
