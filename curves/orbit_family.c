#include "curves/orbit_family.h"

#include "analysis/linearisation.h"
#include "curves/orbit_algebra.h"

/* The history that a march keeps grows with the delay over the period. */
static const double MOST_PERIODS_IN_DELAY = 2000;

double family_parameter(const OrbitFamily *family, const Orbit *orbit) {
    const double ends[] = {family->range.low, family->range.high};
    for (int i = 0; i < LENGTH(ends); i++)
        if (*orbit->coordinate == chart_coordinate(family->chart, ends[i]))
            return ends[i];
    return chart_value(family->chart, *orbit->coordinate);
}

void sample_profiles(const OrbitSample *sample, int point, double *profiles) {
    const Orbit *orbit = sample->orbit;
    vector_copy(orbit->width, orbit_node(orbit, point + (orbit->last > 0)), profiles);
    for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
        const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, j)];
        if (orbit->last > 0)
            orbit_blend(orbit, lag->first, lag->weights, profiles + j * orbit->width);
        else
            vector_copy(orbit->width, profiles, profiles + j * orbit->width);
    }
}

static bool find_lags(OrbitSample *sample, int point) {
    const Orbit *orbit = sample->orbit;
    const double time = orbit_node_time(orbit, point + 1);
    for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
        const int lag = sample_lag(sample, point, j);
        double slopes[RADAU_MOST_NODES];
        if (!(sample->delays[j] < MOST_PERIODS_IN_DELAY * sample->period))
            return false;
        sample->lags[lag] = orbit_instant(orbit, time - sample->delays[j] / sample->period,
                                          sample->harmonics ? slopes : NULL);
        if (!sample->harmonics)
            continue;
        vector_scale(orbit->shape.rule->degree + 1, 1 / sample->lags[lag].step, slopes);
        orbit_blend(orbit, sample->lags[lag].first, slopes,
                    sample->lag_slopes + lag * orbit->width);
    }
    return true;
}

OrbitSample *orbit_sample(Arena *arena, const OrbitFamily *family, const CosineGrid *grid,
                          const Orbit *orbit, bool linearised) {
    const Kinetics *kinetics = family->kinetics;
    const int count = orbit->last > 0 ? orbit->last : 1, lags = count * kinetics->delay_count;
    OrbitSample *sample = NEW(arena, OrbitSample, 1);
    *sample =
        (OrbitSample){.orbit = orbit,
                      .grid = grid,
                      .count = count,
                      .period = exp(*orbit->log_period),
                      .parameter = family_parameter(family, orbit),
                      .lags = NEW(arena, OrbitInstant, lags),
                      .rows = NEW(arena, double, 2 * count * kinetics->row_count * grid->count)};
    if (linearised) {
        sample->lag_slopes = NEW(arena, double, lags * orbit->width);
        sample->harmonics = NEW(arena, double, count *cosine_harmonics_length(grid));
    }
    double *storage = NEW(arena, double, (kinetics->delay_count + 1) * orbit->width);
    const double *profiles[KINETIC_DELAYS];
    for (int j = 0; j <= kinetics->delay_count; j++)
        profiles[j] = storage + j * orbit->width;
    if (!kinetics_delays(kinetics, sample->parameter, sample->delays, sample->delay_rates))
        return NULL;
    for (int point = 0; point < count; point++) {
        if (orbit->last > 0 && !find_lags(sample, point))
            return NULL;
        sample_profiles(sample, point, storage);
        if (!cosine_evaluate(grid, profiles, sample->parameter, sample_rows(sample, point),
                             linearised ? sample_harmonics(sample, point) : NULL))
            return NULL;
    }
    return sample;
}

static double *pencil_entries_new(Arena *arena, const OrbitSample *sample) {
    const PencilShape shape = kinetics_shape(sample->grid->kinetics);
    double *entries = NEW(arena, double, pencil_length(shape));
    for (int j = 1; j <= shape.delay_count; j++)
        entries[pencil_delay_at(shape, j)] = sample->delays[j];
    return entries;
}

Pencil sample_pencil(Arena *arena, const OrbitSample *sample, int point) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const PencilShape shape = kinetics_shape(kinetics);
    double *entries = pencil_entries_new(arena, sample);
    for (int t = 0; t < kinetics->term_count; t++) {
        const int place = kinetics_pencil_place(kinetics, t);
        if (place >= 0)
            entries[place] = cosine_mean(sample->grid, sample_harmonics(sample, point), t);
    }
    return (Pencil){shape, entries, NULL, 0, pencil_work_new(arena, shape)};
}

