#include "curves/orbit_march.h"

static const double MOST_ENTRIES = 1e8;

/* From this tolerance on, single precision holds the factors. */
static const double ROUGH_TOLERANCE = 1e-5;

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
    for (int point = 0; point < march->nodes; point++)
        for (int d = 0; d < march->delayed_count; d++)
            mode_class_add_term(&march->class, sample->grid->kinetics,
                                sample_harmonics(sample, point), march->delayed[d].term,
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

static bool factor_blocks(Arena *arena, Arena *scratch, const March *march, bool rough) {
    const int m = march->sample->orbit->shape.rule->degree, count = march->class.count;
    double entries = (double)march->nodes * march->delayed_count * count * count;
    LuMatrix matrix = {0};
    for (int interval = 0, room = 0; interval < march->intervals; interval++) {
        const bool apart =
            march->class.uniform && count > 1 && !averages_within(march->sample, interval);
        MarchBlock *block = &march->blocks[interval];
        block->count = apart ? count : 1;
        block->parts = NEW(arena, BlockSolver, block->count);
        const int size = m * march->width / block->count;
        entries += (double)block->count * size * size;
        if (entries > MOST_ENTRIES)
            return false;
        if (size > room)
            matrix = lu_new(scratch, room = size);
        matrix.size = size;
        for (int k = 0; k < block->count; k++) {
            const ModeClass class = apart ? mode_class_single(&march->class, k) : march->class;
            vector_clear(size * size, matrix.entries);
            for (int point = interval * m; point < (interval + 1) * m; point++)
                assemble_point(march->sample, &class, point, matrix.entries);
            if (!block_solver_new(arena, &matrix, rough, &block->parts[k]))
                return false;
        }
    }
    return true;
}

static void solve_block(const March *march, const MarchBlock *block, double *unknowns) {
    if (block->count == 1) {
        block_solve(block->parts, unknowns);
        return;
    }
    for (int k = 0; k < block->count; k++) {
        for (int i = 0; i < block->parts->size; i++)
            march->gathered[i] = unknowns[i * block->count + k];
        block_solve(&block->parts[k], march->gathered);
        for (int i = 0; i < block->parts->size; i++)
            unknowns[i * block->count + k] = march->gathered[i];
    }
}

/* For an odd base the symmetry is the domain's reflection. For an even one it is a shift, which
   takes the cosines of other classes to sines. */
static double *find_mirror(Arena *arena, const OrbitFamily *family, const March *march) {
    const ModeClass *class = &march->class;
    if (!family->standing || (class->modes[0] > 0 && family->base % 2 == 0))
        return NULL;
    double *mirror = NEW(arena, double, march->width);
    const int unit = family->base & 1 ? 1 : family->base;
    for (int i = 0; i < march->width; i++)
        mirror[i] = 1 - 2 * (class->modes[i % class->count] / unit % 2);
    return mirror;
}

March *march_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                 ModeClass class, bool halve) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const OrbitShape shape = sample->orbit->shape;
    const int m = shape.rule->degree, width = shape.states * class.count;
    March *march = NEW(arena, March, 1);
    *march = (March){.sample = sample,
                     .class = class,
                     .width = width,
                     .blocks = NEW(arena, MarchBlock, shape.intervals),
                     .lagged = NEW(arena, double, width),
                     .gathered = NEW(arena, double, m *shape.states)};
    march->mirror = halve ? find_mirror(arena, family, march) : NULL;
    march->intervals = shape.intervals / (march->mirror ? 2 : 1);
    march->nodes = m * march->intervals;
    for (int t = 0; t < kinetics->term_count; t++) {
        const KineticInput input = kinetics->inputs[kinetics->terms[t].input];
        if (kinetics->terms[t].row < shape.states && input.delay > 0)
            *APPEND(arena, march->delayed, march->delayed_count) =
                (DelayedTerm){t, kinetics->terms[t].row, input.state, input.delay};
    }
    for (int j = 1; j <= kinetics->delay_count; j++)
        if (-sample->lags[sample_lag(sample, 0, j)].first > march->past)
            march->past = -sample->lags[sample_lag(sample, 0, j)].first;
    Arena *scratch = arena_open(arena);
    const bool factored =
        factor_blocks(arena, scratch, march, family->tolerance >= ROUGH_TOLERANCE);
    arena_close(scratch);
    if (!factored)
        return NULL;
    march->values =
        NEW(arena, double, (march->past + 1 + march->nodes) * width) + march->past * width;
    march->couplings =
        NEW(arena, double,
            (size_t)(march->nodes * march->delayed_count) * (size_t)(class.count * class.count));
    find_couplings(march);
    return march;
}

void march_mirror(const March *march, int count, double *profiles) {
    for (int at = 0; march->mirror && at < count; at += march->width)
        for (int i = 0; i < march->width; i++)
            profiles[at + i] *= march->mirror[i];
}

void march_add_delayed(const March *march, int point, int delay, const double *profile,
                       double *result) {
    const int n = march->class.count;
    for (int d = 0; d < march->delayed_count; d++) {
        const DelayedTerm term = march->delayed[d];
        if (term.delay == delay)
            matrix_apply(n, n, coupling(march, point, d), profile + term.state * n,
                         result + term.row * n);
    }
}

/* Of a lag's nodes, those inside the interval that starts at `first` are in its block. */
static int known_nodes(const OrbitInstant *lag, int first, int degree) {
    return lag->first == first ? 1 : degree + 1;
}

/* The delayed terms where a class is one function, in which calls would cost more than sums. */
static void add_scalar_past(const March *march, int first, int m, double *sides) {
    const int width = march->width, count = march->delayed_count,
              delays = march->sample->grid->kinetics->delay_count;
    for (int d = 0; d < count; d++) {
        const DelayedTerm term = march->delayed[d];
        const OrbitInstant *lag =
            &march->sample->lags[sample_lag(march->sample, first, term.delay)];
        const double *factors = coupling(march, first, d);
        for (int place = 0; place < m; place++, lag += delays) {
            const double *nodes = march->values + lag->first * width + term.state;
            double sums[2] = {0, 0};
            int k = known_nodes(lag, first, m);
            for (; k >= 2; k -= 2) {
                sums[0] += lag->weights[k - 1] * nodes[(k - 1) * width];
                sums[1] += lag->weights[k - 2] * nodes[(k - 2) * width];
            }
            sides[place * width + term.row] +=
                factors[place * count] * (sums[0] + sums[1] + k * lag->weights[0] * nodes[0]);
        }
    }
}

static void add_past(const March *march, int first, int m, double *sides) {
    const OrbitSample *sample = march->sample;
    for (int point = first; point < first + m; point++)
        for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
            const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, j)];
            vector_clear(march->width, march->lagged);
            matrix_apply(march->width, known_nodes(lag, first, m),
                         march->values + lag->first * march->width, lag->weights, march->lagged);
            march_add_delayed(march, point, j, march->lagged,
                              sides + (point - first) * march->width);
        }
}

void march_interval(const March *march, int interval, const double *forcing) {
    const RadauRule *rule = march->sample->orbit->shape.rule;
    const int m = rule->degree, width = march->width, first = interval * m;
    double *start = march->values + first * width, *unknowns = start + width;
    for (int place = 0; place < m; place++)
        for (int i = 0; i < width; i++)
            unknowns[place * width + i] = (forcing ? forcing[(first + place) * width + i] : 0) -
                                          rule->slopes[place + 1][0] * start[i];
    (march->class.count == 1 ? add_scalar_past : add_past)(march, first, m, unknowns);
    solve_block(march, &march->blocks[interval], unknowns);
}
