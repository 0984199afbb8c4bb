#include "curves/orbit_point.h"

#include "curves/orbit_algebra.h"

enum { FINEST_GOLDEN_STEPS = 30, PLACES_PER_COSINE = 3 };

/* A multiplier's error may exceed the trivial one's this many times, unless it is measured. */
static const double MULTIPLIER_CAUTION = 30;

/* Embed as the first member of a struct that holds the data. */
typedef struct Landscape {
    double (*height)(const struct Landscape *self, double at);
    int steps; /* of a golden search */
} Landscape;

static double golden_summit(const Landscape *landscape, double low, double high) {
    const double ratio = (sqrt(5) - 1) / 2;
    double inner = low + ratio * (high - low), best = landscape->height(landscape, inner);
    for (int step = 0; step < landscape->steps; step++) {
        const double trial = low + ratio * (inner - low);
        const double height = landscape->height(landscape, trial);
        if (height > best) {
            high = inner;
            inner = trial;
            best = height;
        } else {
            low = high;
            high = trial;
        }
    }
    return best;
}

/* Climbs each sampled summit that may be the highest. The first and last place only flank. */
static double highest(const Landscape *landscape, const double *places, double *heights,
                      int count) {
    double best = -INFINITY;
    for (int k = 0; k < count; k++) {
        heights[k] = landscape->height(landscape, places[k]);
        best = greater(best, heights[k]);
    }
    for (int k = 1; k + 1 < count; k++) {
        const double lower = lesser(heights[k - 1], heights[k + 1]);
        if (heights[k] >= greater(heights[k - 1], heights[k + 1]) &&
            3 * heights[k] - 2 * lower > best)
            best = greater(best, golden_summit(landscape, places[k - 1], places[k + 1]));
    }
    return best;
}

typedef struct {
    Landscape landscape;
    const double *coefficients;
    int count;
    double sign;
} SpaceLandscape;

static double height_in_space(const Landscape *landscape, double angle) {
    const SpaceLandscape *space = (const SpaceLandscape *)landscape;
    return space->sign * cosine_sum(space->coefficients, space->count, angle);
}

typedef struct {
    Landscape landscape;
    const Orbit *orbit;
    SpaceLandscape space;
    double *profile, *angles, *heights;
    int places;
} TimeLandscape;

static double height_in_time(const Landscape *landscape, double time) {
    const TimeLandscape *self = (const TimeLandscape *)landscape;
    orbit_profile(self->orbit, time, self->profile);
    if (self->space.count == 1)
        return self->space.sign * self->space.coefficients[0];
    return highest(&self->space.landscape, self->angles, self->heights, self->places);
}

/* The greatest or, with sign -1, the least coordinate of a state over time and space. */
static double extreme(Arena *arena, const Orbit *orbit, int state, double sign, int steps) {
    const int cosines = orbit->shape.cosines, places = PLACES_PER_COSINE * cosines + 3;
    double *profile = NEW(arena, double, orbit->width);
    const TimeLandscape time = {
        {height_in_time, steps},
        orbit,
        {{height_in_space, steps}, profile + state * cosines, cosines, sign},
        profile,
        NEW(arena, double, places),
        NEW(arena, double, places),
        places};
    for (int k = 0; k < places; k++)
        time.angles[k] = M_PI * (k - 1) / (places - 3);
    if (orbit->last == 0)
        return sign * height_in_time(&time.landscape, 0);
    double *times = NEW(arena, double, 2 * (orbit->last + 2));
    for (int node = 0; node <= orbit->last; node++)
        times[node] = orbit_node_time(orbit, node);
    times[orbit->last + 1] = 1 + times[1];
    return sign * highest(&time.landscape, times, times + orbit->last + 2, orbit->last + 2);
}

OrbitPoint orbit_point(Arena *arena, const OrbitFamily *family, const Orbit *orbit, double error) {
    const int n = family->query->system->variable_count;
    const double parameter = family_parameter(family, orbit), period = exp(*orbit->log_period);
    const OrbitPoint point = {.mode = family->mode,
                              .parameter = {parameter, error * fabs(parameter)},
                              .period = {period, error * period},
                              .extremes = NEW(arena, Estimate, 2 * n),
                              .multiplier = {NAN, 0},
                              .critical_mode = -1,
                              .unstable = -1,
                              .stability = "undecided",
                              .event = ""};
    /* Each step gains a factor of 2.6 in the height. */
    const int steps = (int)lesser(FINEST_GOLDEN_STEPS, 3 - log(family->tolerance));
    Arena *scratch = arena_open(arena);
    for (int i = 0; i < n; i++) {
        const StateChart chart = family->kinetics->charts[i];
        const double ends[] = {state_chart_value(chart, extreme(scratch, orbit, i, -1, steps)),
                               state_chart_value(chart, extreme(scratch, orbit, i, 1, steps))};
        for (int k = 0; k < 2; k++)
            point.extremes[2 * i + k] =
                (Estimate){ends[k], error * (chart.logarithmic ? ends[k] - chart.offset
                                                               : greater(-ends[0], ends[1]))};
    }
    arena_close(scratch);
    return point;
}

