#include "curves/orbit_origins.h"

#include "analysis/bifurcations.h"
#include "core/dense.h"
#include "curves/orbit_algebra.h"
#include "curves/orbit_logarithms.h"
#include "curves/orbit_scales.h"

#include <stdlib.h>

enum { FIRST_INTERVALS = 6, FIRST_DEGREE = 8, COUPLED_DIGITS = 9 };

/* Inverse iteration just beside the root. An entry that is 0 in truth shrinks at each step. The
   largest becomes 1. */
static double complex *null_vector(Arena *arena, Pencil pencil, double omega) {
    const int n = pencil.shape.size;
    double size = 1e-9 * omega;
    pencil_assemble(&pencil, 0, NULL);
    for (int i = 0; omega == 0 && i < n; i++)
        size = greater(
            size,
            1e-13 * greater(modulus(pencil.work->inverse[i * (n + 1)]),
                            fabs(pencil.entries[pencil_diffusion_at(pencil.shape) + i * (n + 1)]) *
                                pencil.weight));
    pencil_assemble(&pencil, size + I * omega, NULL);
    if (!dense_invert(n, pencil.work->inverse, NULL))
        return NULL;
    double complex *vector = NEW(arena, double complex, n), *image = NEW(arena, double complex, n);
    for (int i = 0; i < n; i++)
        vector[i] = 1 / (1.37 + i);
    for (int step = 0; step < 3; step++) {
        double complex largest = 0;
        for (int i = 0; i < n; i++) {
            image[i] = 0;
            for (int k = 0; k < n; k++)
                image[i] += pencil.work->inverse[i * n + k] * vector[k];
            largest = modulus(image[i]) > modulus(largest) ? image[i] : largest;
        }
        for (int i = 0; i < n; i++) {
            const double complex entry = image[i] / largest;
            vector[i] = step == 2 && modulus(entry) < 0.01 * modulus(vector[i]) ? 0 : entry;
        }
    }
    return vector;
}

/* An eigenfunction: for each state, the coefficients of the multiples of the base. */
typedef struct {
    double complex *coefficients;
    int cosines;
} Eigenfunction;

static Eigenfunction single_cosine(Arena *arena, const CriticalWave *wave) {
    const int states = wave->face->system->shape.size, cosines = wave->mode > 0 ? 2 : 1;
    const Eigenfunction function = {NEW(arena, double complex, states *cosines), cosines};
    for (int i = 0; i < states; i++)
        function.coefficients[(i + 1) * cosines - 1] = wave->shape[i];
    return function;
}

static Eigenfunction as_polynomials(Arena *arena, const System *system, int level,
                                    const Projection *part, const double complex *vector,
                                    int base) {
    const int states = system->shape.size, cosines = projection_degree(level) / base + 1;
    const Eigenfunction function = {NEW(arena, double complex, states *cosines), cosines};
    double *sum = NEW(arena, double, projection_degree(level) + 1);
    for (int i = 0; i < 2 * states; i++) {
        const double complex unit = i < states ? 1 : I;
        for (int m = 0; m < part->count; m++)
            sum[part->modes[m]] = creal(vector[m * states + i % states] / unit) * M_SQRT1_2;
        const double *polynomial = kernels_polynomial(arena, system, level, sum);
        for (int k = 0; k < cosines; k++)
            function.coefficients[i % states * cosines + k] += unit * polynomial[k * base];
    }
    return function;
}

/* The constant is among the functions, since the other even ones feed it. */
static bool find_coupled(Arena *arena, const OrbitKernels *kernels, const double *point,
                         CriticalWave *wave, Eigenfunction *function) {
    const System *system = wave->face->system;
    const int stride = kernels_stride(kernels), level = kernels_level(2 * wave->mode + 18);
    Projection whole;
    CouplingSample sample;
    if (level < 0 || !projection_of_level(arena, system, level, wave->parameter, &whole) ||
        !coupling_sample(arena, wave->face, point, &sample))
        return false;
    const int first = stride > 0 ? wave->mode % stride : wave->mode;
    const Projection part = projection_of_family(arena, &whole, (ModeFamily){first, stride});
    const double complex *vector = null_vector(
        arena, projection_pencil(arena, system, &part, sample.numbers, sample.errors), wave->omega);
    if (!vector)
        return false;
    wave->shape = vector + (stride > 0 ? wave->mode / stride : 0) * system->shape.size;
    *function = stride > 0 ? as_polynomials(arena, system, level, &part, vector,
                                            symmetry_base_of_mode(kernels, wave->mode))
                           : single_cosine(arena, wave);
    return true;
}

