#include "curves/orbit_newton.h"

#include "curves/orbit_algebra.h"

enum { MOST_ITERATIONS = 14, MOST_JACOBIANS = 4 };

static double largest_entry(const Orbit *orbit) {
    double largest = 0;
    for (int i = 0; i < orbit_length(orbit); i++)
        largest = fabs(orbit->values[i]) <= largest ? largest : fabs(orbit->values[i]);
    return isfinite(vector_norm(orbit_length(orbit), orbit->values)) ? largest : INFINITY;
}

static bool holds_parameter(const Orbit *plane) {
    return vector_norm(orbit_length(plane) - 1, plane->values) == 0;
}

/* Without this, Newton's method would stray where another branch breaks the symmetry. */
static void keep_symmetry(const OrbitFamily *family, Orbit *orbit) {
    if (family->standing)
        orbit_make_standing(orbit);
}

static Bordered *bordered_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                              const Orbit *plane) {
    return (family->steady ? pattern_bordered_new : cycle_bordered_new)(arena, family, sample,
                                                                        plane);
}

/* The last Jacobian was taken `drift` away, so a tangent that seems to have turned back is checked
   with a fresh one. */
static bool sharpen_tangent(Arena *arena, const OrbitFamily *family, const CosineGrid *grid,
                            const Orbit *orbit, const Orbit *plane, double drift, Orbit *tangent) {
    if (*tangent->coordinate * *plane->coordinate >= 0 || drift < family->tolerance)
        return true;
    const OrbitSample *sample = orbit_sample(arena, family, grid, orbit, true);
    Bordered *bordered = sample ? bordered_new(arena, family, sample, plane) : NULL;
    return bordered && bordered->solve(bordered, NULL, tangent);
}

/* A Jacobian is kept while the steps shrink quickly and it is near enough for the tangent. */
bool orbit_correct(Arena *arena, const OrbitFamily *family, const CosineGrid *grid, Orbit *orbit,
                   const Orbit *plane, Orbit *tangent) {
    const double amplitude = orbit_amplitude(orbit), fine = lesser(1, amplitude);
    const double goal = greater(0.03 * family->tolerance * fine, 1e-13 * greater(1, amplitude));
    /* Near a bifurcation, rounding keeps the steps from shrinking below this. */
    const double rounding = greater(30 * goal, lesser(1e-8, 1e-12 / (fine * fine)));
    Arena *scratch = arena_open(arena), *linear = arena_open(scratch);
    Orbit *step = orbit_new(scratch, orbit->shape);
    Bordered *bordered = NULL;
    double previous = 0, drift = 0;
    bool converged = false;
    keep_symmetry(family, orbit);
    for (int iteration = 0, jacobians = 0; iteration < MOST_ITERATIONS && !converged; iteration++) {
        const bool fresh = !bordered;
        if (fresh) {
            arena_close(linear);
            linear = arena_open(scratch);
            drift = 0;
        }
        const OrbitSample *sample = orbit_sample(linear, family, grid, orbit, fresh);
        if (sample && fresh && jacobians++ < MOST_JACOBIANS)
            bordered = bordered_new(linear, family, sample, plane);
        if (!sample || !bordered || !bordered->solve(bordered, sample, step))
            break;
        keep_symmetry(family, step);
        if (holds_parameter(plane))
            *step->coordinate = 0;
        const double size = largest_entry(step), ratio = iteration == 0 ? 0.5 : size / previous;
        if (!(size < greater(1, amplitude)) || (fresh && ratio > 1 && size > rounding))
            break;
        vector_add(orbit_length(orbit), 1, step->values, orbit->values);
        drift += size;
        const bool near = drift < 0.02 * fine;
        converged =
            near && (size * lesser(1, 2 * ratio) < goal || (ratio > 0.5 && size < rounding));
        if (!converged && (!near || (!fresh && ratio > 0.25)))
            bordered = NULL;
        previous = size;
    }
    converged = converged && bordered->solve(bordered, NULL, tangent);
    arena_close(linear);
    converged = converged && sharpen_tangent(scratch, family, grid, orbit, plane, drift, tangent);
    keep_symmetry(family, tangent);
    arena_close(scratch);
    return converged;
}
