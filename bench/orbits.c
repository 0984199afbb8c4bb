/* `orbits` and `patterns` on whole branches, with multipliers or roots at every point. */
#include "bench/harness.h"

#include <math.h>

static const struct {
    const char *job, *command, *model, *range, *mode;
    int runs;
} JOBS[] = {
    {"one uniform branch", "orbits", "maturation-uniform", "tau=0:2.2", NULL, 20},
    {"the same with diffusion", "orbits", "maturation", "tau=0:2.2", NULL, 5},
    {"Brusselator patterns", "patterns", "brusselator", "b=2:3.2", NULL, 5},
    {"fear-b, mode 0", "orbits", "fear-b", "tau=0:40", "--mode=0", 1},
    {"fear-b, all modes", "orbits", "fear-b", "tau=0:40", NULL, 1},
};

static int count_rows(const char *csv) {
    int lines = 0;
    for (; csv && *csv; csv++)
        lines += *csv == '\n';
    return lines - 1;
}

void bench_orbits(const Bench *bench) {
    for (int k = 0; k < LENGTH(JOBS); k++) {
        const Timing timing =
            bench_time(bench,
                       (const char *[]){bench->hopflab, JOBS[k].command, JOBS[k].model, "--vary",
                                        JOBS[k].range, "--format=csv", JOBS[k].mode, NULL},
                       JOBS[k].runs);
        bench_report(
            bench, JOBS[k].job,
            text_format(bench->context->arena, "hopflab, %d rows", count_rows(timing.output)),
            timing, NAN, NAN);
    }
}
