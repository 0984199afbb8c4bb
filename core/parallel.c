#include "core/parallel.h"

#include "core/limits.h"
#include "core/surroundings.h"

#include <mpfr.h>
#include <stdatomic.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* What a context has to say after an item. */
typedef struct {
    int item;
    Status status;
    const char *error, **notes;
    int note_count;
} Report;

typedef struct {
    atomic_llong next;
    atomic_int end; /* falls to an item that fails */
} Queue;

/* A worker with its context, and the reports of those of its items that had something to say. */
typedef struct {
    Job job;
    Team *team;
    Queue *queue;
    Context *context;
    Arena *arena;
    Worker *worker;
    int item;
    Report *reports;
    int report_count;
    Report failure; /* apart from the others, since memory may have run out */
} Seat;

int parallel_threads(const Context *context) {
#ifdef _OPENMP
    if (!omp_in_parallel() && mpfr_buildopt_tls_p()) {
        const int wanted = context->threads > 0 ? context->threads : omp_get_max_threads();
        return wanted < LIMIT_THREADS ? wanted : LIMIT_THREADS;
    }
#endif
    (void)context;
    return 1;
}

static Report take_report(Context *context, int item) {
    const Report report = {item, context->status, context->error, context->notes,
                           context->note_count};
    context->status = STATUS_OK;
    context->error = NULL;
    context->notes = NULL;
    context->note_count = 0;
    return report;
}

static void give_report(Context *context, Report report) {
    for (int i = 0; i < report.note_count; i++)
        context_note(context, "%s", report.notes[i]);
    if (report.error)
        context_fail(context, report.status, "%s", report.error);
    else
        context_worsen(context, report.status);
}

static void hire(Job *job, Context *context) {
    Seat *seat = (Seat *)job;
    seat->worker = seat->team->hire(seat->team, context, false);
}

static void work(Job *job, Context *context) {
    Seat *seat = (Seat *)job;
    for (long long item; (item = atomic_fetch_add(&seat->queue->next, 1)) < seat->queue->end;) {
        seat->item = (int)item;
        seat->worker->run(seat->worker, context, seat->item);
        if (context->error)
            return;
        if (context->note_count > 0 || context->status != STATUS_OK) {
            Report *report = APPEND(seat->arena, seat->reports, seat->report_count);
            *report = take_report(context, seat->item);
        }
    }
}

/* Works on this thread until the queue is empty, and leaves the context as it was. */
static void take_seat(Seat *seat) {
    Context *context = seat->context;
    const Context before = *context;
    take_report(context, 0);
    context->threads = 1;
    seat->job.run = work;
    context_guard(context, &seat->job);
    seat->failure = take_report(context, seat->item);
    *context = before;
    int end = seat->queue->end;
    while (seat->failure.error && seat->item < end &&
           !atomic_compare_exchange_weak(&seat->queue->end, &end, seat->item))
        continue;
}

static void take_seats(Seat *seats, int count) {
#ifdef _OPENMP
    if (count > 1) {
#pragma omp parallel num_threads(count)
        {
            const int thread = omp_get_thread_num();
            Surroundings earlier;
            surroundings_enter(&earlier);
            take_seat(&seats[thread]);
            surroundings_leave(&earlier);
            if (thread > 0)
                mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
        }
        return;
    }
#endif
    (void)count;
    take_seat(seats);
}

static void hire_further(Context *context, Arena *arena, Seat *seat) {
    Context *own = seat->context = context_open(arena);
    seat->arena = own->arena;
    own->threads = 1;
    context_guard(own, &seat->job);
    if (own->error)
        context_fail(context, own->status, "%s", own->error);
}

static int compare_items(const void *left, const void *right) {
    return ((const Report *)left)->item - ((const Report *)right)->item;
}

static void merge_reports(Context *context, Arena *arena, const Seat *seats, int seat_count) {
    Report *reports = NULL;
    int count = 0;
    for (const Seat *seat = seats; seat < seats + seat_count; seat++) {
        for (int i = 0; i < seat->report_count; i++)
            *APPEND(arena, reports, count) = seat->reports[i];
        if (seat->failure.error)
            *APPEND(arena, reports, count) = seat->failure;
    }
    if (reports)
        qsort(reports, (size_t)count, sizeof *reports, compare_items);
    for (int i = 0; i < count && !context->error; i++)
        give_report(context, reports[i]);
}

bool parallel_run(Context *context, Arena *arena, Team *team, int count) {
    if (count <= 0 || context->error)
        return !context->error;
    const int threads = parallel_threads(context), seat_count = threads < count ? threads : count;
    Queue queue = {0, count};
    Seat *seats = NEW(arena, Seat, seat_count);
    for (int i = 0; i < seat_count; i++)
        seats[i] = (Seat){.job = {hire}, .team = team, .queue = &queue};
    seats->context = context;
    seats->arena = arena;
    seats->worker = team->hire(team, context, true);
    for (int i = 1; i < seat_count && !context->error; i++)
        hire_further(context, arena, &seats[i]);
    if (context->error)
        return false;
    take_seats(seats, seat_count);
    merge_reports(context, arena, seats, seat_count);
    return !context->error;
}
