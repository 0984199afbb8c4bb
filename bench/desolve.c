/* `simulate` against R's deSolve, on a run that turns uniform and on one that keeps a pattern. */
#include "bench/harness.h"

#include <math.h>

typedef struct {
    const char *name; /* for desolve.R */
    const char *job, *start;
    double target;
} Run;

static const Run RUNS[] = {
    {"maturation", "simulation of maturation-b",
     "maturation-b --set tau=1.36 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)", 30},
    {"pattern", "simulation of a pattern",
     "schnakenberg --set tau=0.5 --history u=eq(u)+0.5*cos(pi*x/5) --history v=eq(v)", NAN},
};

static const char *const VARIABLES[] = {"u", "v"};

static Timing simulate(const Bench *bench, Run run, const char *tolerance, double budget) {
    return bench_time_hopflab(bench,
                              text_format(bench->context->arena,
                                          "simulate %s --until 200 --series 2000 --tolerance %s",
                                          run.start, tolerance),
                              budget);
}

/* Of the last program's means, relative. */
static double largest_error(const Bench *bench, const Numbers *reference) {
    double largest = 0;
    for (int i = 0; i < LENGTH(VARIABLES); i++) {
        const Numbers means = bench_column(bench, VARIABLES[i]);
        if (means.count != reference[i].count)
            return NAN;
        for (int k = 0; k < means.count; k++)
            largest = fmax(largest, fabs(means.values[k] / reference[i].values[k] - 1));
    }
    return largest;
}

static void compare(const Bench *bench, Run run, bool with_peer) {
    Numbers reference[LENGTH(VARIABLES)];
    simulate(bench, run, "1e-12", 0);
    for (int i = 0; i < LENGTH(VARIABLES); i++)
        reference[i] = bench_column(bench, VARIABLES[i]);
    Outcome ours = {.timing = simulate(bench, run, "1e-6", 1)}, theirs = {0};
    ours.error = largest_error(bench, reference);
    if (with_peer) {
        theirs.timing =
            bench_time(bench, (const char *[]){"Rscript", "bench/desolve.R", run.name, NULL}, 4);
        theirs.error = largest_error(bench, reference);
        const Numbers solver = bench_column(bench, "solver_seconds");
        if (solver.count > 0)
            context_note(bench->context, "%s: deSolve spent %.2f s in its solver", run.job,
                         solver.values[0]);
    }
    bench_compare(bench, run.job, ours, "deSolve", with_peer ? &theirs : NULL, run.target);
}

void bench_desolve(const Bench *bench) {
    const bool with_peer =
        bench_can_run(bench, (const char *[]){"Rscript", "-e", "library(deSolve)", NULL});
    if (!with_peer)
        context_note(bench->context,
                     "deSolve is skipped: it needs R and that package (Debian: r-cran-desolve)");
    for (int k = 0; k < LENGTH(RUNS); k++)
        compare(bench, RUNS[k], with_peer);
}
