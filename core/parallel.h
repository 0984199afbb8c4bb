/* Independent items of work, shared among OpenMP threads. The notes, the error and the status that
   the caller gets are those of a plain loop over the items, whatever the number of threads. */
#ifndef CORE_PARALLEL_H
#define CORE_PARALLEL_H

#include "core/context.h"

/* One thread's state. Embed it as the first member of a struct with that state. */
typedef struct Worker {
    /* Does one item, and leaves the result in a place that is this item's alone. The result must
       not depend on which items this worker did before. `context` is the one that `hire` got; it
       starts each item with no notes and STATUS_OK. */
    void (*run)(struct Worker *self, Context *context, int item);
} Worker;

/* What the workers share. Embed it as the first member of a struct with that data. */
typedef struct Team {
    /* Makes a worker, in the context's memory; NULL after recording an error. All are made on the
       caller's thread before any item starts. The first gets the caller's own context, and may use
       the caller's arenas, Model and System. The others must not touch those, nor any evaluator:
       each takes its own from model_copy. Only the first one's notes are kept. */
    Worker *(*hire)(struct Team *self, Context *context, bool first);
} Team;

/* Runs the items 0 to count - 1, each taken by the next free worker. An error in one ends the loop,
   and gives false; later items may have run, but their notes are dropped. What the further workers
   allocated can be read, but not added to, until `arena` closes. With one item or one thread, and
   inside another loop, there is only the first worker and no thread is started. */
bool parallel_run(Context *context, Arena *arena, Team *team, int count);

/* How many workers parallel_run would hire at most: context->threads, or else OMP_NUM_THREADS, or
   else one for each core. */
int parallel_threads(const Context *context);

#endif
