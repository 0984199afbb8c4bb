/* usage: bench HOPFLAB FOLDER ONLY BIFTOOL KNUT, from the project's root; the last three may be "".
   Prints Markdown tables. */
#include "bench/harness.h"
#include "core/table_write.h"

#include <stdlib.h>

typedef struct {
    const char *name, *heading, *columns;
    void (*run)(const Bench *bench);
} Benchmark;

/* Neighbours with one heading share a table. */
static const Benchmark BENCHMARKS[] = {
    {"biftool", "Peers", PEER_COLUMNS, bench_biftool},
    {"knut", "Peers", PEER_COLUMNS, bench_knut},
    {"desolve", "Peers", PEER_COLUMNS, bench_desolve},
    {"cores", "Two cores", "command one_core two_cores ratio target met MB", bench_cores},
    {"growth", "Growth", "what command N rows seconds factor MB", bench_growth},
    {"commands", "Commands", "command rows seconds MB", bench_commands},
};

typedef struct {
    Job job;
    Bench bench;
    const char *only;
} Invocation;

static void print_table(const char *heading, const Table *table) {
    printf("## %s\n\n", heading);
    table_write(stdout, FORMAT_MARKDOWN, table);
    putchar('\n');
    fflush(stdout);
}

static void run_benchmarks(Job *job, Context *context) {
    Invocation *invocation = (Invocation *)job;
    Bench *bench = &invocation->bench;
    const char *names[LENGTH(BENCHMARKS)], *only = invocation->only;
    bench->context = context;
    for (int k = 0; k < LENGTH(BENCHMARKS); k++) {
        const Benchmark *benchmark = &BENCHMARKS[k];
        names[k] = benchmark->name;
        if (!bench->table) {
            bench->table = table_new(context->arena);
            table_add_columns(bench->table, benchmark->columns);
        }
        if (!*only || text_equal(only, benchmark->name))
            benchmark->run(bench);
        if (k + 1 < LENGTH(BENCHMARKS) && text_equal(benchmark->heading, benchmark[1].heading))
            continue;
        if (bench->table->row_count > 0)
            print_table(benchmark->heading, bench->table);
        bench->table = NULL;
    }
    if (*only && text_find(only, names, LENGTH(names)) < 0)
        context_fail(context, STATUS_BAD_INPUT, "ONLY=%s: the benchmarks are %s", only,
                     text_join(context->arena, names, LENGTH(names)));
}

int main(int argc, char **argv) {
    Context *context = argc == 6 ? context_new() : NULL;
    if (!context) {
        fputs("usage: bench HOPFLAB FOLDER ONLY BIFTOOL KNUT\n", stderr);
        return STATUS_BAD_INPUT;
    }
    setenv("OMP_NUM_THREADS", "1", 1);
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    Invocation invocation = {
        {run_benchmarks},
        {.hopflab = argv[1], .folder = argv[2], .biftool = argv[4], .knut = argv[5]},
        argv[3]};
    const Status status = context_guard(context, &invocation.job);
    for (int i = 0; i < context->note_count; i++)
        printf("- %s\n", context->notes[i]);
    if (context->error)
        fprintf(stderr, "bench: %s\n", context->error);
    context_free(context);
    return (int)status;
}
