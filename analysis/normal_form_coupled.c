#include "analysis/normal_form_coupled.h"

#include "core/dense.h"
#include "roots/quadrature.h"

static const double NO_LINK = 1e-11, ROUNDING = 2e-14, RESONANT = 1e-4;

/* With a spurious root at 0, c1 is the mean over Re lambda = +-this, in the shortest rate's unit.
 */
static const double SIDESTEP = 1e-5;

/* A *series* has the level's coefficients for one state after another. A *grid* has, place after
   place, a number for each channel, or for each row of the terms. */
typedef struct {
    Arena *arena;
    const System *system;
    const NonlinearTerms *terms;
    const double *point;
    CouplingSample sample;
    Projection whole;
    GaussRule rule;
    double *table; /* [place * whole.count + function] */
    double complex *q, *p;
    double uncertainty; /* relative, of the linear systems solved */
    double size;        /* of the terms of c1 */
} Field;

static double complex *numbers(const Field *field, int count) {
    return NEW(field->arena, double complex, count);
}

static void synthesise(const Field *field, const double complex *series, double complex *grid,
                       int stride) {
    for (int j = 0; j < field->rule.count; j++) {
        double complex sum = 0;
        for (int m = 0; m < field->whole.count; m++)
            sum += field->table[j * field->whole.count + m] * series[m];
        grid[j * stride] = sum;
    }
}

/* series += the projection of one row */
static void analyse(const Field *field, const double complex *rows, int row,
                    double complex *series) {
    for (int j = 0; j < field->rule.count; j++) {
        const double complex value =
            field->rule.nodes[j].weight * rows[j * field->terms->row_count + row];
        for (int m = 0; value != 0 && m < field->whole.count; m++)
            series[m] += field->table[j * field->whole.count + m] * value;
    }
}

/* rows += factor times the form of a and b at each place; a form of one argument reads only a */
static double complex *apply(const Field *field, const Program *form, const double complex *a,
                             const double complex *b, double factor, double complex *rows) {
    const int first = field->system->input_count, width = field->terms->channel_count;
    const int height = field->terms->row_count;
    const Evaluator evaluator = evaluator_new(field->arena, form);
    double *inputs = NEW(field->arena, double, first + 4 * width + 2 * height);
    double *outputs = inputs + first + 4 * width;
    rows = rows ? rows : numbers(field, field->rule.count * height);
    for (int i = 0; i < first; i++)
        inputs[i] = field->point[i];
    for (int j = 0; j < field->rule.count; j++) {
        for (int k = 0; k < 2 * width; k++) {
            const double complex value = k < width ? a[j * width + k] : b[(j - 1) * width + k];
            inputs[first + 2 * k] = creal(value);
            inputs[first + 2 * k + 1] = cimag(value);
        }
        evaluator_run(&evaluator, inputs, outputs);
        for (int i = 0; i < height; i++)
            rows[j * height + i] += factor * (outputs[2 * i] + I * outputs[2 * i + 1]);
    }
    return rows;
}

/* Fills the channels of the averages, from the rows of what they average. */
static void take_averages(const Field *field, const double complex *rows, double complex *grid) {
    const int count = field->whole.count;
    for (int k = 0; k < field->terms->channel_count; k++) {
        const Channel channel = field->terms->channels[k];
        if (channel.kernel < 0)
            continue;
        const double *matrix = field->whole.kernels + channel.kernel * count * count;
        double complex *series = numbers(field, 2 * count), *average = series + count;
        analyse(field, rows, channel.row, series);
        for (int at = 0; at < count * count; at++)
            average[at / count] += matrix[at] * series[at % count];
        synthesise(field, average, grid + k, field->terms->channel_count);
    }
}

/* The channels of series exp(lambda t). `rows`, unless NULL, hold what the averaged expressions
   have at this order from the orders below, and are overwritten. */
static double complex *spread(const Field *field, const double complex *series,
                              double complex lambda, double complex *rows) {
    const int count = field->whole.count, width = field->terms->channel_count;
    double complex *grid = numbers(field, field->rule.count * width), *own = numbers(field, count);
    for (int k = 0; k < width; k++) {
        const Channel channel = field->terms->channels[k];
        if (channel.kernel >= 0)
            continue;
        const double *delay =
            field->sample.numbers + pencil_delay_at(field->system->shape, channel.delay);
        const double complex factor = channel.delay ? cexp(-lambda * *delay) : 1;
        for (int m = 0; m < count; m++)
            own[m] = series[channel.row * count + m] *
                     (channel.laplacian ? -field->whole.weights[m] : factor);
        synthesise(field, own, grid + k, width);
    }
    take_averages(field, apply(field, field->terms->linear, grid, grid, 1, rows), grid);
    return grid;
}

