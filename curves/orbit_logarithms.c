#include "curves/orbit_logarithms.h"

#include <stdint.h>

enum { POSITIVITY_SAMPLES = 200 };

/* Uniform in (-1, 1). */
static double noise(uint32_t *seed) {
    *seed = 1664525 * *seed + 1013904223;
    return ldexp(*seed, -31) - 1;
}

/* Whether the state's rate is negative at its offset, for some sample of the other inputs. */
static bool can_escape(const Kinetics *plain, const StateChart *charts, int state, bool uneven,
                       double *inputs) {
    double usual[2 * LIMIT_VARIABLES], edge[2 * LIMIT_VARIABLES];
    uint32_t seed = 1;
    for (int sample = 0; sample < POSITIVITY_SAMPLES; sample++) {
        int own = 0;
        for (int k = 0; k < plain->input_count; k++) {
            const KineticInput input = plain->inputs[k];
            const StateChart chart = charts[input.state];
            const double size = exp(4 * noise(&seed)), signed_size = noise(&seed) * size;
            inputs[k] = input.order > 0     ? (uneven && input.state != state ? signed_size : 0)
                        : chart.logarithmic ? chart.offset / chart.scale + size
                                            : signed_size;
            own = input.state == state && input.order + input.delay == 0 ? k : own;
        }
        kinetics_average_uniformly(plain, inputs);
        evaluator_run(&plain->rates, inputs, usual);
        inputs[own] = charts[state].offset / charts[state].scale + 1e-60;
        evaluator_run(&plain->rates, inputs, edge);
        if (edge[state] < -1e-12 * fabs(usual[state]))
            return true;
    }
    return false;
}

static double lower_bound(const System *system, int state) {
    if (state >= system->variable_count)
        return system->dynamics->states[state].kind == STATE_EXPOSURE ? NAN : 0;
    const Node low = system->model->variables[state].low;
    const double bound = low == NODE_NONE ? NAN : tape_value(system->tape, low);
    return isfinite(bound) && bound != 0 &&
                   kinetics_rate_per_head(system, state, bound) != NODE_NONE
               ? bound
               : 0;
}

void logarithms_choose(Arena *arena, const System *system, const double *rest, double parameter,
                       bool uneven, StateChart *charts) {
    const int n = system->shape.size;
    Arena *scratch = arena_open(arena);
    StateChart *trial = COPY(scratch, StateChart, charts, n);
    bool eligible[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++) {
        trial[i].offset = lower_bound(system, i);
        eligible[i] = rest[i] > trial[i].offset;
        trial[i].scale = eligible[i] ? rest[i] - trial[i].offset : charts[i].scale;
    }
    const Kinetics *plain = kinetics_new(scratch, system, trial);
    double *inputs = NEW(scratch, double, kinetics_argument_count(plain));
    const Interval range = system->input_count > system->variable_count
                               ? system->domain[system->variable_count]
                               : interval_point(parameter);
    const double values[] = {parameter, range.low, range.high};
    for (int i = 0; i < n; i++)
        trial[i].logarithmic = eligible[i];
    for (int i = 0; i < n; i++) {
        bool escapes = false;
        for (int k = 0; k < LENGTH(values) && trial[i].logarithmic && !escapes; k++) {
            inputs[plain->input_count] = values[k];
            escapes = can_escape(plain, trial, i, uneven, inputs);
        }
        if (escapes) {
            trial[i].logarithmic = false;
            i = -1; /* the others may have relied on it */
        }
    }
    for (int i = 0; i < n; i++)
        charts[i] = trial[i].logarithmic ? trial[i] : charts[i];
    arena_close(scratch);
}
