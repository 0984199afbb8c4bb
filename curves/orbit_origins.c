#include "curves/orbit_origins.h"

#include "analysis/bifurcations.h"
#include "core/dense.h"
#include "curves/orbit_algebra.h"

#include <stdlib.h>

enum { FIRST_INTERVALS = 6, FIRST_COSINES = 6, WIDEST_EXPONENT = 130, PROBE_PHASES = 7 };

/* Inverse iteration just beside the root. An entry that is 0 in truth shrinks at each step. */
static bool find_shape(Arena *arena, const double *point, OrbitOrigin *origin) {
    Pencil pencil;
    if (!linearisation_new(arena, origin->arc->track->face, point, &pencil))
        return false;
    pencil = linearisation_of_mode(pencil, origin->mode);
    const int n = pencil.shape.size;
    double size = 1e-9 * origin->omega;
    pencil_assemble(&pencil, 0, NULL);
    for (int i = 0; origin->omega == 0 && i < n; i++)
        size = greater(
            size,
            1e-13 * greater(modulus(pencil.work->inverse[i * (n + 1)]),
                            fabs(pencil.entries[pencil_diffusion_at(pencil.shape) + i * (n + 1)]) *
                                pencil.weight));
    pencil_assemble(&pencil, size + I * origin->omega, NULL);
    if (!dense_invert(n, pencil.work->inverse, NULL))
        return false;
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
    origin->shape = vector;
    return true;
}

static int compare_origins(const void *left, const void *right) {
    const OrbitOrigin *a = left, *b = right;
    if (a->parameter != b->parameter)
        return a->parameter < b->parameter ? -1 : 1;
    return a->mode != b->mode ? a->mode - b->mode : a->arc->number - b->arc->number;
}