/* The series with which nonlinear rows force the states, directly and through the averages. */
static double complex *forcing_of(const Field *field, const double complex *rows) {
    const int count = field->whole.count, n = field->system->shape.size;
    double complex *grid = numbers(field, field->rule.count * field->terms->channel_count);
    take_averages(field, rows, grid);
    const double complex *passed = apply(field, field->terms->linear, grid, grid, 1, NULL);
    double complex *series = numbers(field, n * count);
    for (int i = 0; i < n; i++) {
        analyse(field, rows, i, series + i * count);
        analyse(field, passed, i, series + i * count);
    }
    return series;
}

/* The pencil of the chosen functions and of all that the kernels link with them. */
static Pencil pencil_around(const Field *field, bool *chosen, Projection *part) {
    for (bool grew = true; grew;) {
        grew = false;
        for (int m = 0; m < field->whole.count; m++)
            for (int n = 0; !chosen[m] && n < field->whole.count; n++)
                if (chosen[n] && projection_link(&field->whole, m, n) > NO_LINK)
                    grew = chosen[m] = true;
    }
    *part = projection_select(field->arena, &field->whole, chosen);
    return projection_pencil(field->arena, field->system, part, field->sample.numbers,
                             field->sample.errors);
}

/* Where unknown k of a part's pencil lies in a series. */
static int place_of(const Field *field, const Projection *part, int k) {
    const int n = field->system->shape.size;
    return k % n * field->whole.count + part->modes[k / n];
}

static bool find_eigenvectors(Field *field, int mode, double omega) {
    const int length = field->system->shape.size * field->whole.count;
    bool *chosen = NEW(field->arena, bool, field->whole.count);
    Projection part;
    Determinant f;
    chosen[mode] = true;
    const Pencil pencil = pencil_around(field, chosen, &part);
    if (!pencil_evaluate(&pencil, I * omega, &f) &&
        !pencil_evaluate(&pencil, (I + ROUNDING) * omega, &f))
        return false;
    double complex *q = numbers(field, 2 * length), *p = q + length;
    projection_eigenvectors(&pencil, &f, q, p);
    double norm = 0;
    for (int k = 0; k < pencil.shape.size; k++)
        if (k % field->system->shape.size < field->system->unbound->variable_count)
            norm = hypot(norm, modulus(q[k]));
    field->q = numbers(field, length);
    field->p = numbers(field, length);
    for (int k = 0; k < pencil.shape.size; k++) {
        field->q[place_of(field, &part, k)] = q[k] / norm;
        field->p[place_of(field, &part, k)] = p[k] * norm;
    }
    return true;
}

/* The channels of the second-order answer to these rows; NULL if lambda is a root. */
static double complex *respond(Field *field, double complex lambda, double complex *rows) {
    const int count = field->whole.count, n = field->system->shape.size;
    const double complex *forcing = forcing_of(field, rows);
    bool *chosen = NEW(field->arena, bool, count);
    chosen[0] = true;
    for (int i = 0; i < n; i++) {
        double largest = 0;
        for (int m = 0; m < count; m++)
            largest = greater(largest, modulus(forcing[i * count + m]));
        for (int m = 0; m < count; m++)
            chosen[m] |= modulus(forcing[i * count + m]) > 5 * ROUNDING * largest;
    }
    Projection part;
    Determinant f;
    const Pencil pencil = pencil_around(field, chosen, &part);
    if (!pencil_evaluate(&pencil, lambda, &f) || f.uncertainty > RESONANT)
        return NULL;
    field->uncertainty = greater(field->uncertainty, f.uncertainty / part.count);
    double complex *series = numbers(field, n * count);
    const int size = pencil.shape.size;
    for (int k = 0; k < size * size; k++)
        series[place_of(field, &part, k / size)] +=
            pencil.work->inverse[k] * forcing[place_of(field, &part, k % size)];
    return spread(field, series, lambda, rows);
}

