#include "curves/orbit_ends.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_point.h"

Fading ends_fading(Arena *arena, const OrbitSolution *solution) {
    Fading fading = {.part = orbit_fundamental(arena, solution->orbit)};
    fading.size = sqrt(orbit_inner(arena, fading.part, fading.part, 1));
    const double rate = orbit_inner(arena, fading.part, solution->tangent, 1) / fading.size;
    fading.distance = rate < 0 ? -fading.size / rate : INFINITY;
    return fading;
}

/* The branch is a parabola there: all but the vanishing part moves half as far as the tangent says.
 */
OrbitSolution ends_limit(Arena *arena, const OrbitSolution *solution, Fading fading) {
    OrbitSolution limit = *solution;
    limit.sample = NULL;
    limit.orbit = orbit_resample(arena, solution->orbit, solution->orbit->shape);
    orbit_add(arena, limit.orbit, fading.distance, solution->tangent);
    vector_add(2, -fading.distance / 2, solution->tangent->log_period, limit.orbit->log_period);
    limit.tangent = orbit_resample(arena, solution->tangent, solution->orbit->shape);
    vector_clear(2, limit.tangent->log_period);
    return limit;
}

OrbitOrigin *ends_match_origin(Arena *arena, const OrbitFamily *family, OrbitOriginList list,
                               const OrbitSolution *solution, const Orbit *limit) {
    const double amplitude = orbit_amplitude(solution->orbit);
    OrbitOrigin *best = NULL;
    double least = 1;
    for (OrbitOrigin *origin = list.origins; origin < list.origins + list.count; origin++) {
        if (origin->mode != family->base &&
            (family->base == 0 || origin->mode % (2 * family->base) != family->base))
            continue;
        Orbit *gap = origin_orbit(arena, family, origin, limit->shape);
        orbit_add(arena, gap, -1, limit);
        double misfit = sqrt(orbit_inner(arena, gap, gap, 1)) / amplitude;
        for (int k = 0; k < 2; k++) {
            const double way = fabs(limit->log_period[k] - solution->orbit->log_period[k]);
            const double slack = 0.3 * way + 0.1 * amplitude * amplitude + 100 * family->tolerance;
            misfit = fabs(gap->log_period[k]) > slack * misfit ? fabs(gap->log_period[k]) / slack
                                                               : misfit;
        }
        if (misfit < least) {
            least = misfit;
            best = origin;
        }
    }
    return best;
}

/* The least speed over the cycle, with each state's rate over its greatest. */
static double least_speed(Arena *arena, const OrbitFamily *family, const OrbitSample *sample) {
    const OrbitShape shape = sample->orbit->shape;
    double *speeds = NEW(arena, double, 2 * sample->count), *own = speeds + sample->count;
    for (int i = 0; i < shape.states; i++) {
        double fastest = DBL_MIN;
        for (int point = 0; point < sample->count; point++) {
            const double y = orbit_node(sample->orbit, point + 1)[i * shape.cosines];
            own[point] =
                vector_norm(shape.cosines, sample_rows(sample, point) + i * shape.cosines) *
                (family->kinetics->charts[i].logarithmic ? exp(y) : 1);
            fastest = greater(fastest, own[point]);
        }
        vector_add(sample->count, 1 / fastest, own, speeds);
    }
    double least = INFINITY;
    for (int point = 0; point < sample->count; point++)
        least = lesser(least, speeds[point]);
    return least;
}

/* The largest change in a variable's extreme, over that variable's extent. */
static double change_of_loop(Arena *arena, const OrbitFamily *family, const Orbit *before,
                             const Orbit *after) {
    const Estimate *old = orbit_point(arena, family, before, 0).extremes;
    const Estimate *new = orbit_point(arena, family, after, 0).extremes;
    double change = 0;
    for (int k = 0; k < 2 * family->query->system->variable_count; k++) {
        const double extent = fabs(new[k].value - new[k ^ 1].value);
        if (extent > 1e-9 * fabs(new[k].value))
            change = greater(change, fabs(new[k].value - old[k].value) / extent);
    }
    return change;
}

bool ends_is_homoclinic(Arena *arena, const OrbitFamily *family, const OrbitSolution *earlier,
                        const OrbitSolution *solution) {
    const double lengthening = *solution->tangent->log_period;
    const double standing = greater(1e-6, 10 * family->tolerance);
    return lengthening > 0.1 && fabs(*solution->tangent->coordinate) < standing * lengthening &&
           least_speed(arena, family, solution->sample) < 0.01 &&
           change_of_loop(arena, family, earlier->orbit, solution->orbit) <
               0.02 * (*solution->orbit->log_period - *earlier->orbit->log_period);
}
