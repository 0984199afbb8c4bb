#include "curves/orbit_scales.h"

#include "core/dense.h"
#include "curves/orbit_algebra.h"

#include <stdlib.h>

enum { WIDEST_EXPONENT = 130, PROBE_PHASES = 7 };

typedef struct {
    const Kinetics *kinetics;
    const CriticalWave *wave;
    double delays[KINETIC_DELAYS];
    double *inputs, *linear, *rates, *changes;
} NonlinearityProbe;

/* Whether the rates stray from their linearisation by a tenth, at some phase of this amplitude. */
static bool is_nonlinear(const NonlinearityProbe *probe, double amplitude) {
    const Kinetics *kinetics = probe->kinetics;
    const CriticalWave *wave = probe->wave;
    double stray[2 * LIMIT_VARIABLES] = {0}, size[2 * LIMIT_VARIABLES] = {0};
    for (int phase = 0; phase < PROBE_PHASES; phase++) {
        for (int k = 0; k < kinetics->input_count; k++) {
            const KineticInput input = kinetics->inputs[k];
            const double angle =
                2 * M_PI * phase / PROBE_PHASES - wave->omega * probe->delays[input.delay];
            probe->changes[k] = amplitude * creal(wave->shape[input.state] * cexp(I * angle)) *
                                (input.order == 0 ? 1 : -(double)wave->mode * wave->mode);
            probe->inputs[k] = (input.order == 0 ? wave->rest[input.state] : 0) + probe->changes[k];
        }
        kinetics_average_uniformly(kinetics, probe->inputs);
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
        if (wave->shape[i] != 0 && stray[i] > 0.1 * size[i])
            return true;
    return false;
}

/* This sets the scale of a state that is 0 at rest, in whatever units. */
static double nonlinear_amplitude(Arena *arena, const System *system, const CriticalWave *wave) {
    Arena *scratch = arena_open(arena);
    StateChart units[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        units[i] = (StateChart){.scale = 1};
    const Kinetics *kinetics = kinetics_new(scratch, system, units);
    const int count = kinetics->input_count;
    NonlinearityProbe probe = {
        .kinetics = kinetics,
        .wave = wave,
        .inputs = NEW(scratch, double, kinetics_argument_count(kinetics)),
        .linear =
            NEW(scratch, double, 2 * kinetics->row_count + kinetics_coefficient_count(kinetics)),
        .rates = NEW(scratch, double, kinetics->row_count),
        .changes = NEW(scratch, double, count)};
    double unused[KINETIC_DELAYS];
    kinetics_delays(kinetics, wave->parameter, probe.delays, unused);
    for (int k = 0; k < count; k++)
        probe.inputs[k] = kinetics->inputs[k].order ? 0 : wave->rest[kinetics->inputs[k].state];
    probe.inputs[count] = wave->parameter;
    kinetics_average_uniformly(kinetics, probe.inputs);
    evaluator_run(&kinetics->slopes, probe.inputs, probe.linear);
    int exponent = WIDEST_EXPONENT;
    while (exponent > -WIDEST_EXPONENT && is_nonlinear(&probe, ldexp(1, exponent)))
        exponent--;
    arena_close(scratch);
    return abs(exponent) == WIDEST_EXPONENT ? 1 : ldexp(1, exponent);
}

/* For a state that is 0 and takes no part in the bifurcation, such as an absent species: the size
   at which it would drive another at the rate of the fastest diagonal entry or of the cycle. */
static double bystander_scale(Arena *arena, const CriticalWave *wave, const StateChart *charts,
                              int state) {
    Face *face = wave->face;
    const PencilShape shape = face->system->shape;
    double point[MOST_INPUTS], *entries = NEW(arena, double, pencil_length(shape));
    vector_copy(face->system->variable_count, wave->rest, point);
    point[face->system->variable_count] = wave->parameter;
    face_pencil(face, point, entries, NULL);
    double rate = wave->omega, influence = 0;
    for (int j = 0; j <= shape.delay_count; j++)
        for (int i = 0; i < shape.size; i++) {
            const double *row = entries + pencil_matrix_at(shape, j) + i * shape.size;
            rate = greater(rate, fabs(row[i]));
            if (charts[i].scale > 0)
                influence = greater(influence, fabs(row[state]) / charts[i].scale);
        }
    return influence > 0 && rate > 0 ? rate / influence : 1;
}

double scales_choose(Arena *arena, const CriticalWave *wave, StateChart *charts) {
    const System *system = wave->face->system;
    const double amplitude = nonlinear_amplitude(arena, system, wave);
    for (int i = 0; i < system->shape.size; i++)
        charts[i] = (StateChart){
            .scale = greater(fabs(wave->rest[i]), 4 * amplitude * modulus(wave->shape[i]))};
    for (int i = 0; i < system->shape.size; i++)
        if (charts[i].scale == 0)
            charts[i].scale = bystander_scale(arena, wave, charts, i);
    return amplitude;
}
