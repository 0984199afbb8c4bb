#include "curves/orbit_seed.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_logarithms.h"

enum { SEED_DEGREE = 6, SEED_PLACES = 256 };

/* A part below this share of the pattern is what is left of the transient. */
static const double LEFT_OVER = 3e-3;

static const double FIRST_STEP = 0.05;

static double place_angle(int place, int places) {
    return M_PI * (place + 0.5) / places;
}

OrbitSeed seed_new(const System *system, const OrbitKernels *kernels, double parameter,
                   bool uniform) {
    const int places = uniform ? 1 : SEED_PLACES;
    const OrbitSeed seed = {.parameter = parameter,
                            .rule = radau_rule(SEED_DEGREE),
                            .places = places,
                            .shares = NEW(system->arena, double, places)};
    for (int g = 0; g < places; g++) {
        const double angle = place_angle(g, places);
        seed.shares[g] =
            kernels_basis(kernels) == BASIS_POLYNOMIALS ? (1 + cos(angle)) / 2 : angle / M_PI;
    }
    return seed;
}

double *seed_add_node(const System *system, OrbitSeed *seed) {
    return *APPEND(system->arena, seed->nodes, seed->node_count) =
               NEW(system->arena, double, system->shape.size * seed->places);
}

void seed_end_interval(const System *system, OrbitSeed *seed, double time) {
    *APPEND(system->arena, seed->times, seed->intervals) = time;
}

static Interval span_of_state(const OrbitSeed *seed, int state) {
    Interval span = {INFINITY, -INFINITY};
    for (int node = 0; node < seed->node_count; node++)
        for (int g = 0; g < seed->places; g++) {
            const double value = seed->nodes[node][state * seed->places + g];
            span = (Interval){lesser(span.low, value), greater(span.high, value)};
        }
    return span;
}

/* In a run that counts as periodic, only a species that is dying out does not return. */
static bool dies_out(const OrbitSeed *seed, int state, double size) {
    const int at = state * seed->places;
    const double start = vector_norm(seed->places, seed->nodes[0] + at),
                 end = vector_norm(seed->places, seed->nodes[seed->node_count - 1] + at);
    return size < 1e-100 || (end < 0.99 * start && start > 0.1 * size);
}

/* An exposure is guessed from the totals, as if they stood still. */
static void guess_exposures(const System *system, const OrbitSeed *seed) {
    const Evaluator resting = origin_resting_states(system);
    double point[MOST_INPUTS], states[LIMIT_VARIABLES];
    point[system->variable_count] = seed->parameter;
    for (int node = 0; seed->places == 1 && node < seed->node_count; node++) {
        vector_copy(system->variable_count, seed->nodes[node], point);
        evaluator_run(&resting, point, states);
        for (int i = 0; i < system->shape.size; i++)
            if (system->dynamics->states[i].kind == STATE_EXPOSURE)
                seed->nodes[node][i] = states[i];
    }
}

static StateChart *choose_charts(const System *system, const OrbitSeed *seed, bool *absent) {
    const int n = system->shape.size;
    StateChart *charts = NEW(system->arena, StateChart, n);
    double typical[LIMIT_VARIABLES], largest = DBL_MIN;
    for (int i = 0; i < n; i++) {
        const Interval span = span_of_state(seed, i);
        charts[i].scale = interval_magnitude(span);
        absent[i] = dies_out(seed, i, charts[i].scale);
        typical[i] = absent[i] ? -INFINITY : interval_middle(span);
        largest = greater(largest, charts[i].scale);
    }
    for (int i = 0; i < n; i++)
        charts[i].scale = absent[i] ? largest : charts[i].scale;
    if (seed->intervals == 0)
        return charts;
    StateChart *chosen = COPY(system->arena, StateChart, charts, n);
    logarithms_choose(system->arena, system, typical, seed->parameter, seed->places > 1, chosen);
    for (int i = 0; i < n; i++)
        charts[i] = span_of_state(seed, i).low > chosen[i].offset ? chosen[i] : charts[i];
    return charts;
}

