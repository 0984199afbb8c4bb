/* What a sweep tells beside its table: the points' notes, and which points went wrong. */
#ifndef CLI_SWEEP_SUMMARY_H
#define CLI_SWEEP_SUMMARY_H

#include "cli/sweep_plan.h"

enum { MOST_TOLD_NOTES = 5 };

/* Points that have something in common, and the first of them. */
typedef struct {
    const char *text, *where;
    int count;
} Tally;

/* Start it as {arena, plan}. */
typedef struct {
    Arena *arena;
    const SweepPlan *plan;
    Tally statuses[POINT_STATUS_COUNT];
    Tally notes[MOST_TOLD_NOTES];
    long untold_count;
} Summary;

/* Takes the points in their order. */
void summary_add(Summary *summary, const Record *record);

/* Gives the context its notes and status. `notes_listed` if the table holds the points' notes. */
void summary_tell(Context *context, const Summary *summary, bool notes_listed);

#endif