void orbit_point_set_spectrum(const OrbitFamily *family, const OrbitSpectrum *spectrum,
                              OrbitPoint *point) {
    point->stability = spectrum_verdict(spectrum);
    if (spectrum->count == 0)
        return;
    const ClassSpectrum *leader = &spectrum->classes[spectrum->leader];
    const double multiplier = exp(spectrum_growth(leader, 0));
    if (text_equal(point->stability, "undecided"))
        return;
    point->unstable = spectrum->unstable;
    for (int k = 0; k < spectrum->count; k++)
        if (!spectrum_is_sharp(&spectrum->classes[k]))
            point->unstable = -1;
    point->multiplier =
        (Estimate){multiplier, MULTIPLIER_CAUTION * leader->leading_error * greater(1, multiplier)};
    if (family->base == 0)
        point->critical_mode = leader->leading_mode;
}

void orbit_point_loosen(const OrbitFamily *family, double factor, OrbitPoint *point) {
    if (!(factor > 1))
        return;
    point->period.error *= factor;
    point->multiplier.error *= factor;
    for (int k = 0; k < 2 * family->query->system->variable_count; k++)
        point->extremes[k].error *= factor;
}

static void compare(Estimate coarse, double gain, Estimate *fine) {
    fine->error = greater(fine->error, 3 * fabs(fine->value - coarse.value) / gain);
}

void orbit_point_compare(const OrbitFamily *family, const OrbitPoint *coarse, double gain,
                         OrbitPoint *fine) {
    compare(coarse->period, gain, &fine->period);
    if (isfinite(coarse->multiplier.value)) {
        fine->multiplier.error /= MULTIPLIER_CAUTION;
        compare(coarse->multiplier, gain, &fine->multiplier);
    }
    for (int k = 0; k < 2 * family->query->system->variable_count; k++)
        compare(coarse->extremes[k], gain, &fine->extremes[k]);
}

double orbit_variable(const OrbitFamily *family, const Orbit *orbit, const double *profile,
                      int variable, double share) {
    const int cosines = orbit->shape.cosines;
    return state_chart_value(family->kinetics->charts[variable],
                             cosine_sum(profile + variable * cosines, cosines,
                                        family->base * cosine_angle(family->basis, share)));
}

int orbit_dominant_mode(Arena *arena, BasisKind basis, int base, const Orbit *orbit) {
    const OrbitShape shape = orbit->shape;
    const int modes = base * shape.cosines, places = 2 * modes;
    Arena *scratch = arena_open(arena);
    double *weights = NEW(scratch, double, shape.cosines), most = 0;
    int dominant = 0;
    for (int mode = base; mode < modes; mode += base) {
        for (int k = 0; k < shape.cosines; k++) {
            weights[k] = basis == BASIS_COSINES && k * base == mode;
            for (int g = 0; basis == BASIS_POLYNOMIALS && g < places; g++) {
                const double share = (g + 0.5) / places;
                weights[k] += cos(mode * M_PI * share) * cos(k * base * cosine_angle(basis, share));
            }
        }
        double energy = 0;
        for (int node = 0; node <= orbit->last; node++)
            for (int i = 0; i < shape.states; i++)
                energy += orbit_node_weight(orbit, node) *
                          pow(vector_dot(shape.cosines, weights,
                                         orbit_node(orbit, node) + i * shape.cosines),
                              2);
        dominant = energy > most ? mode : dominant;
        most = greater(most, energy);
    }
    arena_close(scratch);
    return dominant;
}

OrbitLandmark orbit_landmark(Arena *arena, const OrbitFamily *family, const Orbit *orbit) {
    const int n = family->query->system->variable_count;
    const OrbitLandmark landmark = {*orbit->coordinate, *orbit->log_period, NEW(arena, double, n),
                                    NEW(arena, double, n), n};
    for (int node = 0; node <= orbit->last; node++)
        for (int i = 0; i < 2 * n; i++) {
            const double value =
                orbit_variable(family, orbit, orbit_node(orbit, node), i / 2, i % 2);
            landmark.means[i / 2] += orbit_node_weight(orbit, node) / 2 * value;
            landmark.squares[i / 2] += orbit_node_weight(orbit, node) / 2 * value * value;
        }
    return landmark;
}

double landmark_distance(OrbitLandmark a, OrbitLandmark b) {
    double distance = greater(fabs(a.coordinate - b.coordinate), fabs(a.log_period - b.log_period));
    for (int i = 0; i < a.count; i++) {
        const double sizes[] = {sqrt(a.squares[i]), sqrt(b.squares[i])};
        const double gap = greater(fabs(a.means[i] - b.means[i]), fabs(sizes[0] - sizes[1]));
        distance = greater(distance, gap / (greater(sizes[0], sizes[1]) + DBL_MIN));
    }
    return distance;
}