/* Fills wave->shape too. */
static bool find_eigenfunction(Arena *arena, const OrbitKernels *kernels, const double *point,
                               CriticalWave *wave, Eigenfunction *function) {
    if (kernels && wave->mode > 0)
        return find_coupled(arena, kernels, point, wave, function);
    Pencil pencil;
    if (!linearisation_new(arena, wave->face, point, &pencil))
        return false;
    wave->shape = null_vector(arena, linearisation_of_mode(pencil, wave->mode), wave->omega);
    if (wave->shape)
        *function = single_cosine(arena, wave);
    return wave->shape != NULL;
}

static OrbitShape first_shape(Arena *arena, int states, bool steady, int cosines) {
    const RadauRule rule = radau_rule(FIRST_DEGREE);
    double *breaks = NEW(arena, double, FIRST_INTERVALS + 1);
    for (int i = 0; i <= FIRST_INTERVALS; i++)
        breaks[i] = (double)i / FIRST_INTERVALS;
    return (OrbitShape){COPY(arena, RadauRule, &rule, 1), steady ? 0 : FIRST_INTERVALS, breaks,
                        states, cosines};
}

static Orbit *as_orbit(Arena *arena, const OrbitOrigin *origin, Eigenfunction function,
                       OrbitShape shape) {
    Orbit *wave = orbit_new(arena, shape);
    for (int node = 0; node <= wave->last; node++)
        for (int i = 0; i < wave->width; i++)
            orbit_node(wave, node)[i] =
                creal(function.coefficients[i] * cexp(2 * M_PI * I * orbit_node_time(wave, node))) /
                origin->traits.charts[i / shape.cosines].scale;
    return wave;
}

static Orbit *resting_orbit(Arena *arena, const StateChart *charts, const double *rest,
                            OrbitShape shape) {
    Orbit *orbit = orbit_new(arena, shape);
    for (int node = 0; node <= orbit->last; node++)
        for (int i = 0; i < shape.states; i++)
            orbit_node(orbit, node)[i * shape.cosines] = state_chart_coordinate(charts[i], rest[i]);
    return orbit;
}

static OrbitOrigin origin_of_wave(const OrbitKernels *kernels, const CriticalWave *wave,
                                  Eigenfunction function) {
    const System *system = wave->face->system;
    Arena *arena = system->arena;
    const bool steady = wave->omega == 0;
    const int base = symmetry_base_of_mode(kernels, wave->mode);
    const bool mirrored = symmetry_has_mirror(kernels, base);
    StateChart *charts = NEW(arena, StateChart, system->shape.size);
    const double amplitude = scales_choose(arena, wave, charts);
    if (!steady)
        logarithms_choose(arena, system, wave->rest, wave->parameter, base > 0, charts);
    OrbitOrigin origin = {.kind = ORIGIN_EQUILIBRIUM,
                          .event = steady ? "turing" : "hopf",
                          .refusal = origin_refusal(system, base),
                          .traits = {wave->mode, {base, mirrored && !steady}, steady, charts},
                          .parameter = wave->parameter,
                          .sides = !steady || (mirrored && base % 2 == 1) ? 1 : 2,
                          .rest = wave->rest};
    const OrbitShape shape = first_shape(arena, system->shape.size, steady, function.cosines);
    Orbit *direction = as_orbit(arena, &origin, function, shape),
          *orbit = resting_orbit(arena, charts, wave->rest, shape);
    const double length = sqrt(orbit_inner(arena, direction, direction, 1));
    vector_scale(orbit_length(direction), 1 / length, direction->values);
    *orbit->log_period = steady ? 0 : log(2 * M_PI / wave->omega);
    *orbit->coordinate = chart_coordinate(family_chart(system), wave->parameter);
    origin.orbit = orbit;
    origin.direction = direction;
    origin.step = 0.2 * amplitude * length;
    return origin;
}

static bool comes_before(const OrbitOrigin *a, const OrbitOrigin *b) {
    return a->parameter != b->parameter ? a->parameter < b->parameter
                                        : a->traits.mode < b->traits.mode;
}

