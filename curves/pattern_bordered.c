/* Newton steps for a steady pattern. The unknowns are its profile and the parameter's coordinate.
 */
#include "curves/orbit_algebra.h"
#include "curves/orbit_newton.h"

typedef struct {
    Bordered bordered;
    LuMatrix matrix;
    double *row_scales;
} PatternSystem;

static bool solve(Bordered *bordered, const OrbitSample *sample, Orbit *step) {
    const PatternSystem *system = (const PatternSystem *)bordered;
    const int width = step->width;
    for (int i = 0; i < width; i++)
        step->values[i] = sample ? -sample->rows[i] * system->row_scales[i] : 0;
    step->values[width] = sample ? 0 : system->row_scales[width];
    lu_solve(&system->matrix, step->values);
    *step->coordinate = step->values[width];
    *step->log_period = 0;
    return true;
}

/* Rates may differ by many orders between species, which would mislead the pivoting. */
static void equilibrate(const PatternSystem *system) {
    const int size = system->matrix.size;
    for (int i = 0; i < size; i++) {
        double *row = system->matrix.entries + i, largest = DBL_MIN;
        for (int k = 0; k < size; k++)
            largest = greater(largest, fabs(row[k * size]));
        system->row_scales[i] = 1 / largest;
        for (int k = 0; k < size; k++)
            row[k * size] *= system->row_scales[i];
    }
}

Bordered *pattern_bordered_new(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                               const Orbit *plane) {
    const int width = sample->orbit->width, size = width + 1;
    PatternSystem *system = NEW(arena, PatternSystem, 1);
    *system = (PatternSystem){{solve}, lu_new(arena, size), NEW(arena, double, size)};
    double *entries = system->matrix.entries, weights[KINETIC_DELAYS];
    for (int j = 0; j <= family->kinetics->delay_count; j++)
        weights[j] = 1;
    mode_class_add_jacobian(&sample->class, family->kinetics, sample->harmonics, weights, entries,
                            size);
    vector_add(width, chart_slope(family->chart, sample->parameter), sample->rows + width,
               entries + width * size);
    for (int k = 0; k < width; k++)
        entries[k * size + width] = plane->values[k];
    entries[size * size - 1] = *plane->coordinate;
    equilibrate(system);
    return lu_factor(&system->matrix) ? &system->bordered : NULL;
}
