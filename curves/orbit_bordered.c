/* Newton steps for a cycle. The unknowns are the nodes of a march from 1, the log of the period and
   the parameter's coordinate; the last two equations are the phase condition and the plane. */
#include "curves/orbit_krylov.h"
#include "curves/orbit_march.h"
#include "curves/orbit_newton.h"

static const double STEP_REDUCTION = 1e-6;

/* A march starts afresh after it has grown this much, as in multiple shooting. */
static const double MOST_GROWTH = 1e3;

typedef struct CycleSystem CycleSystem;

typedef struct {
    LinearMap map;
    CycleSystem *system;
} CycleMap;

struct CycleSystem {
    Bordered bordered;
    CycleMap map;
    const March *march;
    int length;    /* of the nodes from 1 */
    double weight; /* of the last two unknowns and equations, beside one node's */
    double reduction;
    bool *restarts;
    double *columns[2]; /* the residual's derivatives by the last two unknowns */
    const double *borders[2];
    double border_weights[2];
    double *forcing, *side, *profile;
    Orbit *trial;
    KrylovSolver *solver;
};

/* y = the nodes that a march gives, when all that lies before each of its starts is taken from x.
 */
static void march_period(const CycleSystem *system, const double *x, double *y) {
    const March *march = system->march;
    const OrbitShape shape = march->sample->orbit->shape;
    const int length = system->length, stride = shape.rule->degree * march->width;
    double *nodes = march->values + march->width;
    for (int filled = 0, back = 1, wanted = (march->past + 1) * march->width; filled < wanted;
         back++) {
        const int part = wanted - filled < length ? wanted - filled : length;
        filled += part;
        vector_copy(part, x + length - part, nodes - filled);
        if (back % 2)
            march_mirror(march, part, nodes - filled);
    }
    for (int interval = 0, start = 0; interval < march->intervals; interval++) {
        if (system->restarts[interval]) {
            vector_copy((interval - start) * stride, x + start * stride, nodes + start * stride);
            start = interval;
        }
        march_interval(march, interval, system->forcing);
        vector_copy(stride, nodes + interval * stride, y + interval * stride);
    }
}

/* A trial march is jolted after each interval, or it would lose the directions that decay for a
   while and then grow. */
static bool place_restarts(const CycleSystem *system) {
    const March *march = system->march;
    const OrbitShape shape = march->sample->orbit->shape;
    const int stride = shape.rule->degree * march->width, past = march->past * march->width;
    for (int i = -past; i < march->width; i++)
        march->values[i] = 1 + 0.3 * ((i + past) % 3);
    double least = INFINITY;
    bool restarted = false;
    for (int interval = 0; interval < march->intervals; interval++) {
        march_interval(march, interval, NULL);
        double *end = march->values + (interval + 1) * stride;
        const double size = vector_norm(stride, end + march->width - stride),
                     jolt = 0.05 * vector_norm(march->width, end);
        for (int i = 0; i < march->width; i++)
            end[i] += (i + interval) % 3 ? jolt : -2 * jolt;
        system->restarts[interval] = size > MOST_GROWTH * least;
        least = system->restarts[interval] ? size : lesser(least, size);
        restarted = restarted || system->restarts[interval];
    }
    return restarted;
}

/* An anchor's mean enters its state's equation as a constant, which can only vanish. */
static void add_anchor(const Orbit *orbit, int state, double mean, double *equations) {
    for (int point = 0; point < orbit->last; point++)
        equations[point * orbit->width + state] += orbit_node_step(orbit, point + 1) * mean;
}

static void force_by_anchors(const CycleSystem *system, const double *x) {
    const OrbitSample *sample = system->march->sample;
    const Kinetics *kinetics = sample->grid->kinetics;
    Orbit *trial = system->trial;
    vector_copy(system->length, x, orbit_node(trial, 1));
    vector_copy(trial->width, orbit_node(trial, trial->last), trial->values);
    for (int t = 0; t < kinetics->term_count; t++) {
        const int anchor = kinetics->terms[t].row - kinetics->state_count;
        const KineticInput input = kinetics->inputs[kinetics->terms[t].input];
        double mean = 0;
        for (int point = 0; anchor >= 0 && point < sample->count; point++) {
            const double *profile = orbit_node(trial, point + 1);
            if (input.delay > 0) {
                const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, input.delay)];
                orbit_blend(trial, lag->first, lag->weights, system->profile);
                profile = system->profile;
            }
            mean += orbit_node_weight(trial, point + 1) * profile[input.state] *
                    cosine_mean(sample->grid, sample_harmonics(sample, point), t);
        }
        if (anchor >= 0)
            add_anchor(trial, kinetics->anchored[anchor], -mean, system->forcing);
    }
}

static void apply(LinearMap *map, const double *x, double *y) {
    const CycleSystem *system = ((const CycleMap *)map)->system;
    const Kinetics *kinetics = system->march->sample->grid->kinetics;
    const int length = system->length;
    const double scalars[] = {x[length] / system->weight, x[length + 1] / system->weight};
    vector_clear(length, system->forcing);
    for (int k = 0; k < 2; k++) {
        vector_add(length, -scalars[k], system->columns[k], system->forcing);
        y[length + k] =
            system->border_weights[k] * vector_dot(length, system->borders[k], x) +
            system->border_weights[k] * vector_dot(2, system->borders[k] + length, scalars);
    }
    if (kinetics->row_count > kinetics->state_count)
        force_by_anchors(system, x);
    march_period(system, x, y);
    for (int i = 0; i < length; i++)
        y[i] = x[i] - y[i];
}

