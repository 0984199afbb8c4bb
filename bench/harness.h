/* Timing whole processes. A benchmark is a function listed in main.c, which adds rows to one of the
   tables. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include "core/context.h"
#include "core/table.h"

typedef struct {
    Context *context;
    const char *hopflab;        /* the program */
    const char *folder;         /* for scratch files */
    const char *biftool, *knut; /* the user's copies, or "" */
    Table *table;               /* of the benchmark that is running */
} Bench;

typedef struct {
    bool succeeded;
    double seconds, elapsed; /* of CPU time and on the clock, each the least of all runs */
    double megabytes;        /* the peak of resident memory */
} Timing;

/* `words` end with NULL; no shell reads them. The program runs again, up to 30 times, until it has
   had `budget` seconds in all. A failure is recorded as an error, with what the program said. */
Timing bench_time(const Bench *bench, const char *const *words, double budget);

/* The same for hopflab, with CSV output. Spaces part the arguments. */
Timing bench_time_hopflab(const Bench *bench, const char *arguments, double budget);

/* Whether the program can be run, and ends with status 0. */
bool bench_can_run(const Bench *bench, const char *const *words);

/* One of the scratch files. This one holds what the last program printed. */
#define BENCH_OUTPUT "output.csv"
const char *bench_path(const Bench *bench, const char *name);

typedef struct {
    double *values;
    int count;
} Numbers;

/* A column of the CSV that the last program printed. A cell that is no number reads as NaN. */
Numbers bench_column(const Bench *bench, const char *name);

/* Of that CSV. */
int bench_row_count(const Bench *bench);

Cell bench_seconds_cell(double seconds);
Cell bench_megabytes_cell(Timing timing);

/* One program's part in a job. `error` is NaN if it could not be measured. */
typedef struct {
    Timing timing;
    double error;
} Outcome;

#define PEER_COLUMNS "job seconds MB error peer peer_seconds peer_MB peer_error ratio target met"

/* Adds a row of PEER_COLUMNS. `theirs` is NULL if the peer is skipped, and `target` may be NaN. */
void bench_compare(const Bench *bench, const char *job, Outcome ours, const char *peer,
                   const Outcome *theirs, double target);

void bench_biftool(const Bench *bench);
void bench_knut(const Bench *bench);
void bench_desolve(const Bench *bench);
void bench_cores(const Bench *bench);
void bench_growth(const Bench *bench);
void bench_commands(const Bench *bench);

#endif
