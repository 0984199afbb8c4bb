#include "cli/sweep_desk.h"

#include "core/parallel.h"

#include <string.h>

/* The most work, in seconds, that a loss of power takes besides the points under way. */
static const double FLUSH_WAIT = 5;

static int take_missing(Desk *desk) {
    JournalDesk *self = (JournalDesk *)desk;
    int point = NO_POINT;
    pthread_mutex_lock(&self->lock);
    if (self->waiting_count > 0) {
        while (self->journal->places[self->next] != 0)
            self->next++;
        point = self->next++;
        self->waiting_count--;
    }
    pthread_mutex_unlock(&self->lock);
    return point;
}

static void stop(JournalDesk *self, int write_error) {
    pthread_mutex_lock(&self->lock);
    self->waiting_count = 0;
    self->write_error = self->write_error ? self->write_error : write_error;
    pthread_mutex_unlock(&self->lock);
}

static void close_desk(Desk *desk) {
    stop((JournalDesk *)desk, 0);
}

static void save(Desk *desk, const char *bytes, size_t length, double seconds_spent) {
    (void)seconds_spent;
    JournalDesk *self = (JournalDesk *)desk;
    pthread_mutex_lock(&self->lock);
    if (!self->write_error)
        self->write_error = journal_add(self->journal, bytes, length);
    int trouble = self->write_error;
    self->saved_count += !trouble;
    progress_update(&self->progress, (double)self->saved_count / self->journal->plan->point_count);
    const double now = progress_clock();
    const bool due = now - self->last_flush > FLUSH_WAIT;
    self->last_flush = due ? now : self->last_flush;
    pthread_mutex_unlock(&self->lock);
    if (due && !trouble)
        trouble = journal_flush(self->journal);
    if (trouble)
        stop(self, trouble);
}

JournalDesk journal_desk_new(Journal *journal, Progress progress) {
    const int saved = journal ? journal->saved_count : 0;
    const int all = journal ? journal->plan->point_count : 0;
    progress.done_before = journal ? (double)saved / all : 0;
    return (JournalDesk){.desk = {take_missing, save, close_desk},
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .journal = journal,
                         .progress = progress,
                         .saved_count = saved,
                         .waiting_count = all - saved,
                         .last_flush = progress_clock()};
}

bool journal_desk_finish(Context *context, JournalDesk *desk) {
    const Journal *journal = desk->journal;
    progress_erase(&desk->progress);
    return !desk->write_error ||
           context_fail(context, STATUS_UNDECIDED, "%s: cannot be written: %s; %s", journal->path,
                        strerror(desk->write_error),
                        journal->nameless
                            ? "--save FILE puts it elsewhere"
                            : text_format(context->arena,
                                          "it holds %d of %d points, and the same command goes on "
                                          "from there",
                                          desk->saved_count, journal->plan->point_count));
}

/* One item for each thread, which lasts as long as the desk has points. */
typedef struct {
    Team team;
    Desk *desk;
    const SweepPlan *plan;
    const Inspector *inspector;
} Shift;

typedef struct {
    Worker worker;
    const Shift *shift;
} Clerk;

static void do_point(Context *context, const Shift *shift, int point) {
    Arena *scratch = arena_open(context->arena);
    const double started = progress_clock();
    const Table *table;
    const Record record = sweep_plan_compute(scratch, shift->plan, point, &table);
    Bytes lines = {0};
    record_write(scratch, &lines, &record, shift->plan->axis_count, table);
    shift->desk->hand_in(shift->desk, lines.start, lines.length, progress_clock() - started);
    if (table && !shift->inspector->check(shift->inspector, context, table))
        shift->desk->close(shift->desk);
    arena_close(scratch);
}

static void do_points(Worker *worker, Context *context, int item) {
    (void)item;
    const Shift *shift = ((const Clerk *)worker)->shift;
    for (int point; (point = shift->desk->take(shift->desk)) != NO_POINT;)
        do_point(context, shift, point);
}

static Worker *hire(Team *team, Context *context, bool first) {
    (void)first;
    Clerk *clerk = NEW(context->arena, Clerk, 1);
    *clerk = (Clerk){{do_points}, (const Shift *)team};
    return &clerk->worker;
}

bool desk_work(Context *context, Desk *desk, const SweepPlan *plan, const Inspector *inspector,
               int threads) {
    Shift shift = {{hire}, desk, plan, inspector};
    return parallel_run(context, context->arena, &shift.team,
                        threads < plan->point_count ? threads : plan->point_count);
}
