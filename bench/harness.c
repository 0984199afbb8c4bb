#include "bench/harness.h"

#include "plots/bytes.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

static double seconds(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bool start(const char *const *words, const int ends[2], pid_t *child) {
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    const bool started =
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawnp(child, words[0], &actions, NULL, (char *const *)words, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

static Timing time_once(Arena *arena, const char *const *words) {
    int ends[2], status;
    pid_t child = 0;
    if (pipe(ends) != 0)
        return (Timing){0};
    const bool started = start(words, ends, &child);
    close(ends[1]);
    Bytes output = {0};
    char chunk[1 << 14];
    bytes_append(arena, &output, "", 0);
    for (ssize_t length; (length = read(ends[0], chunk, sizeof chunk)) > 0;)
        bytes_append(arena, &output, chunk, (size_t)length);
    close(ends[0]);
    struct rusage usage;
    if (!started || wait4(child, &status, 0, &usage) != child)
        return (Timing){0};
    return (Timing){status == 0, seconds(usage.ru_utime) + seconds(usage.ru_stime),
                    (double)usage.ru_maxrss / 1024, output.start};
}

/* A child's peak memory starts from its parent's, so the outputs of repeats are not kept. */
Timing bench_time(const Bench *bench, const char *const *words, int runs) {
    Timing best = time_once(bench->context->arena, words);
    for (int k = 1; k < runs && best.succeeded; k++) {
        Arena *scratch = arena_open(bench->context->arena);
        const Timing again = time_once(scratch, words);
        best.succeeded = again.succeeded;
        best.seconds = fmin(again.seconds, best.seconds);
        arena_close(scratch);
    }
    return best;
}

bool bench_has_peer(const Bench *bench, const char *const *probe, const char *name,
                    const char *remedy) {
    const bool present = bench_time(bench, probe, 1).succeeded;
    if (!present)
        context_note(bench->context, "%s is skipped: %s", name, remedy);
    return present;
}

void bench_report(const Bench *bench, const char *job, const char *program, Timing timing,
                  double error, double peer_seconds) {
    if (!timing.succeeded) {
        context_fail(bench->context, STATUS_CHECK_FAILED, "%s failed on '%s'", program, job);
        return;
    }
    Cell *row = table_add_row(bench->table);
    row[0] = cell_text(job);
    row[1] = cell_text(program);
    row[2] = cell_double(timing.seconds, 3);
    row[3] = cell_double(round(timing.megabytes), 6);
    row[4] = cell_double(error, 2);
    row[5] = cell_double(round(peer_seconds / timing.seconds), 6);
}
