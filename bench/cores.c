/* Seconds on the clock with one thread and with two, whose outputs must be the same bytes. */
#include "bench/harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *line;
    double target;
} JOBS[] = {
    {"sweep hopf fear --vary K=0.1:3:400 --vary tau=0:12", 1.8},
    {"sweep simulate maturation-b --vary tau=1:5:10 --vary c=12:16:8 --until 200", 1.8},
    {"hopf maturation-b --vary tau=0:12 --digits 1000", NAN},
};

static void compare_threads(const Bench *bench, const char *line, double target) {
    const char *first = bench_path(bench, "one-thread.csv");
    const Timing one = bench_time_hopflab(bench, line, 3);
    rename(bench_path(bench, BENCH_OUTPUT), first);
    setenv("OMP_NUM_THREADS", "2", 1);
    const Timing two = bench_time_hopflab(bench, line, 3);
    setenv("OMP_NUM_THREADS", "1", 1);
    const char *second = bench_path(bench, "two-threads.csv");
    rename(bench_path(bench, BENCH_OUTPUT), second);
    if (!one.succeeded || !two.succeeded ||
        !bench_time(bench, (const char *[]){"cmp", first, second, NULL}, 0).succeeded)
        return;
    const double ratio = one.elapsed / two.elapsed;
    Cell *row = table_add_row(bench->table);
    row[0] = cell_text(line);
    row[1] = bench_seconds_cell(one.elapsed);
    row[2] = bench_seconds_cell(two.elapsed);
    row[3] = cell_double(ratio, 3);
    row[4] = cell_double(target, 6);
    row[5] = cell_text(isnan(target) ? "" : ratio >= target ? "yes" : "no");
    row[6] = bench_megabytes_cell(two);
}

void bench_cores(const Bench *bench) {
    for (int k = 0; k < LENGTH(JOBS); k++)
        compare_threads(bench, JOBS[k].line, JOBS[k].target);
}
