/* A sweep's table, read from its journal a point at a time: the axes, the command's columns, then
   status, reason and perhaps notes. A point whose command gave no rows still has one. */
#ifndef CLI_SWEEP_TABLE_H
#define CLI_SWEEP_TABLE_H

#include "cli/sweep_journal.h"

typedef struct {
    Journal *journal;
    const Table *header; /* with no rows */
    int **targets;       /* by heading and column: the column in `header` */
    int status_column;
    bool with_notes;
} SweepTable;

/* The journal must be complete. */
SweepTable sweep_table_new(Arena *arena, Journal *journal, bool with_notes);

/* The rows of one point, in `scratch`. They and the record are valid until the next call. NULL
   after recording an error. */
Table *sweep_table_rows(Context *context, Arena *scratch, const SweepTable *table, int point,
                        Record *record);

#endif
