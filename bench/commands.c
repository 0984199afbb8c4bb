/* Whole commands that have no peer. */
#include "bench/harness.h"

static const char *const LINES[] = {
    "hopf fear-b --vary tau=0:40",
    "hopf fear-b --vary tau=0:40 --certify",
    "hopf fear-nonlocal --vary tau=0:20",
    "branch maturation-b --vary tau=0:12",
    "map fear --vary K=0:4 --vary tau=0:12",
    "map maturation-b --vary c=0:20 --vary tau=0:12",
    "map maturation-b --vary c=0:20 --vary tau=0:12 --grid 200x200",
    "map two-delays --vary tau1=0:20 --vary tau2=0:20 --grid 200x200",
    "switching two-delays --vary tau1=0:20 --vary tau2=0:20",
    "orbits maturation --vary tau=0:2.2",
    "orbits fear-b --vary tau=0:40 --mode 0",
    "patterns brusselator --vary b=2:3.2",
};

void bench_commands(const Bench *bench) {
    for (int k = 0; k < LENGTH(LINES); k++) {
        const Timing timing = bench_time_hopflab(bench, LINES[k], 0.5);
        if (!timing.succeeded)
            continue;
        Cell *row = table_add_row(bench->table);
        row[0] = cell_text(LINES[k]);
        row[1] = cell_integer(bench_row_count(bench));
        row[2] = bench_seconds_cell(timing.seconds);
        row[3] = bench_megabytes_cell(timing);
    }
}
