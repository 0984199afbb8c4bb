#include "roots/zeros.h"

enum { DEEPEST_SPLIT = 44, MOST_SAMPLES = 5000 /* in a piece */ };

typedef struct {
    double at;
    Reading reading;
} Sample;

typedef struct {
    Arena *scratch;
    Function1 *function;
    Sample *samples; /* in rising order */
    int count, most_samples;
} Scan;

static bool take(const Scan *scan, double at, Sample *sample) {
    sample->at = at;
    return scan->function->read(scan->function, at, &sample->reading) &&
           isfinite(sample->reading.value);
}

/* Whether five evenly spaced samples show all the sign changes between them: the parabola through
   the outer three misses the other two by less than it stays clear of 0, or of turning. */
static bool is_explained(const Sample *five) {
    double f[5], noise = 0, largest = 0;
    for (int i = 0; i < 5; i++) {
        f[i] = five[i].reading.value;
        noise = greater(noise, five[i].reading.noise);
        largest = greater(largest, fabs(f[i]));
    }
    const double slope = 0.5 * (f[4] - f[0]), bend = 0.5 * (f[4] + f[0]) - f[2];
    const double miss = greater(fabs(f[2] - 0.5 * slope + 0.25 * bend - f[1]),
                                fabs(f[2] + 0.5 * slope + 0.25 * bend - f[3]));
    if (largest <= 4 * noise || fabs(slope) - 2 * fabs(bend) > 16 * miss)
        return true;
    Interval span = interval_hull(interval_point(f[0]), interval_point(f[4]));
    if (fabs(slope) < 2 * fabs(bend))
        span = interval_hull(span, interval_point(f[2] - slope * slope / (4 * bend)));
    return interval_mignitude(span) > 4 * miss + 0.01 * fabs(bend) + noise;
}

/* Appends the samples after `low`, up to `high`. */
static bool sample_between(Scan *scan, Sample low, Sample middle, Sample high, int depth) {
    Sample five[5] = {low, low, middle, high, high};
    if (scan->count > scan->most_samples || !take(scan, 0.5 * (low.at + middle.at), &five[1]) ||
        !take(scan, 0.5 * (middle.at + high.at), &five[3]))
        return false;
    if (depth < DEEPEST_SPLIT && !is_explained(five))
        return sample_between(scan, low, five[1], middle, depth + 1) &&
               sample_between(scan, middle, five[3], high, depth + 1);
    for (int i = 1; i < 5; i++)
        *APPEND(scan->scratch, scan->samples, scan->count) = five[i];
    return true;
}

static int sign_of(Sample sample) {
    if (fabs(sample.reading.value) <= 4 * sample.reading.noise)
        return 0;
    return sample.reading.value > 0 ? 1 : -1;
}

/* The zero between samples `last` and `next`, of which those in between are 0. Either may lie
   outside the list. */
static Zero zero_between(const Scan *scan, int last, int next) {
    const Sample *samples = scan->samples;
    Zero zero = {.before = last < 0 ? 0 : sign_of(samples[last]),
                 .after = next == scan->count ? 0 : sign_of(samples[next])};
    if (zero.before * zero.after < 0)
        bracket_zero(scan->function, (Interval){samples[last].at, samples[next].at}, &zero.at);
    else if (zero.before == zero.after)
        zero.at = 0.5 * (samples[last + 1].at + samples[next - 1].at);
    else
        zero.at = samples[zero.before == 0 ? 0 : scan->count - 1].at;
    return zero;
}

static bool sample_range(Scan *scan, Interval range, int pieces) {
    Sample low, middle, high;
    if (!take(scan, range.low, &low))
        return false;
    *APPEND(scan->scratch, scan->samples, scan->count) = low;
    for (int piece = 1; piece <= pieces; piece++, low = high) {
        const double end =
            piece == pieces ? range.high : range.low + interval_width(range) / pieces * piece;
        scan->most_samples = scan->count + MOST_SAMPLES;
        if (!take(scan, 0.5 * (low.at + end), &middle) || !take(scan, end, &high) ||
            !sample_between(scan, low, middle, high, 0))
            return false;
    }
    return true;
}

bool zeros_find(Arena *arena, Function1 *function, Interval range, int pieces, ZeroList *list) {
    Scan scan = {.scratch = arena_open(arena), .function = function};
    const bool readable = sample_range(&scan, range, pieces);
    for (int last = -1, next = 0; readable && next <= scan.count; next++) {
        if (next < scan.count && sign_of(scan.samples[next]) == 0)
            continue;
        if (next > last + 1 || (last >= 0 && next < scan.count &&
                                sign_of(scan.samples[last]) != sign_of(scan.samples[next])))
            *APPEND(arena, list->zeros, list->count) = zero_between(&scan, last, next);
        last = next;
    }
    arena_close(scan.scratch);
    return readable;
}
