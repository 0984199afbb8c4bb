#include "cli/sweep_ranks.h"

#include "core/parallel.h"
#include "core/plugin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Rank 0 answers each TAG_WISH with TAG_POINTS, which is empty if there are no more. Each of the
   others ends with TAG_FAREWELL: its status as one byte, and its error. */
enum { TAG_WISH, TAG_POINTS, TAG_RESULT, TAG_FAREWELL };

enum { LARGEST_BATCH = 1024, PAUSE_NANOSECONDS = 300000 };

/* Quick points are asked for in batches that last this long, so that waiting for them costs little.
 */
static const double BATCH_SECONDS = 0.05;

typedef struct {
    uint32_t sweep; /* a checksum of what the rank has read */
    int count;
} Wish;

/* Set by Open MPI's mpirun; by MPICH's, and by Slurm with PMI; and by srun, but not by sbatch. */
static long launched_count(void) {
    static const char *const NAMES[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (int i = 0; i < LENGTH(NAMES); i++) {
        const char *count = getenv(NAMES[i]);
        if (count)
            return strtol(count, NULL, 10);
    }
    return 1;
}

bool ranks_join(Context *context, Ranks *ranks) {
    const long count = launched_count();
    if (count <= 1)
        return true;
    const Transport *transport = plugin_load(
        context, "mpi", "TRANSPORT",
        text_format(context->arena, "a sweep on %ld processes, unless --no-mpi is given,", count));
    if (!transport) {
        context_note(context, "'make' builds the plug-in for MPI where MPI is installed");
        return false;
    }
    const bool threads_allowed = transport->start(&ranks->world);
    if (threads_allowed && ranks->world.size > 1) {
        ranks->transport = transport;
        return true;
    }
    transport->finish();
    if (!threads_allowed)
        return context_fail(context, STATUS_UNDECIDED, "this MPI library does not allow threads");
    return context_fail(context, STATUS_UNDECIDED,
                        "%ld processes were started, but MPI does not connect them; use the mpirun "
                        "of the MPI that hopflab was built with, or srun --mpi=pmix, or else "
                        "--no-mpi to give each a sweep of its own",
                        count);
}

/* Unless the user has chosen a number, the ranks on one machine share its cores. */
static int thread_count(const Context *context, const Ranks *ranks) {
    const int threads = parallel_threads(context);
    if (!ranks->transport || context->threads > 0 || getenv("OMP_NUM_THREADS"))
        return threads;
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / ranks->world.neighbours;
    return share < 1 ? 1 : share < threads ? (int)share : threads;
}

/* MPI's own waiting would keep a core busy. */
static Envelope await_message(const Transport *transport) {
    Envelope envelope;
    while (!transport->look(&envelope))
        nanosleep(&(struct timespec){0, PAUSE_NANOSECONDS}, NULL);
    return envelope;
}

/* ---- Rank 0 ---- */

/* Runs on a thread of its own, so that no rank waits for a long point of rank 0. */
typedef struct {
    Job job;
    Context *context;
    const Ranks *ranks;
    JournalDesk *desk;
    uint32_t sweep;
    int present; /* the ranks that have not said farewell */
} Server;

/* Batches shrink toward the end, so that all ranks finish together. */
static void grant(Context *context, const Server *server, int rank, Wish wish) {
    Desk *desk = &server->desk->desk;
    if (server->desk->journal && wish.sweep != server->sweep) {
        context_fail(context, STATUS_BAD_INPUT,
                     "rank %d has another model, command line or version than rank 0", rank);
        desk->close(desk);
    }
    const int share = 1 + server->desk->waiting_count / 4 / server->ranks->world.size;
    int points[LARGEST_BATCH], count = 0;
    while (count < wish.count && count < share && count < LARGEST_BATCH &&
           (points[count] = desk->take(desk)) != NO_POINT)
        count++;
    server->ranks->transport->send((Envelope){rank, TAG_POINTS, (size_t)count * sizeof *points},
                                   points);
}

static void serve(Job *job, Context *context) {
    Server *server = (Server *)job;
    const Transport *transport = server->ranks->transport;
    Desk *desk = &server->desk->desk;
    while (server->present > 0) {
        const Envelope envelope = await_message(transport);
        Arena *scratch = arena_open(context->arena);
        char *bytes = NEW(scratch, char, envelope.length + sizeof(Wish));
        transport->receive(envelope, bytes);
        if (envelope.tag == TAG_WISH) {
            grant(context, server, envelope.rank, *(Wish *)memcpy(&(Wish){0}, bytes, sizeof(Wish)));
        } else if (envelope.tag == TAG_RESULT) {
            desk->hand_in(desk, bytes, envelope.length, 0);
        } else {
            server->present--;
            if (bytes[0] != STATUS_OK) {
                context_fail(context, (Status)bytes[0], "rank %d: %s", envelope.rank, bytes + 1);
                desk->close(desk);
            }
        }
        arena_close(scratch);
    }
}

static void *run_server(void *data) {
    Server *server = data;
    context_guard(server->context, &server->job);
    server->desk->desk.close(&server->desk->desk);
    return NULL;
}

/* A rank 0 that cannot serve leaves without `finish`, and the launcher then ends the others. */
bool ranks_lead(Context *context, const Ranks *ranks, JournalDesk *desk, const SweepPlan *plan,
                const Inspector *inspector) {
    const int threads = thread_count(context, ranks);
    if (!ranks->transport)
        return desk_work(context, &desk->desk, plan, inspector, threads);
    Server server = {.job = {serve},
                     .context = context_open(context->arena),
                     .ranks = ranks,
                     .desk = desk,
                     .sweep = facts_checksum(context->arena, plan->facts),
                     .present = ranks->world.size - 1};
    pthread_t thread;
    const int trouble = pthread_create(&thread, NULL, run_server, &server);
    if (trouble)
        return context_fail(context, STATUS_UNDECIDED, "no thread can be started: %s",
                            strerror(trouble));
    desk_work(context, &desk->desk, plan, inspector, threads);
    desk->desk.close(&desk->desk);
    pthread_join(thread, NULL);
    if (server.present == 0)
        ranks->transport->finish();
    if (server.context->error)
        context_fail(context, server.context->status, "%s", server.context->error);
    return !context->error;
}

/* ---- The other ranks ---- */

typedef struct {
    Desk desk;
    pthread_mutex_t lock;
    const Transport *transport;
    uint32_t sweep;
    int threads;
    double point_seconds; /* rises at once with a slow point, and falls slowly; 0 at first */
    int points[LARGEST_BATCH], count, next;
    bool closed;
} RemoteDesk;

static void fetch_batch(RemoteDesk *self) {
    const double fitting =
        self->point_seconds > 0 ? self->threads * BATCH_SECONDS / self->point_seconds : 1;
    const Wish wish = {self->sweep, (int)fmin(fmax(fitting, 1), LARGEST_BATCH)};
    self->transport->send((Envelope){0, TAG_WISH, sizeof wish}, &wish);
    const Envelope answer = await_message(self->transport);
    self->transport->receive(answer, self->points);
    self->count = (int)(answer.length / sizeof *self->points);
    self->next = 0;
    self->closed = self->count == 0;
}

static int take_remote(Desk *desk) {
    RemoteDesk *self = (RemoteDesk *)desk;
    pthread_mutex_lock(&self->lock);
    if (!self->closed && self->next == self->count)
        fetch_batch(self);
    const int point = self->closed ? NO_POINT : self->points[self->next++];
    pthread_mutex_unlock(&self->lock);
    return point;
}

static void send_result(Desk *desk, const char *bytes, size_t length, double seconds_spent) {
    RemoteDesk *self = (RemoteDesk *)desk;
    pthread_mutex_lock(&self->lock);
    self->point_seconds = fmax(seconds_spent, 0.9 * self->point_seconds);
    self->transport->send((Envelope){0, TAG_RESULT, length}, bytes);
    pthread_mutex_unlock(&self->lock);
}

static void close_remote(Desk *desk) {
    RemoteDesk *self = (RemoteDesk *)desk;
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    pthread_mutex_unlock(&self->lock);
}

void ranks_follow(Context *context, const Ranks *ranks, const SweepPlan *plan,
                  const Inspector *inspector) {
    RemoteDesk desk = {.desk = {take_remote, send_result, close_remote},
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .transport = ranks->transport,
                       .sweep = facts_checksum(context->arena, plan->facts),
                       .threads = thread_count(context, ranks)};
    desk_work(context, &desk.desk, plan, inspector, desk.threads);
    const char *error = context->error ? context->error : "";
    ranks->transport->send((Envelope){0, TAG_FAREWELL, 1 + strlen(error)},
                           text_format(context->arena, "%c%s", (int)context->status, error));
    ranks->transport->finish();
    context->status = STATUS_OK;
    context->error = NULL;
    context->note_count = 0;
}
