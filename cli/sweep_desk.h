/* Where a sweep's threads get their points, and hand in the results. */
#ifndef CLI_SWEEP_DESK_H
#define CLI_SWEEP_DESK_H

#include "cli/progress.h"
#include "cli/sweep_journal.h"

#include <pthread.h>
#include <stdatomic.h>

enum { NO_POINT = -1 };

/* Any threads may call these at once. Embed it as the first member of a struct with the data. */
typedef struct Desk {
    int (*take)(struct Desk *self); /* NO_POINT when there are no more */
    void (*hand_in)(struct Desk *self, const char *bytes, size_t length, double seconds_spent);
    void (*close)(struct Desk *self); /* hands out no more */
} Desk;

/* Hands out the points that a journal lacks, in their order, and adds the results to it. */
typedef struct {
    Desk desk;
    pthread_mutex_t lock;
    Journal *journal; /* NULL for a desk with no points */
    Progress progress;
    int next, saved_count;
    atomic_int waiting_count; /* of points not yet handed out */
    int write_error;
    double last_flush;
} JournalDesk;

JournalDesk journal_desk_new(Journal *journal, Progress progress);

/* When all threads are done. False after recording that results could not be saved. */
bool journal_desk_finish(Context *context, JournalDesk *desk);

/* Looks at a point's table once it is handed in; an error stops the sweep. */
typedef struct Inspector {
    bool (*check)(const struct Inspector *self, Context *context, const Table *table);
} Inspector;

/* Computes points on up to so many threads, until the desk has no more. */
bool desk_work(Context *context, Desk *desk, const SweepPlan *plan, const Inspector *inspector,
               int threads);

#endif
