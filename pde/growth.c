#include "pde/growth.h"

#include "pde/exponents.h"
#include "pde/history.h"
#include "pde/sample.h"

#include <math.h>

enum { FEWEST_SAMPLES = 400, MOST_SAMPLES = 3000, SAMPLES_IN_PERIOD = 8 };
enum { FEWEST_TERMS = 40, MOST_TERMS = 360 };

/* The disturbance passes through this many powers of e, around a size that is far from both
   rounding and nonlinearity; the first part of the run lets faster decay die out. */
static const double MOST_FOLDS = 10, MIDDLE_SIZE = 3e-7, TOLERANCE = 1e-12, SKIPPED_SHARE = 0.3;
/* Shares of the strongest mode; with kernels, weak ones hold a little of every exponent. */
static const double FAINT_MODE = 1e-3, FAINT_COUPLED_MODE = 0.1;
/* A run that is held at the middle size may go on through this many powers of e. */
static const double MOST_HELD_FOLDS = 250, HELD_RANGE = 10;
static const double AGREEMENT = 0.01; /* relative, in growth rate and in frequency */

typedef struct {
    Model model;
    const double *equilibrium;
    int mode_count, most_terms;
    Schedule schedule;
    bool held;            /* the disturbance is brought back to the middle size as it leaves it */
    double magnification; /* by which that has multiplied it */
    double trend;         /* the growth rate that has been divided out of the signals */
    double *signals;      /* by mode, sample and variable: cosine coefficients of the disturbance */
} Experiment;

static double choose_duration(Arena *arena, const Model *model, Growth expected) {
    const Problem *problem = problem_new(arena, model, true);
    const double memory = fmax(problem->longest_delay, problem->last_age_limit);
    const double rate = fabs(creal(expected.exponent)), frequency = cimag(expected.exponent);
    const double enough = frequency > 0 ? fmax(60 * 2 * M_PI / frequency, 30 * memory)
                          : rate > 0    ? INFINITY
                                        : fmax(1000, 30 * memory);
    return fmin(MOST_FOLDS / rate, enough);
}

static int sample_count(const Experiment *experiment) {
    return experiment->schedule.intervals + 1;
}

static double *signals_of(const Experiment *experiment, int mode, int sample) {
    return experiment->signals +
           (mode * sample_count(experiment) + sample) * experiment->model.variable_count;
}

static void record(const Experiment *experiment, const TimeStep *step, double time) {
    const Grid *grid = step->grid;
    for (int i = 0; i < experiment->model.variable_count; i++) {
        const double unit = history_scale(&experiment->model, experiment->equilibrium, i);
        step_profile(step, i, step_theta(step, time), grid->blocks);
        for (int c = 0; c < grid->cells; c++)
            grid->blocks[c] =
                (grid->blocks[c] - experiment->equilibrium[i]) / (unit * experiment->magnification);
        const double *series = grid_series(grid, grid->blocks);
        for (int mode = 0; mode < experiment->mode_count && mode < grid->cells; mode++)
            signals_of(experiment, mode, experiment->schedule.next - 1)[i] = series[mode];
    }
}

/* The largest relative departure from the equilibrium at either end of the step. */
static double departure_of(const Experiment *experiment, const TimeStep *step) {
    const int cells = step->grid->cells;
    double largest = 0;
    for (int i = 0; i < experiment->model.variable_count; i++) {
        const double unit = history_scale(&experiment->model, experiment->equilibrium, i);
        for (int k = i * cells; k < (i + 1) * cells; k++) {
            const double start = step->base[k] - experiment->equilibrium[i];
            const double end = start + step->rise[k * STAGES + LAST_STAGE];
            largest = greater(greater(fabs(start), fabs(end)) / unit, largest);
        }
    }
    return largest;
}

static void hold_size(Experiment *experiment, Integrator *run, double departure) {
    const double factor = MIDDLE_SIZE / departure;
    if ((factor > HELD_RANGE || factor < 1 / HELD_RANGE) && isfinite(factor) &&
        integrator_magnify(run, experiment->equilibrium, factor))
        experiment->magnification *= factor;
}

/* A run that leaves the neighbourhood of the equilibrium is cut short; *reached says where. */
static bool run_experiment(Context *context, Experiment *experiment, double *reached) {
    const RunSettings settings = {.until = experiment->schedule.to,
                                  .tolerance = TOLERANCE,
                                  .cells =
                                      experiment->mode_count > 1 ? 2 * experiment->mode_count : 1,
                                  .unchecked_grid = true};
    Integrator *run = integrator_new(context, &experiment->model, settings);
    if (!run)
        return false;
    const TimeStep *step;
    double departure = 0;
    while (departure < 1e-2 && experiment->schedule.next < sample_count(experiment) &&
           (step = integrator_step(run, settings.until))) {
        for (double time; schedule_due(&experiment->schedule, step, &time);)
            record(experiment, step, time);
        *reached = step->end;
        departure = departure_of(experiment, step);
        if (experiment->held)
            hold_size(experiment, run, departure);
    }
    integrator_close(run);
    return !context->error;
}

