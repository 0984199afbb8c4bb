#include "roots/slab.h"

#include "core/dense.h"
#include "core/limits.h"

static int sample_length(const PencilPath *path) {
    return pencil_length(path->shape) + (path->expanded ? quasi_length(path->expanded) : 0);
}

static bool take_sample(Arena *arena, PencilPath *path, int segment, double fraction,
                        double *errors, PathSample *sample) {
    const int length = sample_length(path);
    sample->entries = NEW(arena, double, 2 * length);
    sample->rates = sample->entries + length;
    return path->sample(path, segment, fraction, sample->entries, sample->rates, errors);
}

static void enclose(Arena *arena, int length, Slab *slab, double caution) {
    const double reach = 0.5 * interval_width(slab->range);
    slab->remainder = NEW(arena, double, 2 * length);
    slab->spread = slab->remainder + length;
    for (int k = 0; k < length; k++) {
        const double value = slab->middle.entries[k], rate = slab->middle.rates[k];
        const double by_values = greater(fabs(slab->low.entries[k] - value + reach * rate),
                                         fabs(slab->high.entries[k] - value - reach * rate));
        const double by_slopes =
            greater(fabs(slab->low.rates[k] - rate), fabs(slab->high.rates[k] - rate));
        slab->remainder[k] =
            caution * greater(by_values, 0.5 * reach * by_slopes) + slab->errors[k];
        slab->spread[k] = reach * fabs(rate) + slab->remainder[k];
    }
}

Slab *slab_of_segment(Arena *arena, PencilPath *path, int segment, double caution) {
    double *errors = NEW(arena, double, sample_length(path));
    Slab *slab = NEW(arena, Slab, 1);
    *slab = (Slab){.segment = segment, .range = {0, 1}, .errors = errors};
    if (!take_sample(arena, path, segment, 0, NULL, &slab->low) ||
        !take_sample(arena, path, segment, 0.5, errors, &slab->middle) ||
        !take_sample(arena, path, segment, 1, NULL, &slab->high))
        return NULL;
    enclose(arena, sample_length(path), slab, caution);
    return slab;
}

Slab *slab_half(Arena *arena, PencilPath *path, Slab *slab, int which, double caution) {
    if (slab->halves[which])
        return slab->halves[which];
    const double centre = interval_middle(slab->range);
    Slab *half = NEW(arena, Slab, 1);
    *half = (Slab){.segment = slab->segment,
                   .depth = slab->depth + 1,
                   .range = {which ? centre : slab->range.low, which ? slab->range.high : centre},
                   .low = which ? slab->middle : slab->low,
                   .high = which ? slab->high : slab->middle,
                   .errors = slab->errors};
    if (!take_sample(arena, path, half->segment, interval_middle(half->range), NULL, &half->middle))
        return NULL;
    enclose(arena, sample_length(path), half, caution);
    return slab->halves[which] = half;
}

Exclusion exclusion_new(Arena *arena, const PencilPath *path, double weight) {
    const PencilShape shape = path->shape;
    const int area = shape.size * shape.size;

    return (Exclusion){.shape = shape,
                       .expanded = path->expanded,
                       .coefficients = path->expanded ? quasi_enclosure_new(arena, path->expanded)
                                                      : (QuasiEnclosure){0},
                       .weight = weight,
                       .work = pencil_work_new(arena, shape),
                       .by_lambda = NEW(arena, double complex, area),
                       .by_path = NEW(arena, double complex, area),
                       .rest_by_lambda = NEW(arena, double, area),
                       .rest_by_path = NEW(arena, double, area),
                       .sizes = NEW(arena, double, area),
                       .from_lambda = NEW(arena, double, area),
                       .from_path = NEW(arena, double, area)};
}

