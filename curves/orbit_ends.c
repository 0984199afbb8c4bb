#include "curves/orbit_ends.h"

#include "curves/orbit_algebra.h"

enum { MOST_PARTS = 3 };

static int list_parts(const OrbitFamily *family, OrbitPart *parts) {
    const bool mirrored = symmetry_has_mirror(family->kernels, family->base);
    int count = 0;
    if (!family->steady)
        parts[count++] = PART_FIRST_HARMONIC;
    if (family->base > 0 && !family->standing)
        parts[count++] = mirrored ? PART_ODD : PART_UNEVEN;
    if (mirrored && !family->steady && !family->standing)
        parts[count++] = PART_TRAVELLING;
    return count;
}

/* A later part that is mere error shows a symmetry that the family does not know of. */
static bool is_negligible(const OrbitFamily *family, int index, double square) {
    return index > 0 && sqrt(square) < family->tolerance;
}

/* Where an oscillation dies, all parts vanish together; the first then names the end. */
Fading ends_fading(Arena *arena, const OrbitFamily *family, const OrbitSolution *solution) {
    OrbitPart parts[MOST_PARTS];
    Fading first = {.distance = INFINITY};
    for (int k = 0, count = list_parts(family, parts); k < count; k++) {
        const Orbit *part = orbit_part(arena, solution->orbit, parts[k]);
        const double square = orbit_inner(arena, part, part, 1),
                     rate = orbit_inner(arena, part, solution->tangent, 1);
        if (rate < 0 && !is_negligible(family, k, square) &&
            -square / rate < (k > 0 ? 0.3 : 1) * first.distance)
            first = (Fading){parts[k], sqrt(square), -square / rate};
    }
    return first;
}

bool ends_loses_part(Arena *arena, const OrbitFamily *family, const Orbit *before,
                     const Orbit *after) {
    OrbitPart parts[MOST_PARTS];
    for (int k = 0, count = list_parts(family, parts); k < count; k++) {
        const Orbit *part = orbit_part(arena, before, parts[k]);
        const double square = orbit_inner(arena, part, part, 1);
        if (!is_negligible(family, k, square) &&
            orbit_inner(arena, part, after, 1) < (k > 0 ? 0.01 : 0.1) * square)
            return true;
    }
    return false;
}

/* Where a symmetry changes the part's sign, the branch is a parabola: all else moves half as far as
   the tangent says. Without one it may be anything between that and a line. */
OrbitSolution ends_limit(Arena *arena, const OrbitSolution *solution, Fading fading) {
    OrbitSolution limit = *solution;
    limit.sample = NULL;
    limit.orbit = orbit_resample(arena, solution->orbit, solution->orbit->shape);
    orbit_add(arena, limit.orbit, fading.distance, solution->tangent);
    vector_add(2, -fading.distance / (fading.kind == PART_UNEVEN ? 4 : 2),
               solution->tangent->log_period, limit.orbit->log_period);
    limit.tangent = orbit_resample(arena, solution->tangent, solution->orbit->shape);
    vector_clear(2, limit.tangent->log_period);
    return limit;
}

/* A small solution with this base must have the family's symmetry. */
static bool can_end_in(const OrbitFamily *family, int base) {
    if (family->base == 0 || base == 0 || base % family->base != 0)
        return base == family->base;
    return base / family->base % 2 == 1 || !(family->standing || family->steady);
}

const OrbitOrigin *ends_match_origin(Arena *arena, const OrbitFamily *family, OrbitOriginList list,
                                     const OrbitSolution *solution, const Orbit *limit) {
    const double amplitude = orbit_amplitude(solution->orbit);
    const OrbitOrigin *best = NULL;
    double least = 1;
    for (int number = 0; number < list.count; number++) {
        const OrbitOrigin *origin = &list.origins[number];
        if (!can_end_in(family, origin->traits.symmetry.base))
            continue;
        Orbit *gap = origin_orbit(arena, family->kinetics->charts, origin, limit->shape);
        orbit_add(arena, gap, -1, limit);
        double misfit = sqrt(orbit_inner(arena, gap, gap, 1)) / amplitude;
        for (int k = 0; k < 2; k++) {
            const double way = fabs(limit->log_period[k] - solution->orbit->log_period[k]);
            const double slack = 0.4 * way + 0.1 * amplitude * amplitude + 100 * family->tolerance;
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
