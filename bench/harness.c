/* A child's peak memory starts from its parent's, so outputs go to files and are never held whole.
 */
#include "bench/harness.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

enum { MOST_RUNS = 30, MOST_WORDS = 32, LONGEST_LINE = 4096 };

static const char MESSAGES[] = "messages.txt";

const char *bench_path(const Bench *bench, const char *name) {
    return text_format(bench->context->arena, "%s/%s", bench->folder, name);
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool start(const Bench *bench, const char *const *words, pid_t *child) {
    const int flags = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    const bool started =
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, bench_path(bench, BENCH_OUTPUT),
                                         flags, 0666) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, bench_path(bench, MESSAGES),
                                         flags, 0666) == 0 &&
        posix_spawnp(child, words[0], &actions, NULL, (char *const *)words, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

static Timing time_once(const Bench *bench, const char *const *words) {
    int status;
    pid_t child = 0;
    struct rusage usage;
    const double began = clock_seconds();
    if (!start(bench, words, &child) || wait4(child, &status, 0, &usage) != child)
        return (Timing){0};
    return (Timing){status == 0, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                    clock_seconds() - began, (double)usage.ru_maxrss / 1024};
}

bool bench_can_run(const Bench *bench, const char *const *words) {
    return time_once(bench, words).succeeded;
}

static void report_failure(const Bench *bench, const char *const *words) {
    char message[LONGEST_LINE] = "";
    FILE *file = fopen(bench_path(bench, MESSAGES), "r");
    if (file) {
        message[fread(message, 1, sizeof message - 1, file)] = '\0';
        fclose(file);
    }
    const char *line = words[0];
    while (*++words)
        line = text_format(bench->context->arena, "%s %s", line, *words);
    context_fail(bench->context, STATUS_CHECK_FAILED, "'%s' failed\n%s", line, message);
}

Timing bench_time(const Bench *bench, const char *const *words, double budget) {
    Timing best = time_once(bench, words);
    budget -= best.seconds;
    for (int k = 1; k < MOST_RUNS && budget > 0 && best.succeeded; k++) {
        const Timing again = time_once(bench, words);
        best = (Timing){again.succeeded, fmin(again.seconds, best.seconds),
                        fmin(again.elapsed, best.elapsed), again.megabytes};
        budget -= again.seconds;
    }
    if (!best.succeeded)
        report_failure(bench, words);
    return best;
}

Timing bench_time_hopflab(const Bench *bench, const char *arguments, double budget) {
    const char *words[MOST_WORDS] = {bench->hopflab};
    char *rest = text_format(bench->context->arena, "%s --format=csv", arguments);
    for (int k = 1; rest && k + 1 < MOST_WORDS; k++)
        words[k] = strsep(&rest, " ");
    return bench_time(bench, words, budget);
}

static int position_in_header(char *header, const char *name) {
    for (int position = 0; header; position++)
        if (text_equal(strsep(&header, ",\n"), name))
            return position;
    return -1;
}

static double number_at(char *line, int position) {
    for (int k = 0; k < position && line; k++)
        strsep(&line, ",");
    char *end = line;
    const double value = line ? strtod(line, &end) : NAN;
    return end == line ? NAN : value;
}

Numbers bench_column(const Bench *bench, const char *name) {
    Numbers numbers = {0};
    char line[LONGEST_LINE];
    FILE *file = fopen(bench_path(bench, BENCH_OUTPUT), "r");
    if (!file)
        return numbers;
    const int position = fgets(line, sizeof line, file) ? position_in_header(line, name) : -1;
    while (position >= 0 && fgets(line, sizeof line, file))
        *APPEND(bench->context->arena, numbers.values, numbers.count) = number_at(line, position);
    fclose(file);
    return numbers;
}

int bench_row_count(const Bench *bench) {
    int lines = 0;
    FILE *file = fopen(bench_path(bench, BENCH_OUTPUT), "r");
    if (!file)
        return 0;
    for (int c; (c = getc(file)) != EOF;)
        lines += c == '\n';
    fclose(file);
    return lines - 1;
}

Cell bench_seconds_cell(double seconds) {
    return seconds < 100 ? cell_double(seconds, 3) : cell_integer(lround(seconds));
}

Cell bench_megabytes_cell(Timing timing) {
    return cell_integer(lround(timing.megabytes));
}

static void fill_outcome(Outcome outcome, Cell *cells) {
    cells[0] = bench_seconds_cell(outcome.timing.seconds);
    cells[1] = bench_megabytes_cell(outcome.timing);
    cells[2] = cell_double(outcome.error, 2);
}

void bench_compare(const Bench *bench, const char *job, Outcome ours, const char *peer,
                   const Outcome *theirs, double target) {
    if (!ours.timing.succeeded || (theirs && !theirs->timing.succeeded))
        return;
    if (theirs && isnan(ours.error + theirs->error))
        context_fail(bench->context, STATUS_CHECK_FAILED, "%s: the answers could not be compared",
                     job);
    Cell *row = table_add_row(bench->table);
    row[0] = cell_text(job);
    fill_outcome(ours, row + 1);
    row[4] = cell_text(peer);
    row[9] = cell_double(target, 6);
    row[10] = cell_text("skipped");
    if (!theirs)
        return;
    const double ratio = theirs->timing.seconds / ours.timing.seconds;
    fill_outcome(*theirs, row + 5);
    row[8] = ratio < 10 ? cell_double(ratio, 2) : cell_integer(lround(ratio));
    row[10] = cell_text(!(ours.error <= theirs->error) ? "less accurate"
                        : isnan(target)                ? ""
                        : ratio >= target              ? "yes"
                                                       : "no");
}
