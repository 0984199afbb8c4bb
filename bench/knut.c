/* `orbits` against Knut, on the cycles of maturation-uniform from its Hopf point down to tau = 0.
 */
#include "bench/harness.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { CYCLES = 96, CHECK_STRIDE = 8, LARGEST_MATRIX = 1 << 20 };

static const char JOB[] = "96 cycles with multipliers";

/* `multiplier` is the largest modulus of a non-trivial one. */
typedef struct {
    Numbers tau, period, multiplier;
} Cycles;

typedef struct {
    int rows, columns;
    double *real, *imaginary; /* column after column */
} Matrix;

/* From a MAT file of level 4, which is a row of headers, each followed by a name and doubles. */
static Matrix read_matrix(Arena *arena, FILE *file, const char *wanted) {
    struct {
        uint32_t type, rows, columns, is_complex, name_length;
    } header;
    char name[64] = "";
    rewind(file);
    while (fread(&header, sizeof header, 1, file) == 1 && header.name_length < sizeof name &&
           fread(name, header.name_length, 1, file) == 1) {
        const size_t area = (size_t)header.rows * header.columns;
        const size_t count = header.is_complex ? 2 * area : area;
        if (count > LARGEST_MATRIX)
            break;
        double *numbers = NEW(arena, double, 2 * area);
        if (fread(numbers, sizeof *numbers, count, file) == count && text_equal(name, wanted))
            return (Matrix){(int)header.rows, (int)header.columns, numbers, numbers + area};
    }
    return (Matrix){0};
}

static double largest_nontrivial(Matrix multipliers, int column) {
    const double *re = multipliers.real + column * multipliers.rows;
    const double *im = multipliers.imaginary + column * multipliers.rows;
    int trivial = 0;
    for (int k = 0; k < multipliers.rows; k++)
        if (hypot(re[k] - 1, im[k]) < hypot(re[trivial] - 1, im[trivial]))
            trivial = k;
    double largest = 0;
    for (int k = 0; k < multipliers.rows; k++)
        largest = k == trivial ? largest : fmax(largest, hypot(re[k], im[k]));
    return largest;
}

static Cycles read_cycles(const Bench *bench) {
    Arena *arena = bench->context->arena;
    Cycles cycles = {0};
    FILE *file = fopen(bench_path(bench, "cycles.mat"), "rb");
    if (!file)
        return cycles;
    const Matrix count = read_matrix(arena, file, "knut_npoints");
    const Matrix parameters = read_matrix(arena, file, "knut_par");
    const Matrix multipliers = read_matrix(arena, file, "knut_mul");
    fclose(file);
    for (int k = 0; count.rows == 1 && k < count.real[0] && parameters.rows > 1 &&
                    k < parameters.columns && k < multipliers.columns;
         k++) {
        const double *own = parameters.real + k * parameters.rows;
        *APPEND(arena, cycles.period.values, cycles.period.count) = own[0];
        *APPEND(arena, cycles.tau.values, cycles.tau.count) = own[1];
        *APPEND(arena, cycles.multiplier.values, cycles.multiplier.count) =
            largest_nontrivial(multipliers, k);
    }
    return cycles;
}

static Cycles printed_cycles(const Bench *bench) {
    return (Cycles){bench_column(bench, "tau"), bench_column(bench, "period"),
                    bench_column(bench, "multiplier")};
}

/* The largest of the period's relative error and the multiplier's absolute one. */
static double largest_error(const Bench *bench, Cycles cycles) {
    if (cycles.tau.count < CYCLES || cycles.tau.values[cycles.tau.count - 1] > 0.1)
        return NAN;
    double largest = 0;
    for (int k = CHECK_STRIDE / 2; k < cycles.tau.count; k += CHECK_STRIDE) {
        bench_time_hopflab(bench,
                           text_format(bench->context->arena,
                                       "orbits maturation-uniform --vary tau=0:2.2 --at tau=%.17g "
                                       "--tolerance 1e-11 --digits 12",
                                       cycles.tau.values[k]),
                           0);
        const Cycles exact = printed_cycles(bench);
        if (exact.period.count != 1)
            return NAN;
        largest = fmax(largest, fabs(cycles.period.values[k] / exact.period.values[0] - 1));
        largest = fmax(largest, fabs(cycles.multiplier.values[k] - exact.multiplier.values[0]));
    }
    return largest;
}

/* Knut writes beside its input. Its first run compiles the model, and is left out. */
static Outcome run_knut(const Bench *bench) {
    const char *const words[] = {bench->knut, "-c", bench_path(bench, "cycles.knut"), NULL};
    bench_time(bench,
               (const char *[]){"cp", "bench/knut/cycles.knut", "bench/knut/cycles.vf",
                                bench->folder, NULL},
               0);
    Outcome outcome = {.timing = bench_time(bench, words, 0)};
    if (outcome.timing.succeeded) {
        outcome.timing = bench_time(bench, words, 4);
        outcome.error = largest_error(bench, read_cycles(bench));
    }
    return outcome;
}

void bench_knut(const Bench *bench) {
    Outcome ours = {.timing = bench_time_hopflab(
                        bench, "orbits maturation-uniform --vary tau=0:2.2 --points 96", 1)};
    ours.error = largest_error(bench, printed_cycles(bench));
    const Outcome theirs = *bench->knut ? run_knut(bench) : (Outcome){0};
    if (!*bench->knut)
        context_note(bench->context, "Knut is skipped: give its program, as in KNUT=bin/knut-cli");
    bench_compare(bench, JOB, ours, "Knut", *bench->knut ? &theirs : NULL, 5);
}
