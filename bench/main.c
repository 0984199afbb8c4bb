/* usage: bench HOPFLAB [NAME], from the project's root */
#include "bench/harness.h"
#include "core/table_write.h"

static const struct {
    const char *name;
    void (*run)(const Bench *bench);
} BENCHMARKS[] = {
    {"tables", bench_tables},
    {"simulation", bench_simulation},
    {"orbits", bench_orbits},
};

typedef struct {
    Job job;
    const char *hopflab, *only;
} Invocation;

static void run_benchmarks(Job *job, Context *context) {
    const Invocation *invocation = (const Invocation *)job;
    const Bench bench = {context, invocation->hopflab, table_new(context->arena)};
    table_add_columns(bench.table, "job program seconds memory_MB error speedup");
    for (int k = 0; k < LENGTH(BENCHMARKS); k++)
        if (!invocation->only || text_equal(invocation->only, BENCHMARKS[k].name))
            BENCHMARKS[k].run(&bench);
    if (bench.table->row_count > 0)
        table_write(stdout, FORMAT_TABLE, bench.table);
    else if (invocation->only)
        context_fail(context, STATUS_BAD_INPUT, "no benchmark is called '%s'", invocation->only);
}

int main(int argc, char **argv) {
    Context *context = argc == 2 || argc == 3 ? context_new() : NULL;
    if (!context) {
        fputs("usage: bench HOPFLAB [NAME]\n", stderr);
        return STATUS_BAD_INPUT;
    }
    Invocation invocation = {{run_benchmarks}, argv[1], argv[2]};
    const Status status = context_guard(context, &invocation.job);
    for (int i = 0; i < context->note_count; i++)
        printf("%s\n", context->notes[i]);
    if (context->error)
        fprintf(stderr, "bench: %s\n", context->error);
    context_free(context);
    return (int)status;
}
