/* Telling the user why a run stopped, or why it is no longer the model's. */
#ifndef PDE_BREAKDOWN_H
#define PDE_BREAKDOWN_H

#include "pde/stages.h"

/* Records the error for a step that failed and can shrink no further. */
void breakdown_report(Context *context, const Stages *stages, const TimeStep *step, Trial trial);

/* One variable's record; start it as {0}. */
typedef struct {
    bool was_present, reported;
    double time;   /* at which it fell out of the range of doubles, or 0 */
    double growth; /* since then, in powers of e */
} Underflow;

/* Call for each step taken. A variable that underflows and would then recover leaves the run
   undecided. */
void breakdown_watch_underflow(Context *context, const Stages *stages, const TimeStep *step,
                               Underflow *underflows);

#endif