bool exclusion_by_expansion(Exclusion *exclusion, const Slab *slab, Segment segment) {
    const QuasiShape *shape = exclusion->expanded;
    const QuasiEnclosure enclosure = exclusion->coefficients;
    if (!shape)
        return false;
    if (exclusion->collapsed != slab) {
        const int first = pencil_length(exclusion->shape);
        quasi_collapse(shape, slab->middle.entries + first, exclusion->weight, enclosure.values);
        quasi_collapse(shape, slab->middle.rates + first, exclusion->weight, enclosure.rates);
        quasi_collapse(shape, slab->remainder + first, exclusion->weight, enclosure.remainders);
        for (int k = 0; k < shape->term_count * (shape->degree + 2); k++)
            enclosure.rates[k] *= 0.5 * interval_width(slab->range);
        exclusion->collapsed = slab;
    }
    return quasi_excludes_zero(shape, enclosure, segment);
}

/* How far the exponent -lambda tau_j can move. */
typedef struct {
    double by_lambda, by_path;
} Swing;

static Swing swing_of(const Slab *slab, int at, double complex centre, double radius) {
    return (Swing){radius * (fabs(slab->middle.entries[at]) + slab->spread[at]),
                   modulus(centre) * slab->spread[at]};
}

double slab_swing(const Slab *slab, int at, double complex centre, double radius) {
    const Swing swing = swing_of(slab, at, centre, radius);
    return swing.by_lambda + swing.by_path;
}

static void expand_plain_terms(const Exclusion *exclusion, const Slab *slab) {
    const int n = exclusion->shape.size, d = pencil_diffusion_at(exclusion->shape);
    const double weight = exclusion->weight;
    for (int k = 0; k < n * n; k++) {
        exclusion->by_lambda[k] = 0;
        exclusion->by_path[k] = weight * slab->middle.rates[d + k] - slab->middle.rates[k];
        exclusion->rest_by_lambda[k] = 0;
        exclusion->rest_by_path[k] = weight * slab->remainder[d + k] + slab->remainder[k];
    }
    for (int i = 0; i < n; i++)
        exclusion->by_lambda[i * n + i] = 1;
}

/* With a swing phi <= 1: |e^x - 1| <= 1.72 phi and |e^x - 1 - x| <= 0.72 phi^2. A term that swings
   further was left out of the centre, and counts with its whole size. */
static void expand_delayed_term(const Exclusion *exclusion, const Slab *slab, int j,
                                double complex centre, double radius) {
    const int at = pencil_matrix_at(exclusion->shape, j), t = pencil_delay_at(exclusion->shape, j);
    const double *entry = slab->middle.entries, *rate = slab->middle.rates;
    const Swing swing = swing_of(slab, t, centre, radius);
    const double phi = swing.by_lambda + swing.by_path, reach = 0.5 * interval_width(slab->range);
    const double share = phi > 0 ? swing.by_lambda / phi : 0;
    const double complex z = exclusion->work->factors[j];
    const double size = modulus(z);
    const double curving =
        0.72 * phi * phi + modulus(centre) * slab->remainder[t] + radius * slab->spread[t];
    for (int k = 0; k < exclusion->shape.size * exclusion->shape.size; k++) {
        if (entry[at + k] == 0 && slab->spread[at + k] == 0)
            continue;
        exclusion->by_lambda[k] += z * (entry[t] * entry[at + k]);
        exclusion->by_path[k] += z * (centre * (rate[t] * entry[at + k]) - rate[at + k]);
        const double turning =
            phi > 1
                ? fabs(entry[at + k])
                : size * (fabs(entry[at + k]) * curving + reach * fabs(rate[at + k]) * 1.72 * phi);
        const double moving =
            phi > 1 ? slab->spread[at + k] : size * slab->remainder[at + k] * (1 + 1.72 * phi);
        exclusion->rest_by_lambda[k] += share * turning;
        exclusion->rest_by_path[k] += (1 - share) * turning + moving;
    }
}

