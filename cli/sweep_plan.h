/* A sweep, read from its command line, and the computation of one of its points. The points are
   numbered from 0, with the last axis running fastest. */
#ifndef CLI_SWEEP_PLAN_H
#define CLI_SWEEP_PLAN_H

#include "cli/command.h"
#include "cli/sweep_axis.h"
#include "cli/sweep_facts.h"
#include "cli/sweep_record.h"

extern const Option OPTION_AXIS;

/* Never changes once it is read, so threads share it. */
typedef struct {
    Request request; /* of the swept command; its model has the values of --set */
    SweepAxis *axes;
    int axis_count, point_count;
    Facts facts;
} SweepPlan;

bool sweep_plan_read(Context *context, const Request *request, SweepPlan *plan);

/* Runs the command on a copy of the model, in a context of its own, so that the result depends on
   the point alone. That result lives until `arena` closes. *table is NULL if there is none. */
Record sweep_plan_compute(Arena *arena, const SweepPlan *plan, int point, const Table **table);

/* Whether the command refuses the model's own parameter values too, as bad input and in these
   words. Then the fault is the command line's, and not a point's. */
bool sweep_plan_is_refused(Arena *arena, const SweepPlan *plan, const char *reason);

#endif