/* Minus the collocation equations. */
static void find_defects(const OrbitSample *sample, int points, double *defects) {
    const Orbit *orbit = sample->orbit;
    const Kinetics *kinetics = sample->grid->kinetics;
    const RadauRule *rule = orbit->shape.rule;
    for (int point = 0; point < points; point++) {
        const int place = 1 + point % rule->degree;
        double *defect = defects + point * orbit->width;
        const double step = sample->period * orbit_node_step(orbit, point + 1);
        orbit_blend(orbit, point + 1 - place, rule->slopes[place], defect);
        for (int i = 0; i < orbit->width; i++)
            defect[i] = step * sample_rows(sample, point)[i] - defect[i];
    }
    for (int row = kinetics->state_count; row < kinetics->row_count; row++) {
        double mean = 0;
        for (int point = 0; point < sample->count; point++)
            mean += orbit_node_weight(orbit, point + 1) * sample_rows(sample, point)[row];
        add_anchor(orbit, kinetics->anchored[row - kinetics->state_count], -mean, defects);
    }
}

static bool solve(Bordered *bordered, const OrbitSample *sample, Orbit *step) {
    const CycleSystem *system = (const CycleSystem *)bordered;
    const int length = system->length;
    double *x = orbit_node(step, 1);
    vector_clear(length + 2, x);
    vector_clear(length + 2, system->side);
    if (sample) {
        find_defects(sample, system->march->nodes, system->forcing);
        march_period(system, x, system->side);
    } else {
        system->side[length + 1] = system->border_weights[1];
    }
    if (!krylov_solve(system->solver, system->side, system->reduction, x))
        return false;
    vector_copy(2, x + length, step->log_period);
    vector_scale(2, 1 / system->weight, step->log_period);
    if (system->march->mirror) {
        vector_copy(length, x, x + length);
        march_mirror(system->march, length, x + length);
    }
    vector_copy(step->width, orbit_node(step, step->last), step->values);
    return true;
}

/* A lag is t - delay / period, so both the period and the parameter move it. */
static void find_columns(const CycleSystem *system, const OrbitFamily *family) {
    const OrbitSample *sample = system->march->sample;
    const Kinetics *kinetics = family->kinetics;
    const Orbit *orbit = sample->orbit;
    const int width = orbit->width;
    const double stretch = chart_slope(family->chart, sample->parameter);
    for (int point = 0; point < system->march->nodes; point++) {
        double *by_period = system->columns[0] + point * width;
        double *by_parameter = system->columns[1] + point * width;
        const double step = sample->period * orbit_node_step(orbit, point + 1);
        const double *rows = sample_rows(sample, point);
        vector_add(width, -step, rows, by_period);
        vector_add(width, -step * stretch, rows + kinetics->row_count * orbit->shape.cosines,
                   by_parameter);
        for (int j = 1; j <= kinetics->delay_count; j++) {
            vector_clear(width, system->profile);
            march_add_delayed(system->march, point, j,
                              sample->lag_slopes + sample_lag(sample, point, j) * width,
                              system->profile);
            vector_add(width, -sample->delays[j] / sample->period, system->profile, by_period);
            vector_add(width, stretch * sample->delay_rates[j] / sample->period, system->profile,
                       by_parameter);
        }
    }
}

/* The vector whose dot product with the unknowns is that of `dual` with the whole step. */
static double *border_of(Arena *arena, const March *march, const Orbit *dual) {
    const int length = march->nodes * march->width;
    double *border = NEW(arena, double, length + 2);
    if (march->mirror) {
        vector_copy(length, orbit_node(dual, 1 + march->nodes), border);
        march_mirror(march, length, border);
    }
    vector_add(length, 1, orbit_node(dual, 1), border);
    vector_copy(2, dual->log_period, border + length);
    return border;
}

Bordered *cycle_bordered_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                             const Orbit *plane) {
    const Orbit *orbit = sample->orbit;
    const March *march = march_new(arena, family, sample, sample->class, true);
    if (!march)
        return NULL;
    const int length = march->nodes * orbit->width;
    const Orbit *phase = orbit_dual(arena, orbit_derivative(arena, orbit), 1);
    CycleSystem *system = NEW(arena, CycleSystem, 1);
    *system =
        (CycleSystem){.bordered = {solve},
                      .map = {{apply, length + 2}, system},
                      .march = march,
                      .length = length,
                      .weight = sqrt(march->nodes),
                      .restarts = NEW(arena, bool, orbit->shape.intervals),
                      .columns = {NEW(arena, double, length), NEW(arena, double, length)},
                      .borders = {border_of(arena, march, phase), border_of(arena, march, plane)},
                      .forcing = NEW(arena, double, length),
                      .side = NEW(arena, double, length + 2),
                      .profile = NEW(arena, double, orbit->width),
                      .trial = orbit_new(arena, orbit->shape)};
    for (int k = 0; k < 2; k++)
        system->border_weights[k] =
            1 / hypot(vector_norm(length, system->borders[k]),
                      vector_norm(2, system->borders[k] + length) / system->weight);
    system->solver = krylov_solver_new(arena, &system->map.map);
    find_columns(system, family);
    system->reduction = greater(STEP_REDUCTION, 0.1 * family->tolerance) /
                        (place_restarts(system) ? MOST_GROWTH : 1);
    return &system->bordered;
}
