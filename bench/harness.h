/* Timing whole processes side by side. A benchmark is a file with one function, listed in main.c.
 */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include "core/context.h"
#include "core/table.h"

typedef struct {
    Context *context;
    const char *hopflab; /* the program */
    Table *table;        /* job, program, seconds, memory_MB, error, speedup */
} Bench;

typedef struct {
    bool succeeded;
    double seconds;   /* of CPU time, the least of all runs */
    double megabytes; /* the peak of resident memory */
    char *output;
} Timing;

/* `words` end with NULL; no shell reads them. Standard error is dropped. */
Timing bench_time(const Bench *bench, const char *const *words, int runs);

/* Whether a peer can be run. If not, says that it is skipped and how to get it. */
bool bench_has_peer(const Bench *bench, const char *const *probe, const char *name,
                    const char *remedy);

/* `peer_seconds` and `error` may be NaN. A failed run is recorded as an error. */
void bench_report(const Bench *bench, const char *job, const char *program, Timing timing,
                  double error, double peer_seconds);

void bench_simulation(const Bench *bench);
void bench_tables(const Bench *bench);
void bench_orbits(const Bench *bench);

#endif
