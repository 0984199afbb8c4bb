/* `hopf` and `map` against DDE-BIFTOOL, which runs biftool/jobs.m in Octave. */
#include "bench/harness.h"

#include <complex.h>
#include <math.h>

#define HOPF_VALUES "hopf maturation-b --vary tau=0:12"
#define MAP "map maturation --vary c=0:3 --vary tau=0:5"

static const char PEER[] = "DDE-BIFTOOL";

static Timing run_octave(const Bench *bench, const char *job) {
    return bench_time(
        bench,
        (const char *[]){"octave-cli", "--norc", "bench/biftool/jobs.m", bench->biftool, job, NULL},
        0);
}

static const char *const HOPF_COLUMNS[] = {"tau", "omega", "l1"};

/* Relative, of each printed value against the reference row nearest in tau. */
static double hopf_error(const Bench *bench, const Numbers *exact, int rows) {
    const Numbers tau = bench_column(bench, "tau");
    double largest = 0;
    if (tau.count != rows || exact->count == 0)
        return NAN;
    for (int i = 0; i < LENGTH(HOPF_COLUMNS); i++) {
        const Numbers printed = bench_column(bench, HOPF_COLUMNS[i]);
        for (int k = 0; k < printed.count; k++) {
            int near = 0;
            for (int row = 0; row < exact->count; row++)
                if (fabs(exact->values[row] - tau.values[k]) <
                    fabs(exact->values[near] - tau.values[k]))
                    near = row;
            largest = fmax(largest, fabs(printed.values[k] / exact[i].values[near] - 1));
        }
    }
    return largest;
}

static void compare_hopf_values(const Bench *bench) {
    Numbers exact[LENGTH(HOPF_COLUMNS)];
    bench_time_hopflab(bench, HOPF_VALUES " --digits 30", 0);
    for (int i = 0; i < LENGTH(HOPF_COLUMNS); i++)
        exact[i] = bench_column(bench, HOPF_COLUMNS[i]);
    Outcome ours = {.timing = bench_time_hopflab(bench, HOPF_VALUES " --digits 16", 1)},
            theirs = {0};
    ours.error = hopf_error(bench, exact, 11);
    if (*bench->biftool) {
        theirs.timing = run_octave(bench, "hopf");
        theirs.error = hopf_error(bench, exact, 5);
    }
    bench_compare(bench, "Hopf values with l1", ours, PEER, *bench->biftool ? &theirs : NULL, 2000);
}

/* The characteristic function of `maturation` in mode 0, at lambda = i omega, by hand. */
static double complex characteristic(const double *point) {
    const double r = 0.8, capacity = 3, s = 0.6, mu = 0.2, c = point[0], tau = point[1];
    const double complex lambda = I * point[2], delayed = cexp(-lambda * tau);
    const double u = mu / (c * exp(-s * tau) - mu), predation = r * (1 - u / capacity) / (1 + u);
    return (lambda - r * (1 - 2 * u / capacity) + predation) * (lambda + mu - mu * delayed) +
           mu * predation * delayed;
}

/* From (c, tau, omega) to the curve: the length of the shortest Newton step. */
static double distance_to_curve(const double *point) {
    const double step = 1e-6;
    double re_re = 0, re_im = 0, im_im = 0;
    for (int k = 0; k < 3; k++) {
        double moved[] = {point[0], point[1], point[2]};
        moved[k] += step;
        const double complex slope = (characteristic(moved) - characteristic(point)) / step;
        re_re += creal(slope) * creal(slope);
        re_im += creal(slope) * cimag(slope);
        im_im += cimag(slope) * cimag(slope);
    }
    const double re = creal(characteristic(point)), im = cimag(characteristic(point));
    return sqrt((im_im * re * re - 2 * re_im * re * im + re_re * im * im) /
                (re_re * im_im - re_im * re_im));
}

static double curve_error(const Bench *bench) {
    const Numbers c = bench_column(bench, "c"), tau = bench_column(bench, "tau");
    const Numbers omega = bench_column(bench, "omega");
    double largest = 0;
    int points = 0;
    for (int k = 0; k < omega.count; k++)
        if (omega.values[k] > 0) {
            points++;
            largest =
                fmax(largest,
                     distance_to_curve((double[]){c.values[k], tau.values[k], omega.values[k]}));
        }
    return points >= 200 ? largest : NAN;
}

static void compare_curves(const Bench *bench) {
    Outcome ours = {.timing = bench_time_hopflab(bench, MAP " --points 200", 1)}, theirs = {0};
    ours.error = curve_error(bench);
    if (*bench->biftool) {
        theirs.timing = run_octave(bench, "curve");
        theirs.error = curve_error(bench);
    }
    bench_compare(bench, "Hopf curve, 200 points", ours, PEER, *bench->biftool ? &theirs : NULL,
                  1000);
}

/* The peer's time for its sample is scaled to the whole grid. The error of both programs is the
   number of points at which their counts differ. */
static void compare_grids(const Bench *bench) {
    Outcome ours = {.timing = bench_time_hopflab(bench, MAP " --grid 200x200", 1), NAN},
            theirs = {0};
    if (*bench->biftool) {
        const Numbers counts = bench_column(bench, "unstable_roots");
        theirs.timing = run_octave(bench, "grid");
        const Numbers rows = bench_column(bench, "row"), seconds = bench_column(bench, "seconds");
        const Numbers sample = bench_column(bench, "unstable_roots");
        theirs.error = rows.count > 0 && counts.count == 200 * 200 ? 0 : NAN;
        for (int k = 0; !isnan(theirs.error) && k < rows.count; k++)
            theirs.error += fmax(counts.values[(int)rows.values[k]], -1) != sample.values[k];
        if (rows.count > 0)
            theirs.timing.seconds +=
                seconds.values[rows.count - 1] * ((double)counts.count / rows.count - 1);
        if (theirs.error > 0)
            context_fail(bench->context, STATUS_CHECK_FAILED, "the grids differ");
        ours.error = theirs.error;
        context_note(bench->context, "grid: %s's time is scaled from %d points", PEER, rows.count);
    }
    bench_compare(bench, "stability, 200 × 200 grid", ours, PEER, *bench->biftool ? &theirs : NULL,
                  2000);
}

void bench_biftool(const Bench *bench) {
    if (!*bench->biftool)
        context_note(bench->context,
                     "%s is skipped: give its folder, as in BIFTOOL=dde_biftool; it needs Octave",
                     PEER);
    compare_hopf_values(bench);
    compare_curves(bench);
    compare_grids(bench);
}
