#include "curves/orbit_pencils.h"

#include "analysis/linearisation.h"

typedef struct {
    Pencil pencil;
    double *entries, *errors;
} Draft;

static Draft draft_new(Arena *arena, const OrbitSample *sample, PencilShape shape) {
    double *entries = NEW(arena, double, 2 * pencil_length(shape)),
           *errors = entries + pencil_length(shape);
    for (int j = 1; j <= shape.delay_count; j++)
        entries[pencil_delay_at(shape, j)] = sample->delays[j];
    return (Draft){{shape, entries, errors, 0, pencil_work_new(arena, shape)}, entries, errors};
}

static void add_coefficient(Draft draft, const Kinetics *kinetics, int term, double value) {
    const int place = kinetics_pencil_place(kinetics, term);
    if (place >= 0 && kinetics->terms[term].kernel == NO_KERNEL)
        draft.entries[place] += value;
    else if (place >= 0)
        draft.errors[place] += fabs(value);
}

Pencil sample_pencil(Arena *arena, const OrbitSample *sample, int point) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const Draft draft = draft_new(arena, sample, kinetics_shape(kinetics));
    for (int t = 0; t < kinetics->term_count; t++)
        add_coefficient(draft, kinetics, t,
                        cosine_mean(sample->grid, sample_harmonics(sample, point), t));
    return draft.pencil;
}

Pencil sample_mean_pencil(Arena *arena, const OrbitSample *sample) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const Draft draft = draft_new(arena, sample, kinetics_shape(kinetics));
    for (int t = 0; t < kinetics->term_count; t++) {
        const KineticInput input = kinetics->inputs[kinetics->terms[t].input];
        const bool couples =
            input.order == 0 && (input.delay > 0 || input.state != kinetics->terms[t].row);
        for (int point = 0; point < sample->count; point++) {
            const double value = cosine_mean(sample->grid, sample_harmonics(sample, point), t);
            add_coefficient(draft, kinetics, t,
                            orbit_node_weight(sample->orbit, point + 1) *
                                (couples ? fabs(value) : value));
        }
    }
    return draft.pencil;
}

/* The arguments of the plain kinetics at one point of the grid. Its scales are the same. */
static void plain_arguments(const OrbitFamily *family, const CosineGrid *grid, int place,
                            double *arguments) {
    const Kinetics *plain = family->plain, *own = family->kinetics;
    const double *values = grid->arguments + place;
    for (int k = 0; k < plain->input_count; k++) {
        const KineticInput input = plain->inputs[k];
        const StateChart chart = own->charts[input.state];
        double y[3] = {0, 0, 0};
        for (int order = 0; order <= input.order; order++) {
            const int number =
                kinetics_find_input(own, (KineticInput){input.state, order, input.delay});
            y[order] = number < 0 ? 0 : values[number * grid->points];
        }
        arguments[k] = input.order == 0    ? state_chart_value(chart, y[0]) / chart.scale
                       : chart.logarithmic ? exp(y[0]) * (y[2] + y[1] * y[1])
                                           : y[2];
    }
    for (int k = 0; k <= 2 * plain->average_count; k++)
        arguments[plain->input_count + k] = values[(own->input_count + k) * grid->points];
}

/* Of each term and factor of the plain kinetics, over all times and places. */
static Interval *coefficient_spans(Arena *arena, const OrbitFamily *family,
                                   const OrbitSample *sample) {
    const Kinetics *plain = family->plain;
    const int count = kinetics_coefficient_count(plain);
    double *profiles =
        NEW(arena, double, (family->kinetics->delay_count + 1) * sample->orbit->width);
    double *arguments = NEW(arena, double, kinetics_argument_count(plain));
    double *outputs = NEW(arena, double, 2 * plain->row_count + count);
    const double *values = outputs + 2 * plain->row_count;
    Interval *spans = NEW(arena, Interval, count);
    for (int point = 0; point < sample->count; point++) {
        sample_profiles(sample, point, profiles);
        cosine_arguments(sample->grid, &sample->class.operators, profiles, sample->parameter);
        for (int place = 0; place < sample->grid->points; place++) {
            plain_arguments(family, sample->grid, place, arguments);
            evaluator_run(&plain->slopes, arguments, outputs);
            for (int t = 0; t < count; t++)
                spans[t] = point + place == 0 ? interval_point(values[t])
                                              : (Interval){lesser(spans[t].low, values[t]),
                                                           greater(spans[t].high, values[t])};
        }
    }
    return spans;
}

Pencil sample_envelope(Arena *arena, const OrbitFamily *family, const OrbitSample *sample) {
    const Kinetics *plain = family->plain;
    const Interval *spans = coefficient_spans(arena, family, sample),
                   *factors = spans + plain->term_count;
    const Draft draft = draft_new(arena, sample, kinetics_shape(plain));
    for (int t = 0; t < plain->term_count; t++) {
        const KineticTerm term = plain->terms[t];
        const int place = kinetics_pencil_place(plain, t);
        if (place >= 0 && term.kernel == NO_KERNEL) {
            draft.entries[place] += interval_middle(spans[t]);
            draft.errors[place] += interval_width(spans[t]) / 2;
        } else if (place >= 0) {
            draft.errors[place] += kernels_norm(family->kernels) *
                                   interval_magnitude(factors[term.outer]) *
                                   interval_magnitude(factors[term.inner]);
        }
    }
    return draft.pencil;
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