/* In all cosines, as for base 1. */
static Orbit *transform(Arena *arena, const System *system, const OrbitSeed *seed,
                        const StateChart *charts, const bool *absent) {
    const int n = seed->places, states = system->shape.size;
    const double period = seed->intervals > 0 ? seed->times[seed->intervals - 1] : 1;
    double *breaks = NEW(arena, double, seed->intervals + 1), *analysis = NEW(arena, double, n *n),
           *y = NEW(arena, double, n);
    for (int i = 0; i < seed->intervals; i++)
        breaks[i + 1] = seed->times[i] / period;
    for (int g = 0; g < n; g++)
        for (int k = 0; k < n; k++)
            analysis[g * n + k] = (k == 0 ? 1.0 : 2.0) / n * cos(k * place_angle(g, n));
    Orbit *orbit = orbit_new(arena, (OrbitShape){&seed->rule, seed->intervals, breaks, states, n});
    for (int node = 0; node <= orbit->last; node++)
        for (int i = 0; i < states; i++) {
            for (int g = 0; g < n; g++)
                y[g] = absent[i]
                           ? 0
                           : state_chart_coordinate(
                                 charts[i], seed->nodes[node > 0 ? node : orbit->last][i * n + g]);
            matrix_apply(n, n, analysis, y, orbit_node(orbit, node) + i * n);
        }
    *orbit->log_period = log(period);
    *orbit->coordinate = chart_coordinate(family_chart(system), seed->parameter);
    return orbit;
}

/* The greatest number that divides all cosines that matter. */
static int find_base(Arena *arena, const OrbitKernels *kernels, const Orbit *orbit) {
    const int cosines = orbit->shape.cosines;
    double *sizes = NEW(arena, double, cosines), largest = 0;
    for (int i = 0; i < (orbit->last + 1) * orbit->width; i++)
        sizes[i % cosines] = greater(sizes[i % cosines], fabs(orbit->values[i]));
    for (int k = 1; k < cosines; k++)
        largest = greater(largest, sizes[k]);
    int base = 0;
    for (int k = 1; k < cosines; k++)
        base = sizes[k] > LEFT_OVER * largest ? symmetry_common_base(base, k) : base;
    return symmetry_base_of_mode(kernels, base);
}

/* The first half of the mesh, twice. */
static OrbitShape repeat_first_half(Arena *arena, OrbitShape shape) {
    int half = 1;
    while (shape.breaks[half] + shape.breaks[half + 1] < 1)
        half++;
    double *breaks = NEW(arena, double, 2 * half + 1);
    for (int i = 0; i < half; i++) {
        breaks[i] = shape.breaks[i];
        breaks[half + i] = 0.5 + shape.breaks[i];
    }
    breaks[2 * half] = 1;
    shape.intervals = 2 * half;
    shape.breaks = breaks;
    return shape;
}

OrbitOrigin seed_origin(const System *system, const OrbitKernels *kernels, const OrbitSeed *seed) {
    const bool steady = seed->intervals == 0;
    bool absent[LIMIT_VARIABLES];
    guess_exposures(system, seed);
    const StateChart *charts = choose_charts(system, seed, absent);
    Arena *scratch = arena_open(system->arena);
    const Orbit *orbit = transform(scratch, system, seed, charts, absent);
    const int base = find_base(scratch, kernels, orbit);
    int *modes = NEW(scratch, int, seed->places);
    for (int k = 0; k < seed->places; k++)
        modes[k] = k;
    orbit = orbit_rebase(scratch, orbit, modes, base,
                         base > 0 ? orbit_cosines_above(orbit, 1e-5) / base + 1 : 1);
    const bool standing = seed->intervals > 1 && symmetry_has_mirror(kernels, base) &&
                          orbit_part_size(scratch, orbit, PART_TRAVELLING) <
                              lesser(LEFT_OVER * orbit_amplitude(orbit),
                                     0.1 * orbit_part_size(scratch, orbit, PART_ODD));
    const OrbitOrigin origin = {
        .kind = ORIGIN_RUN,
        .event = "start",
        .refusal = origin_refusal(system, base),
        .traits = {orbit_dominant_mode(scratch, kernels_basis(kernels), base, orbit),
                   {base, standing},
                   steady,
                   charts},
        .parameter = seed->parameter,
        .orbit = orbit_resample(system->arena, orbit,
                                standing ? repeat_first_half(scratch, orbit->shape) : orbit->shape),
        .step = FIRST_STEP,
        .sides = 1};
    arena_close(scratch);
    return origin;
}
