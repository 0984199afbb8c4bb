#include "curves/orbit_march.h"

static const double MOST_ENTRIES = 1e8;

static double *coupling(const March *march, int point, int index) {
    return march->couplings + (size_t)(point * march->delayed_count + index) *
                                  (size_t)march->class.count * (size_t)march->class.count;
}

/* Equation i of an interval is  sum over k of slopes[i][k] y_k - step period f(t_i) = 0. A delay
   shorter than the interval reaches its own nodes, and so enters the block. */
static void assemble_point(const OrbitSample *sample, const ModeClass *class, int point,
                           double *block) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const RadauRule *rule = sample->orbit->shape.rule;
    const int width = kinetics->state_count * class->count, size = rule->degree * width;
    const int place = 1 + point % rule->degree;
    const double *harmonics = sample_harmonics(sample, point);
    const double step = sample->period * orbit_node_step(sample->orbit, point + 1);
    for (int k = 1; k <= rule->degree; k++) {
        double *part = block + (k - 1) * width * size + (place - 1) * width;
        double weights[KINETIC_DELAYS];
        weights[0] = k == place ? -step : 0;
        bool coupled = k == place;
        for (int j = 1; j <= kinetics->delay_count; j++) {
            const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, j)];
            weights[j] = lag->first == point + 1 - place ? -step * lag->weights[k] : 0;
            coupled = coupled || weights[j] != 0;
        }
        for (int i = 0; i < width; i++)
            part[i * size + i] = rule->slopes[place][k];
        if (coupled)
            mode_class_add_jacobian(class, kinetics, harmonics, weights, part, size);
    }
}

static void find_couplings(const March *march) {
    const OrbitSample *sample = march->sample;
    for (int point = 0; point < sample->count; point++)
        for (int d = 0; d < march->delayed_count; d++)
            mode_class_add_term(&march->class, sample->grid->kinetics,
                                sample_harmonics(sample, point), march->delayed_terms[d],
                                sample->period * orbit_node_step(sample->orbit, point + 1),
                                coupling(march, point, d), march->class.count);
}

/* Whether an average reads the interval's own nodes. */
static bool averages_within(const OrbitSample *sample, int interval) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const int m = sample->orbit->shape.rule->degree;
    for (int t = 0; t < kinetics->term_count; t++) {
        const int delay = kinetics->inputs[kinetics->terms[t].input].delay;
        if (kinetics->terms[t].kernel != NO_KERNEL &&
            (delay == 0 ||
             sample->lags[sample_lag(sample, (interval + 1) * m - 1, delay)].first == interval * m))
            return true;
    }
    return false;
}

static bool factor_block(Arena *arena, const March *march, int interval, double *entries) {
    const int m = march->sample->orbit->shape.rule->degree;
    const bool apart =
        march->class.uniform && march->class.count > 1 && !averages_within(march->sample, interval);
    MarchBlock *block = &march->blocks[interval];
    block->count = apart ? march->class.count : 1;
    block->parts = NEW(arena, LuMatrix, block->count);
    const int size = m * march->width / block->count;
    *entries += (double)block->count * size * size;
    for (int k = 0; k < block->count && *entries < MOST_ENTRIES; k++) {
        const ModeClass class = apart ? mode_class_single(&march->class, k) : march->class;
        block->parts[k] = lu_new(arena, size);
        for (int point = interval * m; point < (interval + 1) * m; point++)
            assemble_point(march->sample, &class, point, block->parts[k].entries);
        if (!lu_factor(&block->parts[k]))
            return false;
    }
    return *entries < MOST_ENTRIES;
}

static void solve_block(const March *march, const MarchBlock *block, double *unknowns) {
    if (block->count == 1) {
        lu_solve(block->parts, unknowns);
        return;
    }
    for (int k = 0; k < block->count; k++) {
        for (int i = 0; i < block->parts->size; i++)
            march->gathered[i] = unknowns[i * block->count + k];
        lu_solve(&block->parts[k], march->gathered);
        for (int i = 0; i < block->parts->size; i++)
            unknowns[i * block->count + k] = march->gathered[i];
    }
}

March *march_new(Arena *arena, const OrbitSample *sample, ModeClass class) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const OrbitShape shape = sample->orbit->shape;
    const int m = shape.rule->degree, width = shape.states * class.count;
    March *march = NEW(arena, March, 1);
    *march = (March){.sample = sample,
                     .class = class,
                     .width = width,
                     .blocks = NEW(arena, MarchBlock, shape.intervals),
                     .gathered = NEW(arena, double, m *shape.states),
                     .lagged = NEW(arena, double, width)};
    for (int t = 0; t < kinetics->term_count; t++)
        if (kinetics->terms[t].row < shape.states &&
            kinetics->inputs[kinetics->terms[t].input].delay > 0)
            *APPEND(arena, march->delayed_terms, march->delayed_count) = t;
    for (int j = 1; j <= kinetics->delay_count; j++)
        if (-sample->lags[sample_lag(sample, 0, j)].first > march->past)
            march->past = -sample->lags[sample_lag(sample, 0, j)].first;
    double entries = (double)sample->count * march->delayed_count * class.count * class.count;
    for (int interval = 0; interval < shape.intervals; interval++)
        if (!factor_block(arena, march, interval, &entries))
            return NULL;
    march->values =
        NEW(arena, double, (march->past + 1 + sample->count) * width) + march->past * width;
    march->couplings =
        NEW(arena, double,
            (size_t)(sample->count * march->delayed_count) * (size_t)(class.count * class.count));
    find_couplings(march);
    return march;
}

void march_add_delayed(const March *march, int point, int delay, const double *profile,
                       double *result) {
    const Kinetics *kinetics = march->sample->grid->kinetics;
    const int n = march->class.count;
    for (int d = 0; d < march->delayed_count; d++) {
        const KineticTerm term = kinetics->terms[march->delayed_terms[d]];
        const KineticInput input = kinetics->inputs[term.input];
        if (input.delay == delay && n == 1)
            result[term.row] += *coupling(march, point, d) * profile[input.state];
        else if (input.delay == delay)
            matrix_apply(n, n, coupling(march, point, d), profile + input.state * n,
                         result + term.row * n);
    }
}

void march_interval(const March *march, int interval, const double *forcing) {
    const OrbitSample *sample = march->sample;
    const RadauRule *rule = sample->orbit->shape.rule;
    const int m = rule->degree, width = march->width, first = interval * m;
    double *start = march->values + first * width, *unknowns = start + width;
    for (int place = 1; place <= m; place++) {
        const int point = first + place - 1;
        double *side = start + place * width;
        for (int i = 0; i < width; i++)
            side[i] =
                (forcing ? forcing[point * width + i] : 0) - rule->slopes[place][0] * start[i];
        for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
            const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, j)];
            const int known = lag->first == first ? 1 : m + 1;
            const double *nodes = march->values + lag->first * width;
            if (width < 4) {
                for (int i = 0; i < width; i++) {
                    double sum = 0;
                    for (int k = 0; k < known; k++)
                        sum += lag->weights[k] * nodes[k * width + i];
                    march->lagged[i] = sum;
                }
            } else {
                vector_clear(width, march->lagged);
                matrix_apply(width, known, nodes, lag->weights, march->lagged);
            }
            march_add_delayed(march, point, j, march->lagged, side);
        }
    }
    solve_block(march, &march->blocks[interval], unknowns);
}
