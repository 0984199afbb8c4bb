/* Jobs at their usual size, and at ten times that. */
#include "bench/harness.h"

#include <string.h>

typedef struct {
    const char *what;
    const char *line; /* N stands for the size */
    const char *sizes[2];
} Growth;

#define MAP_WINDOW "--vary c=0:3 --vary tau=0:5"
#define CHAIN "bench/models/chain-N.yaml"
#define PATTERN_RUN                                                                                \
    "simulate schnakenberg --set tau=0.5 --history u=1+cos(pi*x/5)/2 --history v=0.9"

static const Growth GROWTHS[] = {
    {"modes", "hopf maturation-b --vary tau=0:12 --set L=N", {"6.3", "63"}},
    {"modes", "branch maturation-b --vary tau=0:12 --set L=N", {"6.3", "63"}},
    {"modes", "map maturation " MAP_WINDOW " --set L=N", {"6.3", "63"}},
    {"modes", "map maturation-b --vary c=0:20 --vary tau=0:12 --set L=N", {"6.3", "63"}},
    {"modes",
     "switching bench/models/two-delays.yaml --vary tau1=0:10 --vary tau2=0:10 --set L=N",
     {"6.3", "63"}},
    {"crossings", "hopf mackey-glass --vary tau=0:N", {"200", "2000"}},
    {"crossings", "map mackey-glass --vary beta=0:1 --vary tau=0:N", {"20", "200"}},
    {"variables", "hopf " CHAIN " --vary tau=0:20", {"2", "20"}},
    {"variables", "branch " CHAIN " --vary b=0:4", {"2", "20"}},
    {"variables", "map " CHAIN " --vary b=0:4 --vary tau=0:20", {"2", "20"}},
    {"variables", "simulate " CHAIN " --until 200", {"2", "20"}},
    {"digits", "hopf maturation-b --vary tau=0:12 --digits N", {"10", "100"}},
    {"digits", "hopf maturation-b --vary tau=0:12 --digits N", {"100", "1000"}},
    {"grid points", "map maturation " MAP_WINDOW " --grid 200xN", {"200", "2000"}},
    {"cells", PATTERN_RUN " --until 200 --cells N", {"64", "640"}},
    {"sweep points", "sweep hopf fear --vary K=0.1:3:N --vary tau=0:12", {"40", "400"}},
    {"run length", PATTERN_RUN " --until N", {"200", "2000"}},
};

static Timing time_at_size(const Bench *bench, const char *line, const char *size) {
    const char *mark = strchr(line, 'N');
    return bench_time_hopflab(
        bench,
        text_format(bench->context->arena, "%.*s%s%s", (int)(mark - line), line, size, mark + 1),
        0.3);
}

void bench_growth(const Bench *bench) {
    Arena *arena = bench->context->arena;
    for (const Growth *growth = GROWTHS; growth < GROWTHS + LENGTH(GROWTHS); growth++) {
        Timing timings[2];
        int rows[2];
        for (int k = 0; k < 2; k++) {
            timings[k] = time_at_size(bench, growth->line, growth->sizes[k]);
            rows[k] = bench_row_count(bench);
        }
        if (!timings[0].succeeded || !timings[1].succeeded)
            continue;
        Cell *row = table_add_row(bench->table);
        row[0] = cell_text(growth->what);
        row[1] = cell_text(growth->line);
        row[2] = cell_text(text_format(arena, "%s → %s", growth->sizes[0], growth->sizes[1]));
        row[3] = cell_text(text_format(arena, "%d → %d", rows[0], rows[1]));
        row[4] =
            cell_text(text_format(arena, "%.3g → %.3g", timings[0].seconds, timings[1].seconds));
        row[5] = cell_double(timings[1].seconds / timings[0].seconds, 3);
        row[6] = cell_text(
            text_format(arena, "%.0f → %.0f", timings[0].megabytes, timings[1].megabytes));
    }
}
