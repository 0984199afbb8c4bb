/* The file to which a sweep adds each point as it is done, and from which its table is then read.
   Memory holds only where each point stands in it. */
#ifndef CLI_SWEEP_JOURNAL_H
#define CLI_SWEEP_JOURNAL_H

#include "cli/sweep_plan.h"

#include <sys/types.h>

/* The columns of some points' tables. */
typedef struct {
    const char *checksum;
    Column *columns;
    int count;
    int first_point; /* that has them; INT_MAX if none does */
} Heading;

typedef struct {
    const char *path; /* for messages */
    bool nameless;
    const SweepPlan *plan;
    FILE *stream; /* is only read; lines are added through its descriptor */
    char *line;
    size_t capacity;
    off_t position, end;                /* of reading, and of writing */
    off_t indexed;                      /* the end as it was on opening */
    char last_columns[CHECKSUM_LENGTH]; /* the checksum of those added last */

    /* As journal_open or journal_complete found them. */
    off_t *places; /* of each point's line; 0 if it is missing */
    int saved_count;
    Heading *headings;
    int heading_count;
} Journal;

typedef struct {
    const char *path; /* NULL for a file in TMPDIR */
    bool resumable;   /* that file is named after the sweep if possible; else it has no name */
    bool restart;     /* discards the points that the file holds */
} JournalPlace;

/* Locks the file, and takes up its points. Refuses a file that belongs to another sweep, or to
   none. It stays open and locked until `arena` closes. NULL after recording an error. */
Journal *journal_open(Context *context, Arena *arena, JournalPlace place, const SweepPlan *plan);

/* Adds what record_write gave, so that it outlasts this process. Allocates nothing. Returns 0, or
   the errno of a failure. */
int journal_add(Journal *journal, const char *bytes, size_t length);

/* Waits until it would outlast a loss of power too. Other threads may add meanwhile. */
int journal_flush(const Journal *journal);

/* Finds the points that were added, and checks that none is missing. */
bool journal_complete(Context *context, Arena *arena, Journal *journal);

/* A saved point, valid until the next is read. *heading is -1 if it has no table. */
bool journal_read(Context *context, Arena *scratch, Journal *journal, int point, Record *record,
                  int *heading);

#endif