static void add_origin(const OrbitKernels *kernels, const Arc *arc, const Bifurcation *at,
                       const Evaluator *resting, OrbitOriginList *list) {
    const System *system = arc->track->face->system;
    const int n = system->variable_count;
    double point[MOST_INPUTS], *rest = NEW(system->arena, double, system->shape.size);
    for (int i = 0; i <= n; i++)
        point[i] = i < n ? at->variables[i].value : at->parameter.value;
    CriticalWave wave = {
        arc->track->face, at->mode, point[n], at->is_hopf ? at->omega.value : 0, rest, NULL};
    Eigenfunction function;
    if (!evaluator_run(resting, point, rest) ||
        !find_eigenfunction(system->arena, kernels, point, &wave, &function)) {
        context_undecided(system->context, "no branch can be started from %s",
                          system_describe(system, point));
        return;
    }
    OrbitOrigin origin = origin_of_wave(kernels, &wave, function);
    origin.crossing = at->direction;
    if (at->multiplicity > 1)
        origin.refusal = "several equal roots cross there";
    int place = list->count;
    (void)APPEND(system->arena, list->origins, list->count);
    for (; place > 0 && comes_before(&origin, &list->origins[place - 1]); place--)
        list->origins[place] = list->origins[place - 1];
    list->origins[place] = origin;
}

Evaluator origin_resting_states(const System *system) {
    Node nodes[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        nodes[i] = system->dynamics->states[i].at_rest;
    dynamics_at_rest(system->dynamics, nodes, system->shape.size);
    return evaluator_new(system->arena,
                         program_compile(system->arena, system->tape, system->inputs,
                                         system->input_count, nodes, system->shape.size));
}

OrbitOriginList origins_find(const Query *query, const OrbitKernels *kernels, ArcList arcs,
                             bool steady) {
    const Evaluator resting = origin_resting_states(query->system);
    Query polished = *query;
    polished.digits = kernels ? COUPLED_DIGITS : DBL_DIG;
    OrbitOriginList list = {0};
    for (const Arc *arc = arcs.arcs; arc < arcs.arcs + arcs.count; arc++) {
        const Ledger ledger = ledger_keep(query, arc);
        const BifurcationList found =
            bifurcations_locate(&polished, arc, &ledger, steady ? WANT_STEADY : WANT_HOPF);
        for (int k = 0; k < found.count; k++)
            if (!steady || found.bifurcations[k].mode > 0)
                add_origin(kernels, arc, &found.bifurcations[k], &resting, &list);
    }
    return list;
}

const char *origin_refusal(const System *system, int base) {
    const NodeList spurious = system->dynamics->spurious;
    int neutral = 0;
    for (int k = 0; k < spurious.count; k++)
        neutral += spurious.nodes[k] == NODE_ZERO;
    if ((base > 0 || system->coupling) && neutral > 0)
        return "non-uniform solutions and kernels need a constant, positive mortality in each "
               "younger age "
               "class";
    for (int i = system->variable_count; i < system->shape.size; i++)
        neutral -= system->dynamics->states[i].kind == STATE_EXPOSURE;
    return neutral > 0 ? "an age class has mortality 0; give it a small one" : NULL;
}

Orbit *origin_orbit(Arena *arena, const StateChart *charts, const OrbitOrigin *origin,
                    OrbitShape shape) {
    Orbit *orbit = resting_orbit(arena, charts, origin->rest, shape);
    vector_copy(2, origin->orbit->log_period, orbit->log_period);
    return orbit;
}

static double mean_over_time(const Orbit *orbit, int state, int cosine) {
    double mean = 0;
    for (int node = 0; node <= orbit->last && cosine < orbit->shape.cosines; node++)
        mean += orbit_node_weight(orbit, node) *
                orbit_node(orbit, node)[state * orbit->shape.cosines + cosine];
    return mean;
}

/* Means over time do not depend on the phase. */
int origin_side(const OrbitOrigin *origin, int base, const Orbit *difference) {
    const OrbitShape shape = origin->direction->shape;
    double along = 0;
    for (int k = 0; k < shape.cosines; k++) {
        const int mode = k * origin->traits.symmetry.base, cosine = base > 0 ? mode / base : 0;
        for (int i = 0; cosine * base == mode && i < shape.states; i++)
            along +=
                mean_over_time(origin->direction, i, k) * mean_over_time(difference, i, cosine);
    }
    return origin->sides == 2 && along < 0;
}