/* The growth of matrix^k (1, ..., 1) in a step, over a second round of n steps. */
static double mean_growth(int n, const double *matrix) {
    double x[LIMIT_VARIABLES], next[LIMIT_VARIABLES], growth = 1;
    for (int i = 0; i < n; i++)
        x[i] = 1;
    for (int round = 0; round < 2 * n; round++) {
        double largest = DBL_MIN;
        for (int i = 0; i < n; i++)
            largest = greater(largest, next[i] = dense_dot(matrix + i * n, x, n));
        for (int i = 0; i < n; i++)
            x[i] = next[i] / largest;
        growth *= round < n ? 1 : pow(largest, 1.0 / n);
    }
    return growth;
}

/* bound = step |derivative Delta^-1| + rest |Delta^-1|. Returns sqrt(trace(bound^2)), which stands
   for its spectral radius and likewise ignores the units of the variables. That trace is blind to
   a ring of three or more links, which is all that may be left where delayed terms are omitted. */
static double bound_change(const Exclusion *exclusion, double step, bool coarse,
                           const double complex *derivative, const double *rest, double *bound) {
    const int n = exclusion->shape.size;
    double complex *change = exclusion->work->product;
    for (int k = 0; k < n * n; k++) {
        change[k] = 0;
        bound[k] = 0;
    }
    dense_add_complex_product(n, n, n, derivative, exclusion->work->inverse, change);
    dense_add_product(n, n, n, rest, exclusion->sizes, bound);
    for (int k = 0; k < n * n; k++)
        bound[k] += step * modulus(change[k]);
    double trace = 0;
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            trace += bound[i * n + k] * bound[k * n + i];
    return coarse && n > 2 ? greater(sqrt(trace), mean_growth(n, bound)) : sqrt(trace);
}

bool exclusion_expand(const Exclusion *exclusion, const Slab *slab, double complex centre,
                      double radius, int apart) {
    const PencilShape shape = exclusion->shape;
    const Pencil pencil = {shape, slab->middle.entries, NULL, exclusion->weight, exclusion->work};
    bool omitted[LIMIT_DELAYS + 1];
    for (int j = 1; j <= shape.delay_count; j++)
        omitted[j] = j == apart || slab_swing(slab, pencil_delay_at(shape, j), centre, radius) > 1;
    pencil_assemble(&pencil, centre, omitted);
    if (!dense_invert(shape.size, exclusion->work->inverse, NULL))
        return false;
    expand_plain_terms(exclusion, slab);
    for (int j = 1; j <= shape.delay_count; j++)
        if (j != apart)
            expand_delayed_term(exclusion, slab, j, centre, radius);
    return true;
}

Doubt exclusion_test(const Exclusion *exclusion, const Slab *slab, double complex centre,
                     double radius, bool on_axis) {
    const PencilShape shape = exclusion->shape;
    const int n = shape.size;
    bool coarse = false;
    for (int j = 1; j <= shape.delay_count; j++) {
        const Swing swing = swing_of(slab, pencil_delay_at(shape, j), centre, radius);
        coarse = coarse || swing.by_lambda + swing.by_path > 1;
        if (coarse && !on_axis)
            return (Doubt){false, true, swing.by_lambda, swing.by_path};
    }
    if (!exclusion_expand(exclusion, slab, centre, radius, 0))
        return (Doubt){false, coarse, 1, 0};
    for (int k = 0; k < n * n; k++)
        exclusion->sizes[k] = modulus(exclusion->work->inverse[k]);
    Doubt doubt = {.coarse = coarse,
                   .by_lambda = bound_change(exclusion, radius, coarse, exclusion->by_lambda,
                                             exclusion->rest_by_lambda, exclusion->from_lambda),
                   .by_path = bound_change(exclusion, 0.5 * interval_width(slab->range), coarse,
                                           exclusion->by_path, exclusion->rest_by_path,
                                           exclusion->from_path)};
    double *comparison = exclusion->work->real;
    for (int k = 0; k < n * n; k++)
        comparison[k] = -exclusion->from_lambda[k] - exclusion->from_path[k];
    for (int i = 0; i < n; i++)
        comparison[i * n + i] += 0.99;
    doubt.excluded = dense_is_m_matrix(n, comparison);
    return doubt;
}
