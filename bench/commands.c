/* Whole commands, by themselves. */
#include "bench/harness.h"

#include <math.h>
#include <string.h>

enum { MOST_WORDS = 16 };

typedef struct {
    const char *line;
    int runs;
} Task;

static const Task TABLES[] = {
    {"hopf fear-b --vary tau=0:40", 20},
    {"hopf fear-b --vary tau=0:40 --digits 1000", 2},
    {"hopf fear-b --vary tau=0:40 --certify", 3},
    {"hopf maturation-b --vary tau=0:12", 20},
    {"hopf fear-nonlocal --vary tau=0:20", 3},
    {"hopf fear-nonlocal --vary tau=0:20 --set L=8*pi", 1},
    {"map fear --vary K=0:4 --vary tau=0:12", 5},
    {"map fear --vary K=0:4 --vary tau=0:12 --grid 200x200", 3},
    {"switching two-delays --vary tau1=0:20 --vary tau2=0:20", 3},
};

static const Task ORBITS[] = {
    {"orbits maturation-uniform --vary tau=0:2.2", 20},
    {"orbits maturation --vary tau=0:2.2", 5},
    {"patterns brusselator --vary b=2:3.2", 5},
    {"orbits fear-b --vary tau=0:40 --mode 0", 1},
    {"orbits fear-b --vary tau=0:40", 1},
};

static int count_rows(const char *csv) {
    int lines = 0;
    for (; csv && *csv; csv++)
        lines += *csv == '\n';
    return lines - 1;
}

static void run_tasks(const Bench *bench, const Task *tasks, int count) {
    Arena *arena = bench->context->arena;
    for (int k = 0; k < count; k++) {
        const char *words[MOST_WORDS] = {bench->hopflab};
        char *rest = text_format(arena, "%s --format=csv", tasks[k].line);
        for (int word = 1; rest && word + 1 < MOST_WORDS; word++)
            words[word] = strsep(&rest, " ");
        const Timing timing = bench_time(bench, words, tasks[k].runs);
        bench_report(bench, tasks[k].line,
                     text_format(arena, "hopflab, %d rows", count_rows(timing.output)), timing, NAN,
                     NAN);
    }
}

void bench_tables(const Bench *bench) {
    run_tasks(bench, TABLES, LENGTH(TABLES));
}

void bench_orbits(const Bench *bench) {
    run_tasks(bench, ORBITS, LENGTH(ORBITS));
}