static double mode_size(const Experiment *experiment, int mode, int first, int end) {
    const double *values = signals_of(experiment, mode, first);
    double sum = 0;
    for (int k = 0; k < (end - first) * experiment->model.variable_count; k++)
        sum += values[k] * values[k];
    return sqrt(sum);
}

static double complex fit_mode(Arena *arena, const Experiment *experiment, int mode, int first) {
    const Samples samples = {signals_of(experiment, mode, first), experiment->model.variable_count,
                             sample_count(experiment) - first,
                             experiment->schedule.to / experiment->schedule.intervals,
                             experiment->most_terms};
    return exponents_dominant(arena, samples) + experiment->trend;
}

/* A kernel spreads one exponent over many cosines. Its mode is then the strongest of them, and only
   a clearly faster exponent takes its place. */
static bool outruns(const Experiment *experiment, double complex exponent, bool stronger,
                    double complex fastest) {
    const double tie =
        experiment->model.kernel_count > 0 ? AGREEMENT / 2 * fabs(creal(fastest)) : 0;
    return !isnan(creal(exponent)) &&
           !(creal(exponent) <= creal(fastest) + (stronger ? -tie : tie));
}

static void find_fastest(Arena *arena, const Experiment *experiment, Measurement *measurement) {
    const int count = sample_count(experiment), late = count * 3 / 4;
    const int first = (int)(SKIPPED_SHARE * count);
    double strongest = 0;
    for (int mode = 0; mode < experiment->mode_count; mode++)
        strongest = fmax(strongest, mode_size(experiment, mode, late, count));
    Growth *fastest = &measurement->growth;
    *fastest = (Growth){NAN, 0};
    for (int mode = 0; mode < experiment->mode_count; mode++) {
        const double size = mode_size(experiment, mode, late, count);
        if (size <
            (experiment->model.kernel_count > 0 ? FAINT_COUPLED_MODE : FAINT_MODE) * strongest)
            continue;
        const double complex exponent = fit_mode(arena, experiment, mode, first);
        const bool stronger = size > mode_size(experiment, fastest->mode, late, count);
        if (outruns(experiment, exponent, stronger, fastest->exponent))
            *fastest = (Growth){exponent, mode};
    }
    const double complex again = fit_mode(arena, experiment, fastest->mode, count / 2);
    measurement->uncertainty = fabs(creal(again - fastest->exponent));
    measurement->duration = experiment->schedule.to;
    measurement->size_count = count;
    measurement->sizes = NEW(arena, double, count);
    for (int k = 0; k < count; k++)
        measurement->sizes[k] = mode_size(experiment, fastest->mode, k, k + 1);
}

static bool is_sharp(const Measurement *measurement) {
    const double change = fabs(creal(measurement->growth.exponent)) + 0.01 / measurement->duration;
    return measurement->uncertainty <= 1e-4 * change;
}

/* A long delay brings many roots with nearly the same real part, and the fit must hold them all. */
static void fit(Arena *arena, Experiment *experiment, Measurement *measurement) {
    for (int terms = FEWEST_TERMS; terms <= MOST_TERMS; terms *= 3) {
        experiment->most_terms = terms;
        find_fastest(arena, experiment, measurement);
        if (is_sharp(measurement))
            return;
    }
}

static bool prepare(Context *context, Experiment *experiment, Growth expected, double duration,
                    double size) {
    Model *model = &experiment->model;
    model->variables = COPY(context->arena, Variable, model->variables, model->variable_count);
    for (int i = 0; i < model->variable_count; i++)
        model->variables[i].history = NODE_NONE;
    const double periods = duration * cimag(expected.exponent) / (2 * M_PI);
    const int fewest = FEWEST_SAMPLES + 20 * model->variable_count;
    experiment->schedule = (Schedule){
        0, duration, (int)fmax(fewest, fmin(SAMPLES_IN_PERIOD * periods, MOST_SAMPLES)), 0};
    experiment->magnification = 1;
    experiment->trend = 0;
    experiment->signals =
        NEW(context->arena, double,
            experiment->mode_count *sample_count(experiment) * model->variable_count);
    return history_complete(context, model, experiment->equilibrium,
                            (Disturbance){size, experiment->mode_count - 1});
}

/* Leaves the signals falling by a few powers of e, since the fit cannot see a constant. */
static void divide_out_trend(Experiment *experiment) {
    const int count = sample_count(experiment), quarter = count / 4;
    double middle = 0, late = 0;
    for (int mode = 0; mode < experiment->mode_count; mode++) {
        middle += mode_size(experiment, mode, count - 2 * quarter, count - quarter);
        late += mode_size(experiment, mode, count - quarter, count);
    }
    const double rise = (log(late / middle) + 1) / quarter; /* from one sample to the next */
    for (int k = 0; k < count; k++)
        for (int mode = 0; mode < experiment->mode_count; mode++)
            for (int i = 0; i < experiment->model.variable_count; i++)
                signals_of(experiment, mode, k)[i] *= exp(-rise * k);
    experiment->trend = rise * experiment->schedule.intervals / experiment->schedule.to;
}