static Evaluator resting_states(const System *system) {
    Node nodes[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        nodes[i] = system->dynamics->states[i].at_rest;
    dynamics_at_rest(system->model, system->dynamics, nodes, system->shape.size);
    return evaluator_new(system->arena,
                         program_compile(system->arena, system->tape, system->inputs,
                                         system->input_count, nodes, system->shape.size));
}

OrbitOriginList origins_find(const Query *query, ArcList arcs, bool steady) {
    const System *system = query->system;
    const int n = system->variable_count;
    const Evaluator resting = resting_states(system);
    Query polished = *query;
    polished.digits = DBL_DIG;
    OrbitOriginList list = {0};
    for (const Arc *arc = arcs.arcs; arc < arcs.arcs + arcs.count; arc++) {
        const Ledger ledger = ledger_keep(query, arc);
        const BifurcationList found =
            bifurcations_locate(&polished, arc, &ledger, steady ? WANT_STEADY : WANT_HOPF);
        for (const Bifurcation *at = found.bifurcations; at < found.bifurcations + found.count;
             at++) {
            if (steady && at->mode == 0)
                continue;
            double point[MOST_INPUTS];
            for (int i = 0; i <= n; i++)
                point[i] = i < n ? at->variables[i].value : at->parameter.value;
            OrbitOrigin origin = {.arc = arc,
                                  .mode = at->mode,
                                  .multiplicity = at->multiplicity,
                                  .parameter = point[n],
                                  .omega = steady ? 0 : at->omega.value,
                                  .rest = NEW(system->arena, double, system->shape.size)};
            if (evaluator_run(&resting, point, origin.rest) &&
                find_shape(system->arena, point, &origin))
                *APPEND(system->arena, list.origins, list.count) = origin;
            else
                context_undecided(system->context, "no branch can be started from %s",
                                  system_describe(system, point));
        }
    }
    if (list.count > 0)
        qsort(list.origins, (size_t)list.count, sizeof(OrbitOrigin), compare_origins);
    return list;
}

void origin_mark_listed(OrbitOrigin *origin, int side) {
    origin->listed[side] = true;
    if (origin->omega > 0 || origin->mode % 2 == 1)
        origin->listed[1 - side] = true;
}

typedef struct {
    const Kinetics *kinetics;
    const OrbitOrigin *origin;
    double delays[KINETIC_DELAYS];
    double *inputs, *linear, *rates, *changes;
} NonlinearityProbe;

/* Whether the rates stray from their linearisation by a tenth, at some phase of this amplitude. */
static bool is_nonlinear(const NonlinearityProbe *probe, double amplitude) {
    const Kinetics *kinetics = probe->kinetics;
    const OrbitOrigin *origin = probe->origin;
    double stray[2 * LIMIT_VARIABLES] = {0}, size[2 * LIMIT_VARIABLES] = {0};
    for (int phase = 0; phase < PROBE_PHASES; phase++) {
        for (int k = 0; k < kinetics->input_count; k++) {
            const KineticInput input = kinetics->inputs[k];
            const double angle =
                2 * M_PI * phase / PROBE_PHASES - origin->omega * probe->delays[input.delay];
            probe->changes[k] = amplitude * creal(origin->shape[input.state] * cexp(I * angle)) *
                                (input.order == 0 ? 1 : -(double)origin->mode * origin->mode);
            probe->inputs[k] =
                (input.order == 0 ? origin->rest[input.state] : 0) + probe->changes[k];
        }
        if (!evaluator_run(&kinetics->rates, probe->inputs, probe->rates))
            return true;
        for (int t = 0; t < kinetics->term_count; t++) {
            const KineticTerm term = kinetics->terms[t];
            const double part =
                probe->linear[2 * kinetics->row_count + t] * probe->changes[term.input];
            probe->rates[term.row] -= part;
            size[term.row] += fabs(part);
        }
        for (int i = 0; i < kinetics->state_count; i++)
            stray[i] += fabs(probe->rates[i] - probe->linear[i]);
    }
    for (int i = 0; i < kinetics->state_count; i++)
        if (origin->shape[i] != 0 && stray[i] > 0.1 * size[i])
            return true;
    return false;
}

/* The multiple of the eigenvector at which the model is visibly nonlinear. It sets the scale of a
   state that is 0 at rest, in whatever units. */
static double nonlinear_amplitude(Arena *arena, const System *system, const OrbitOrigin *origin) {
    Arena *scratch = arena_open(arena);
    StateChart units[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        units[i] = (StateChart){.scale = 1};
    const Kinetics *kinetics = kinetics_new(scratch, system, units);
    const int count = kinetics->input_count;
    NonlinearityProbe probe = {
        .kinetics = kinetics,
        .origin = origin,
        .inputs = NEW(scratch, double, count + 1),
        .linear = NEW(scratch, double, 2 * kinetics->row_count + kinetics->term_count),
        .rates = NEW(scratch, double, kinetics->row_count),
        .changes = NEW(scratch, double, count)};
    double unused[KINETIC_DELAYS];
    kinetics_delays(kinetics, origin->parameter, probe.delays, unused);
    for (int k = 0; k < count; k++)
        probe.inputs[k] = kinetics->inputs[k].order ? 0 : origin->rest[kinetics->inputs[k].state];
    probe.inputs[count] = origin->parameter;
    evaluator_run(&kinetics->slopes, probe.inputs, probe.linear);
    int exponent = WIDEST_EXPONENT;
    while (exponent > -WIDEST_EXPONENT && is_nonlinear(&probe, ldexp(1, exponent)))
        exponent--;
    arena_close(scratch);
    return abs(exponent) == WIDEST_EXPONENT ? 1 : ldexp(1, exponent);
}

/* For a state that is 0 and takes no part in the bifurcation, such as an absent species: the size
   at which it would drive another at the rate of the fastest diagonal entry or of the cycle. */
static double bystander_scale(Arena *arena, const OrbitOrigin *origin, const StateChart *charts,
                              int state) {
    Face *face = origin->arc->track->face;
    const PencilShape shape = face->system->shape;
    double point[MOST_INPUTS], *entries = NEW(arena, double, pencil_length(shape));
    vector_copy(face->system->variable_count, origin->rest, point);
    point[face->system->variable_count] = origin->parameter;
    face_pencil(face, point, entries, NULL);
    double rate = origin->omega, influence = 0;
    for (int j = 0; j <= shape.delay_count; j++)
        for (int i = 0; i < shape.size; i++) {
            const double *row = entries + pencil_matrix_at(shape, j) + i * shape.size;
            rate = greater(rate, fabs(row[i]));
            if (charts[i].scale > 0)
                influence = greater(influence, fabs(row[state]) / charts[i].scale);
        }
    return influence > 0 && rate > 0 ? rate / influence : 1;
}

static void choose_charts(Arena *arena, const OrbitOrigin *origin, double amplitude,
                          OrbitFamily *family) {
    const System *system = family->query->system;
    StateChart charts[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++) {
        const double size =
            greater(fabs(origin->rest[i]), 4 * amplitude * modulus(origin->shape[i]));
        charts[i] = (StateChart){.scale = size};
    }
    for (int i = 0; i < system->shape.size; i++)
        if (charts[i].scale == 0)
            charts[i].scale = bystander_scale(arena, origin, charts, i);
    family->kinetics = family->plain = kinetics_new(arena, system, charts);
    if (family->steady)
        return;
    kinetics_choose_logarithms(arena, system, origin->rest, origin->parameter, origin->mode > 0,
                               charts);
    family->kinetics = kinetics_new(arena, system, charts);
}

Orbit *origin_orbit(Arena *arena, const OrbitFamily *family, const OrbitOrigin *origin,
                    OrbitShape shape) {
    Orbit *orbit = orbit_new(arena, shape);
    for (int node = 0; node <= orbit->last; node++)
        for (int i = 0; i < shape.states; i++)
            orbit_node(orbit, node)[i * shape.cosines] =
                state_chart_coordinate(family->kinetics->charts[i], origin->rest[i]);
    *orbit->log_period = family->steady ? 0 : log(2 * M_PI / origin->omega);
    *orbit->coordinate = chart_coordinate(family->chart, origin->parameter);
    return orbit;
}

static Orbit *eigenfunction(Arena *arena, const OrbitFamily *family, const OrbitOrigin *origin,
                            OrbitShape shape) {
    Orbit *wave = orbit_new(arena, shape);
    for (int node = 0; node <= wave->last; node++)
        for (int i = 0; i < shape.states; i++) {
            const StateChart chart = family->kinetics->charts[i];
            orbit_node(wave, node)[i * shape.cosines + (origin->mode > 0)] =
                creal(origin->shape[i] * cexp(2 * M_PI * I * orbit_node_time(wave, node))) /
                (chart.logarithmic ? origin->rest[i] - chart.offset : chart.scale);
        }
    return wave;
}

int origin_side(const OrbitFamily *family, const OrbitOrigin *origin, const Orbit *orbit) {
    const int cosine = family->base > 0 ? origin->mode / family->base : 0;
    double along = 0;
    for (int i = 0; i < orbit->shape.states && cosine < orbit->shape.cosines; i++)
        along += creal(origin->shape[i]) / family->kinetics->charts[i].scale *
                 orbit->values[i * orbit->shape.cosines + cosine];
    return along < 0;
}

/* The blocks of a non-uniform cycle are large, and their cost grows as the cube of the degree. */
static int suitable_degree(double tolerance, int mode) {
    const double digits = -log10(tolerance);
    return (int)lesser(RADAU_MOST_NODES - 1,
                       greater(4, mode > 0 ? 0.6 * digits + 2.1 : digits - 0.5));
}

double origin_start(Arena *arena, const Query *query, const OrbitOrigin *origin, int side,
                    double tolerance, OrbitFamily *family, OrbitSolution *birth) {
    const System *system = query->system;
    *family = (OrbitFamily){.query = query,
                            .rule = radau_rule(suitable_degree(tolerance, origin->mode)),
                            .chart = system->charts[system->variable_count],
                            .range = system->domain[system->variable_count],
                            .base = origin->mode,
                            .steady = origin->omega == 0,
                            .tolerance = tolerance};
    const double amplitude = nonlinear_amplitude(arena, system, origin);
    choose_charts(arena, origin, amplitude, family);
    double breaks[FIRST_INTERVALS + 1];
    for (int i = 0; i <= FIRST_INTERVALS; i++)
        breaks[i] = (double)i / FIRST_INTERVALS;
    const OrbitShape shape = {&family->rule, family->steady ? 0 : FIRST_INTERVALS, breaks,
                              system->shape.size, origin->mode > 0 ? FIRST_COSINES : 1};
    Orbit *orbit = origin_orbit(arena, family, origin, shape);
    Orbit *tangent = eigenfunction(arena, family, origin, shape);
    const double length = sqrt(orbit_inner(arena, tangent, tangent, 1));
    vector_scale(orbit_length(tangent), (side ? -1 : 1) / length, tangent->values);
    *birth = (OrbitSolution){orbit, tangent, 1, NULL, orbit->shape};
    return lesser(0.2 * amplitude * length, greater(0.01, lesser(0.1, 10 * sqrt(tolerance))));
}