Pencil sample_mean_pencil(Arena *arena, const OrbitSample *sample) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const PencilShape shape = kinetics_shape(kinetics);
    double *entries = pencil_entries_new(arena, sample);
    for (int t = 0; t < kinetics->term_count; t++) {
        const int place = kinetics_pencil_place(kinetics, t);
        const KineticInput input = kinetics->inputs[kinetics->terms[t].input];
        const bool couples =
            input.order == 0 && (input.delay > 0 || input.state != kinetics->terms[t].row);
        for (int point = 0; place >= 0 && point < sample->count; point++) {
            const double value = cosine_mean(sample->grid, sample_harmonics(sample, point), t);
            entries[place] +=
                orbit_node_weight(sample->orbit, point + 1) * (couples ? fabs(value) : value);
        }
    }
    return (Pencil){shape, entries, NULL, 0, pencil_work_new(arena, shape)};
}

/* The inputs of the plain kinetics at one angle n x. */
static void plain_inputs(const OrbitFamily *family, const OrbitSample *sample,
                         const double *profiles, int place, double *inputs) {
    const CosineGrid *grid = sample->grid;
    for (int k = 0; k < family->plain->input_count; k++) {
        const KineticInput input = family->plain->inputs[k];
        const StateChart chart = family->kinetics->charts[input.state];
        const double *c = profiles + input.delay * sample->orbit->width + input.state * grid->count;
        double y[3] = {0, 0, 0};
        for (int order = 0; order <= input.order; order++)
            for (int i = 0; i < grid->count; i++)
                y[order] += c[i] * grid->synthesis[order][i * grid->points + place];
        if (input.order == 0)
            inputs[k] = state_chart_value(chart, y[0]);
        else
            inputs[k] = chart.scale * (chart.logarithmic ? exp(y[0]) * (y[2] + y[1] * y[1]) : y[2]);
        inputs[k] /= family->plain->charts[input.state].scale;
    }
    inputs[family->plain->input_count] = sample->parameter;
}

Pencil sample_envelope(Arena *arena, const OrbitFamily *family, const OrbitSample *sample) {
    const Kinetics *plain = family->plain;
    const PencilShape shape = kinetics_shape(plain);
    double *profiles = NEW(arena, double, (shape.delay_count + 1) * sample->orbit->width);
    double *inputs = NEW(arena, double, plain->input_count + 1);
    double *outputs = NEW(arena, double, 2 * plain->row_count + plain->term_count);
    const double *terms = outputs + 2 * plain->row_count;
    Interval *spans = NEW(arena, Interval, plain->term_count);
    for (int point = 0; point < sample->count; point++) {
        sample_profiles(sample, point, profiles);
        for (int place = 0; place < sample->grid->points; place++) {
            plain_inputs(family, sample, profiles, place, inputs);
            evaluator_run(&plain->slopes, inputs, outputs);
            for (int t = 0; t < plain->term_count; t++)
                spans[t] = point + place == 0 ? interval_point(terms[t])
                                              : (Interval){lesser(spans[t].low, terms[t]),
                                                           greater(spans[t].high, terms[t])};
        }
    }
    double *entries = pencil_entries_new(arena, sample);
    double *errors = NEW(arena, double, pencil_length(shape));
    for (int t = 0; t < plain->term_count; t++) {
        const int place = kinetics_pencil_place(plain, t);
        if (place < 0)
            continue;
        errors[place] = interval_width(spans[t]) / 2;
        entries[place] = spans[t].low + errors[place];
    }
    return (Pencil){shape, entries, errors, 0, pencil_work_new(arena, shape)};
}

/* Only with cross-diffusion can a higher mode be faster than mode 0. */
double pencil_fastest_rate(Arena *arena, const Pencil *pencil) {
    const int n = pencil->shape.size, at = pencil_diffusion_at(pencil->shape);
    bool crosses = false;
    for (int k = 0; k < n * n; k++)
        crosses =
            crosses || (k % (n + 1) != 0 && (pencil->entries[at + k] != 0 ||
                                             (pencil->errors && pencil->errors[at + k] != 0)));
    const int last = crosses ? bounds_modes(arena, pencil, 0).last : 0;
    double rate = 0;
    for (int mode = last; mode >= 0; mode -= 1 + mode / 8) {
        const Pencil of_mode = linearisation_of_mode(*pencil, mode);
        rate = greater(rate, greater(bounds_frequency(&of_mode, 0), bounds_growth(&of_mode)));
    }
    return rate;
}
