/* `simulate` against R's deSolve, on a run that turns uniform and on one that keeps a pattern. */
#include "bench/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBERS = 3 * 2001, OUR_RUNS = 30, PEER_RUNS = 5 };

typedef struct {
    const char *name; /* also names the job for desolve.R */
    const char *model, *setting, *histories[2];
} Start;

static const Start STARTS[] = {
    {"maturation", "maturation-b", "tau=1.36", {"u=eq(u) + 0.01*cos(x)", "v=eq(v) + 0.01*cos(x)"}},
    {"pattern", "schnakenberg", "tau=0.5", {"u=eq(u) + 0.5*cos(pi*x/5)", "v=eq(v)"}},
};

static Timing simulate(const Bench *bench, Start start, const char *tolerance, const char *until,
                       int runs) {
    return bench_time(bench,
                      (const char *[]){bench->hopflab, "simulate", start.model, "--set",
                                       start.setting, "--history", start.histories[0], "--history",
                                       start.histories[1], "--until", until, "--series=2000",
                                       "--format=csv", "--tolerance", tolerance, NULL},
                      runs);
}

/* Both outputs have one line to skip, and then rows t,u,v. The largest relative difference. */
static double largest_error(Timing run, Timing reference) {
    if (!run.succeeded || !reference.succeeded)
        return NAN;
    char *got = strchr(run.output, '\n'), *want = strchr(reference.output, '\n');
    double largest = 0;
    for (int k = 0; k < NUMBERS; k++) {
        if (!got || !want || !*got || !*want)
            return NAN;
        const double a = strtod(got + 1, &got), b = strtod(want + 1, &want);
        largest = k % 3 ? fmax(largest, fabs(a / b - 1)) : largest;
    }
    return largest;
}

static void compare(const Bench *bench, Start start, bool with_peer) {
    static const char *const TOLERANCES[] = {"1e-3", "1e-6"};
    const Timing reference = simulate(bench, start, "1e-12", "200", 1);
    double peer_seconds = NAN;
    if (with_peer) {
        Timing peer = bench_time(
            bench, (const char *[]){"Rscript", "bench/desolve.R", start.name, NULL}, PEER_RUNS);
        const double error = largest_error(peer, reference);
        bench_report(bench, start.name, "deSolve", peer, error, NAN);
        peer_seconds = peer.seconds;
        if (peer.succeeded)
            context_note(bench->context, "%s: deSolve spent %.2f s of its first run in the solver",
                         start.name, strtod(peer.output, NULL));
    }
    for (int k = 0; k < LENGTH(TOLERANCES); k++) {
        const Timing ours = simulate(bench, start, TOLERANCES[k], "200", OUR_RUNS);
        bench_report(bench, start.name,
                     text_format(bench->context->arena, "hopflab, tolerance %s", TOLERANCES[k]),
                     ours, largest_error(ours, reference), peer_seconds);
    }
}

void bench_simulation(const Bench *bench) {
    const bool with_peer =
        bench_has_peer(bench, (const char *[]){"Rscript", "-e", "library(deSolve)", NULL},
                       "deSolve", "it needs R and that package (Debian: r-cran-desolve)");
    for (int k = 0; k < LENGTH(STARTS); k++)
        compare(bench, STARTS[k], with_peer);
    /* For the growth of time and memory with the length of the run. */
    bench_report(bench, "pattern x 100", "hopflab, tolerance 1e-6",
                 simulate(bench, STARTS[1], "1e-6", "20000", 3), NAN, NAN);
}
