/* What a figure needs of a run, in tables of bounded size. */
#ifndef PDE_RECORDING_H
#define PDE_RECORDING_H

#include "core/table.h"
#include "pde/sample.h"

typedef struct {
    Integrator *run;
    Table *series; /* t, VARS: spatial means, as dense as the steps; thinned in a long run */
    Table *orbit;  /* the same, unthinned, of the latest part; a lone variable has its delayed value
                      in a column `delayed` */
    Table *field;  /* t, x or age, the first VARS; or NULL */
    Schedule schedule;
    FieldPoints points;
    long seen, stride;
} Recording;

/* The field is kept at the times of the schedule, unless the points have no axis. */
Recording recording_new(Arena *arena, Integrator *run, Schedule schedule, FieldPoints points);
void recording_add(Recording *recording, const TimeStep *step);

#endif