/* A kernel mixes close exponents in every cosine, and a fast decay may end the run within a delay
   or two. Only a longer run tells the exponents apart then. With ages, a run cannot be held. */
static bool needs_longer_run(const Model *model, const Measurement *measurement) {
    const double enough = AGREEMENT / 4 * fabs(creal(measurement->growth.exponent));
    return !sample_has_axis(model, FIELD_AGE) &&
           (model->kernel_count > 0 || measurement->uncertainty > enough);
}

static bool sharpen(Context *context, Experiment *experiment, Measurement *measurement) {
    enum { LENGTHENING = 5, MOST_RUNS = 2 };
    experiment->held = true;
    for (int k = 0; k < MOST_RUNS && !is_sharp(measurement); k++) {
        const double complex seen = measurement->growth.exponent;
        const double shorter = experiment->schedule.to;
        const double duration =
            fmin(LENGTHENING * shorter,
                 fmin(MOST_HELD_FOLDS / fabs(creal(seen)),
                      2 * M_PI * MOST_SAMPLES / (SAMPLES_IN_PERIOD * cimag(seen))));
        double reached = 0;
        if (isnan(creal(seen)) || duration < 2 * shorter)
            return true;
        if (!prepare(context, experiment, measurement->growth, duration, MIDDLE_SIZE) ||
            !run_experiment(context, experiment, &reached))
            return false;
        if (reached < duration)
            return true;
        Measurement longer;
        divide_out_trend(experiment);
        fit(context->arena, experiment, &longer);
        if (longer.uncertainty < measurement->uncertainty) {
            measurement->growth = longer.growth;
            measurement->uncertainty = longer.uncertainty;
        }
    }
    return true;
}

bool growth_measure(Context *context, const Model *model, const double *equilibrium,
                    Growth expected, int top_mode, Measurement *measurement) {
    Experiment experiment = {.model = *model, .equilibrium = equilibrium, .mode_count = 1};
    if (model->length != NODE_NONE)
        experiment.mode_count = top_mode + 1;
    double duration = choose_duration(context->arena, model, expected), reached = 0;
    double size = MIDDLE_SIZE * exp(-creal(expected.exponent) * duration / 2);
    for (int attempt = 0; attempt < 3; attempt++) {
        if (!prepare(context, &experiment, expected, duration, size) ||
            !run_experiment(context, &experiment, &reached))
            return false;
        if (reached == duration) {
            fit(context->arena, &experiment, measurement);
            return !needs_longer_run(model, measurement) ||
                   sharpen(context, &experiment, measurement);
        }
        /* It grew faster than expected: measure that. */
        duration = reached * MOST_FOLDS / log(1e-2 / size);
        size = MIDDLE_SIZE * exp(-MOST_FOLDS / 2);
    }
    *measurement = (Measurement){.growth = {NAN, 0}, .uncertainty = NAN};
    return true;
}

/* A change of a hundred-thousandth over the whole run is lost in its errors. */
static double resolution(const Measurement *measurement) {
    return 1e-5 / measurement->duration;
}

int growth_digits(const Measurement *measurement, double value, int most) {
    const double ratio = fabs(value) / measurement->uncertainty;
    return (int)fmax(2, fmin(most, floor(log10(ratio))));
}

int growth_sign(const Measurement *measurement) {
    const double rate = creal(measurement->growth.exponent);
    const double doubt = 2 * measurement->uncertainty + resolution(measurement);
    return rate > doubt ? 1 : rate < -doubt ? -1 : 0;
}

Verdict growth_compare(const Measurement *measurement, const Growth *roots, int count, int *match) {
    const Growth seen = measurement->growth;
    const double rightmost = creal(roots[0].exponent);
    const double allowed = AGREEMENT * fabs(rightmost) + resolution(measurement);
    for (*match = 0; *match < count && creal(roots[*match].exponent) >= rightmost - allowed;
         ++*match) {
        const double complex root = roots[*match].exponent;
        if (roots[*match].mode == seen.mode && fabs(creal(seen.exponent) - rightmost) <= allowed &&
            fabs(cimag(seen.exponent - root)) <= AGREEMENT * cabs(root) + allowed)
            return VERDICT_AGREES;
    }
    /* If all the roots given tie, the one observed may be a further one. */
    const bool unlisted =
        *match == count && count > 1 && fabs(creal(seen.exponent) - rightmost) <= allowed;
    *match = 0;
    if (unlisted)
        return VERDICT_UNDECIDED;
    return measurement->uncertainty <= allowed / 4 ||
                   fabs(creal(seen.exponent) - rightmost) > allowed + 20 * measurement->uncertainty
               ? VERDICT_DIFFERS
               : VERDICT_UNDECIDED;
}
