#include "curves/orbit_offshoots.h"

#include "analysis/projection.h"
#include "curves/orbit_algebra.h"
#include "curves/orbit_logarithms.h"

static const double FIRST_STEP = 0.03, STANDING_SHARE = 0.02;

bool offshoot_is_born_at(const OrbitEvent *event) {
    return text_equal(event->name, "period-doubling") || text_equal(event->name, "branch-point");
}

static void remove_direction(Arena *arena, const Orbit *direction, Orbit *wave) {
    orbit_add(arena, wave,
              -orbit_inner(arena, wave, direction, 1) / orbit_inner(arena, direction, direction, 1),
              direction);
}

/* A disturbance in the coupled modes of a uniform cycle, in all polynomials of their level. */
static Orbit *in_polynomials(Arena *arena, const OrbitFamily *family, const Orbit *wave,
                             ModeClass *class) {
    const int count = projection_degree(family->level) + 1;
    Orbit *whole = orbit_rebase(arena, wave, class->modes, 1, count);
    for (int row = 0; row < (whole->last + 1) * whole->shape.states; row++) {
        Arena *scratch = arena_open(arena);
        double *sum = whole->values + row * count;
        vector_copy(count, kernels_polynomial(scratch, family->query->system, family->level, sum),
                    sum);
        arena_close(scratch);
    }
    class->count = count;
    class->modes = NEW(arena, int, count);
    for (int k = 0; k < count; k++)
        class->modes[k] = k;
    return whole;
}

/* Cross-diffusion may take a state below its bound once the cycle is no longer uniform. */
static StateChart *charts_for_uneven(Arena *arena, const OrbitFamily *family, double parameter,
                                     Orbit *orbit, Orbit *wave) {
    const int states = orbit->shape.states, cosines = orbit->shape.cosines;
    const StateChart *old = family->kinetics->charts;
    StateChart *charts = COPY(arena, StateChart, family->plain->charts, states);
    double typical[LIMIT_VARIABLES];
    for (int i = 0; i < states; i++)
        typical[i] = old[i].logarithmic ? state_chart_value(old[i], 0) : -INFINITY;
    logarithms_choose(arena, family->query->system, typical, parameter, true, charts);
    for (int i = 0; i < states; i++) {
        for (int node = 0; old[i].logarithmic && !charts[i].logarithmic && node <= orbit->last;
             node++) {
            double *y = orbit_node(orbit, node) + i * cosines;
            vector_scale(cosines, exp(*y), orbit_node(wave, node) + i * cosines);
            *y = state_chart_coordinate(charts[i], state_chart_value(old[i], *y));
        }
        charts[i] = charts[i].logarithmic ? old[i] : charts[i];
    }
    return charts;
}

/* Whether a shift in time or a reflection takes the offshoot's one side to the other. */
static bool has_equal_sides(const OrbitFamily *family, const OrbitEvent *event,
                            OrbitSymmetry symmetry) {
    const bool reflected =
        kernels_stride(family->kernels) != 1 && family->base % 2 == 0 && event->residue % 2 == 1;
    return reflected || (family->standing && !symmetry.standing && event->residue == 0);
}

static bool is_standing(Arena *arena, const Orbit *orbit) {
    return orbit_part_size(arena, orbit, PART_TRAVELLING) < STANDING_SHARE * orbit_amplitude(orbit);
}

static void shape_origin(Arena *scratch, const OrbitFamily *family, const OrbitEvent *event,
                         Orbit *wave, ModeClass class, OrbitOrigin *origin) {
    Arena *arena = family->query->system->arena;
    const bool doubles = text_equal(event->name, "period-doubling");
    const int base = family->base > 0 ? symmetry_common_base(family->base, event->residue)
                                      : symmetry_base_of_mode(family->kernels, event->residue);
    const ModeClass *own = &event->solution.sample->class;
    const int top = (int)greater(class.modes[class.count - 1], own->modes[own->count - 1]);
    const int cosines = base > 0 ? top / base + 1 : 1;
    Orbit *orbit = orbit_rebase(scratch, event->solution.orbit, own->modes, base, cosines);
    wave = orbit_rebase(scratch, wave, class.modes, base, cosines);
    if (family->base == 0 && base > 0)
        origin->traits.charts = charts_for_uneven(arena, family, origin->parameter, orbit, wave);
    if (doubles) {
        orbit = orbit_twice(scratch, orbit, 1);
        wave = orbit_twice(scratch, wave, -1);
        *orbit->log_period += M_LN2;
    }
    vector_scale(orbit_length(wave), 1 / sqrt(orbit_inner(scratch, wave, wave, 1)), wave->values);
    const bool standing = (doubles || family->standing) &&
                          symmetry_has_mirror(family->kernels, base) &&
                          is_standing(scratch, orbit) && is_standing(scratch, wave);
    origin->traits.symmetry = (OrbitSymmetry){base, standing};
    origin->sides = doubles || has_equal_sides(family, event, origin->traits.symmetry) ? 1 : 2;
    origin->orbit = orbit_resample(arena, orbit, orbit->shape);
    origin->direction = orbit_resample(arena, wave, wave->shape);
    origin->landmark.log_period = *orbit->log_period;
    origin->refusal = origin_refusal(family->query->system, base);
    if (event->residue > 0)
        origin->traits.mode =
            orbit_dominant_mode(scratch, kernels_basis(family->kernels), base, wave);
}

/* In the solution's own class the parent's tangent is neutral too, and so is a shift in time. */
OrbitOrigin offshoot_origin(Arena *scratch, OrbitFamily *family, const OrbitEvent *event,
                            const Orbit *chord) {
    const OrbitSolution *solution = &event->solution;
    OrbitOrigin origin = {
        .kind = ORIGIN_OFFSHOOT,
        .event = event->name,
        .refusal = "its direction could not be computed",
        .traits = {family->mode, {family->base, false}, family->steady, family->kinetics->charts},
        .parameter = solution->sample->parameter,
        .step = FIRST_STEP * solution->unit,
        .sides = 1,
        .doubt = event->doubt,
        .landmark = orbit_landmark(family->query->system->arena, family, solution->orbit)};
    const int sign = text_equal(event->name, "period-doubling") ? -1 : 1;
    ModeClass class;
    Orbit *wave =
        orbit_neutral_disturbance(scratch, family, solution->sample, event->residue, sign, &class);
    if (!wave)
        return origin;
    if (sign > 0 && event->residue == 0) {
        if (!family->steady)
            remove_direction(scratch, orbit_derivative(scratch, solution->orbit), wave);
        remove_direction(scratch, chord, wave);
    }
    if (class.uniform && class.count > 1)
        wave = in_polynomials(scratch, family, wave, &class);
    shape_origin(scratch, family, event, wave, class, &origin);
    return origin;
}