static double complex project(Field *field, const double complex *rows) {
    const double complex *forcing = forcing_of(field, rows);
    double complex sum = 0;
    for (int k = 0; k < field->system->shape.size * field->whole.count; k++) {
        sum += field->p[k] * forcing[k];
        field->size += modulus(field->p[k] * forcing[k]);
    }
    return sum;
}

/* c1 = p (C(q, q, conj q) / 2 + B(conj q, h20) / 2 + B(q, h11)) */
static FormOutcome sum_terms(Field *field, double complex lambda, double complex *c1) {
    const Program *quadratic = field->terms->quadratic;
    const int length = field->rule.count * field->terms->channel_count;
    const double complex *wave = spread(field, field->q, lambda, NULL);
    double complex *mirror = numbers(field, length);
    for (int k = 0; k < length; k++)
        mirror[k] = conj(wave[k]);
    const double complex *h11 =
        respond(field, 2 * creal(lambda), apply(field, quadratic, wave, mirror, 1, NULL));
    const double complex *h20 =
        respond(field, 2 * lambda, apply(field, quadratic, wave, wave, 1, NULL));
    if (!h11 || !h20)
        return h11 ? FORM_SECOND_HARMONIC : FORM_ZERO_ROOT;
    *c1 = project(field, apply(field, field->terms->cubic, wave, wave, 0.5, NULL)) +
          project(field, apply(field, quadratic, mirror, h20, 0.5, NULL)) +
          project(field, apply(field, quadratic, wave, h11, 1, NULL));
    return isfinite(creal(*c1)) ? FORM_FOUND : FORM_NOT_SMOOTH;
}

static double sidestep(const Field *field, double omega) {
    const PencilShape shape = field->system->shape;
    const double time = greater(1 / omega, pencil_longest_delay(shape, field->sample.numbers));
    bool needed = false;
    for (int k = 0; k < shape.spurious_count; k++)
        needed |= field->sample.numbers[pencil_spurious_at(shape) + k] == 0;
    return needed ? SIDESTEP / time : 0;
}

static bool is_on_kink(const Field *field) {
    const Program *kinks = field->terms->kinks;
    if (!kinks)
        return false;
    const IntervalEvaluator evaluator = interval_evaluator_new(field->arena, kinks);
    Interval box[MOST_INPUTS], *gaps = NEW(field->arena, Interval, kinks->output_count);
    for (int i = 0; i < field->system->input_count; i++) {
        const double error = 1e-12 * fabs(field->point[i]);
        box[i] = (Interval){field->point[i] - error, field->point[i] + error};
    }
    interval_evaluator_run(&evaluator, box, gaps);
    for (int k = 0; k < kinks->output_count; k++)
        if (interval_contains(gaps[k], 0))
            return true;
    return false;
}

static bool lay_grid(Field *field, int level) {
    if (!projection_of_level(field->arena, field->system, level, field->sample.parameter,
                             &field->whole) ||
        !quadrature_rule(field->arena, NULL, NULL, 0, 3 * field->whole.count / 2, &field->rule))
        return false;
    const int count = field->whole.count;
    field->table = NEW(field->arena, double, (field->rule.count + 1) * count);
    for (int j = 0; j < field->rule.count; j++)
        cosine_basis_at(&field->system->coupling->levels[level].basis, field->rule.nodes[j].at,
                        field->table + j * count, field->table + (j + 1) * count);
    return true;
}

CoupledForm coupled_form_at(Arena *arena, const NonlinearTerms *terms, int level,
                            const double *point, int mode, double omega) {
    Field field = {.arena = arena, .system = terms->face->system, .terms = terms, .point = point};
    if (!coupling_sample(arena, terms->face, point, &field.sample) || is_on_kink(&field))
        return (CoupledForm){.outcome = FORM_NOT_SMOOTH};
    if (!lay_grid(&field, level) || !find_eigenvectors(&field, mode, omega))
        return (CoupledForm){.outcome = FORM_UNSETTLED};
    CoupledForm form = {.basis = &field.system->coupling->levels[level].basis, .q = field.q};
    const double aside = sidestep(&field, omega);
    form.outcome = sum_terms(&field, aside + I * omega, &form.c1);
    if (aside > 0 && form.outcome == FORM_FOUND) {
        double complex other = 0;
        form.outcome = sum_terms(&field, -aside + I * omega, &other);
        form.c1 = 0.5 * (form.c1 + other);
        field.uncertainty += 10 * SIDESTEP * SIDESTEP;
    }
    form.error = (ROUNDING + field.uncertainty) * field.size;
    return form;
}
