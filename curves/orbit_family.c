#include "curves/orbit_family.h"

#include "analysis/projection.h"
#include "curves/orbit_algebra.h"

/* The history that a march keeps grows with the delay over the period. */
static const double MOST_PERIODS_IN_DELAY = 2000;

/* The blocks of a non-uniform cycle are large, and their cost grows as the cube of the degree. */
static RadauRule suitable_rule(double tolerance, bool uniform) {
    const double digits = -log10(tolerance);
    return radau_rule(
        (int)lesser(RADAU_MOST_NODES - 1, greater(4, uniform ? digits - 0.5 : 0.6 * digits + 2.1)));
}

bool family_has_parameter(const System *system) {
    return system->input_count > system->variable_count;
}

Chart family_chart(const System *system) {
    return family_has_parameter(system) ? system->charts[system->variable_count]
                                        : (Chart){false, 1, 1};
}

OrbitFamily *family_new(Arena *arena, const Query *query, OrbitKernels *kernels,
                        FamilyTraits traits, double tolerance) {
    const System *system = query->system;
    const int base = traits.symmetry.base;
    StateChart scales[LIMIT_VARIABLES];
    for (int i = 0; i < system->shape.size; i++)
        scales[i] = (StateChart){.scale = traits.charts[i].scale};
    OrbitFamily *family = NEW(arena, OrbitFamily, 1);
    *family =
        (OrbitFamily){.query = query,
                      .kernels = kernels,
                      .rule = suitable_rule(tolerance, base == 0),
                      .chart = family_chart(system),
                      .range = family_has_parameter(system) ? system->domain[system->variable_count]
                                                            : (Interval){-1, 1},
                      .mode = traits.mode,
                      .base = base,
                      .standing = traits.symmetry.standing,
                      .steady = traits.steady,
                      .basis = base > 0 ? kernels_basis(kernels) : BASIS_COSINES,
                      .tolerance = tolerance};
    family->plain = kinetics_new(arena, system, scales);
    family->kinetics = kinetics_new(arena, system, traits.charts);
    return family;
}

double family_parameter(const OrbitFamily *family, const Orbit *orbit) {
    const double ends[] = {family->range.low, family->range.high};
    for (int i = 0; i < LENGTH(ends); i++)
        if (*orbit->coordinate == chart_coordinate(family->chart, ends[i]))
            return ends[i];
    return chart_value(family->chart, *orbit->coordinate);
}

void sample_profiles(const OrbitSample *sample, int point, double *profiles) {
    const Orbit *orbit = sample->orbit;
    vector_copy(orbit->width, orbit_node(orbit, point + (orbit->last > 0)), profiles);
    for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
        const OrbitInstant *lag = &sample->lags[sample_lag(sample, point, j)];
        if (orbit->last > 0)
            orbit_blend(orbit, lag->first, lag->weights, profiles + j * orbit->width);
        else
            vector_copy(orbit->width, profiles, profiles + j * orbit->width);
    }
}

static bool find_lags(OrbitSample *sample, int point) {
    const Orbit *orbit = sample->orbit;
    const double time = orbit_node_time(orbit, point + 1);
    for (int j = 1; j <= sample->grid->kinetics->delay_count; j++) {
        const int lag = sample_lag(sample, point, j);
        double slopes[RADAU_MOST_NODES];
        if (!(sample->delays[j] < MOST_PERIODS_IN_DELAY * sample->period))
            return false;
        sample->lags[lag] = orbit_instant(orbit, time - sample->delays[j] / sample->period,
                                          sample->harmonics ? slopes : NULL);
        if (!sample->harmonics)
            continue;
        vector_scale(orbit->shape.rule->degree + 1, 1 / sample->lags[lag].step, slopes);
        orbit_blend(orbit, sample->lags[lag].first, slopes,
                    sample->lag_slopes + lag * orbit->width);
    }
    return true;
}

/* The constant is left out of a uniform solution's coupled modes, since it feeds none of them. */
bool sample_class(Arena *arena, const OrbitFamily *family, const OrbitSample *sample, int residue,
                  int last, ModeClass *class) {
    const int stride = kernels_stride(family->kernels);
    const bool coupled = family->base == 0 && residue > 0 && stride > 0;
    *class = coupled ? mode_class_new(arena, sample->grid, residue, stride,
                                      projection_degree(family->level))
                     : mode_class_new(arena, sample->grid, residue, family->base, last);
    const SpaceBasis basis = {coupled ? BASIS_EIGENFUNCTIONS : family->basis, class->modes,
                              class->count, family->level};
    return kernels_operators(arena, family->kernels, basis, sample->parameter,
                             0.1 * family->tolerance, &class->operators);
}

OrbitSample *orbit_sample(Arena *arena, const OrbitFamily *family, const CosineGrid *grid,
                          const Orbit *orbit, bool linearised) {
    const Kinetics *kinetics = family->kinetics;
    const int count = orbit->last > 0 ? orbit->last : 1, lags = count * kinetics->delay_count;
    OrbitSample *sample = NEW(arena, OrbitSample, 1);
    *sample =
        (OrbitSample){.orbit = orbit,
                      .grid = grid,
                      .count = count,
                      .period = exp(*orbit->log_period),
                      .parameter = family_parameter(family, orbit),
                      .lags = NEW(arena, OrbitInstant, lags),
                      .rows = NEW(arena, double, 2 * count * kinetics->row_count * grid->count)};
    if (linearised) {
        sample->lag_slopes = NEW(arena, double, lags * orbit->width);
        sample->harmonics = NEW(arena, double, count *cosine_harmonics_length(grid));
    }
    double *profiles = NEW(arena, double, (kinetics->delay_count + 1) * orbit->width);
    if (!kinetics_delays(kinetics, sample->parameter, sample->delays, sample->delay_rates) ||
        !sample_class(arena, family, sample, 0, grid->base * (grid->count - 1), &sample->class))
        return NULL;
    for (int point = 0; point < count; point++) {
        if (orbit->last > 0 && !find_lags(sample, point))
            return NULL;
        sample_profiles(sample, point, profiles);
        if (!cosine_evaluate(grid, &sample->class.operators, profiles, sample->parameter,
                             sample_rows(sample, point),
                             linearised ? sample_harmonics(sample, point) : NULL))
            return NULL;
    }
    return sample;
}
