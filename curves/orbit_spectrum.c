#include "curves/orbit_spectrum.h"

#include "analysis/linearisation.h"
#include "analysis/projection.h"
#include "curves/orbit_algebra.h"
#include "curves/orbit_pencils.h"

#include <stdlib.h>

enum { MOST_CLASS_UNKNOWNS = 1600, COVERED_MODES = 20, SOLUTIONS_PER_CHECK = 8 };

static const double NO_GROWTH = -700;

/* Patterns have no power, and their roots have units. */
bool spectrum_is_sharp(const ClassSpectrum *spectrum) {
    return spectrum->power == 0 || spectrum->error < 0.01;
}

double spectrum_growth(const ClassSpectrum *spectrum, int rank) {
    return rank < spectrum->count ? greater(NO_GROWTH, creal(spectrum->exponents[rank]))
                                  : NO_GROWTH;
}

static int compare_growth(const void *left, const void *right) {
    const double a = creal(*(const double complex *)left),
                 b = creal(*(const double complex *)right);
    return (a < b) - (a > b);
}

typedef struct {
    Pencil envelope;
    int last_mode; /* for a non-uniform solution; -1 if the model is ill-posed */
} Reckoning;

static bool has_modes(const OrbitFamily *family) {
    return family->kinetics->diffuses || family->kernels;
}

static int last_mode_above(Arena *arena, const OrbitFamily *family, const Pencil *envelope,
                           double growth) {
    return linearisation_last_mode(
        family->query, family->kinetics->diffuses ? bounds_modes(arena, envelope, growth)
                                                  : (ModeBound){MODES_UNBOUNDED, COVERED_MODES});
}

/* A polynomial needs pi points to a wavelength, where a cosine needs 2. */
static int degree_for_mode(int mode) {
    return (int)(M_PI_2 * mode) + 6;
}

/* Disturbances get every mode that diffusion does not dominate, and most of the solution's own
   cosines: an eigenvalue's error is the square of what those leave out. For a non-uniform cycle the
   envelope would ask for too many, and the mean linearisation stands in for it. */
static Reckoning reckon(Arena *arena, const OrbitFamily *family, const OrbitSample *sample) {
    Reckoning reckoning = {0};
    if (has_modes(family))
        reckoning.envelope = family->base > 0 && !family->steady
                                 ? sample_mean_pencil(arena, sample)
                                 : sample_envelope(arena, family, sample);
    if (family->base == 0)
        return reckoning;
    const bool polynomial = family->basis == BASIS_POLYNOMIALS;
    const int count = sample->grid->count,
              own = family->base * (polynomial ? count - 1 : 3 * count / 4);
    const int bound = last_mode_above(arena, family, &reckoning.envelope, 0);
    reckoning.last_mode =
        bound < 0 ? -1 : (int)greater(own, polynomial ? degree_for_mode(bound) : bound);
    return reckoning;
}

static bool find_class(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                       const Reckoning *reckoning, int residue, ModeClass *class) {
    const int states = family->kinetics->state_count, last = reckoning->last_mode;
    return last >= 0 &&
           (family->base == 0 || states * (last / family->base) <= MOST_CLASS_UNKNOWNS) &&
           sample_class(arena, family, sample, residue, last, class);
}

static bool compute_class(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                          const Reckoning *reckoning, int residue, double rival,
                          ClassSpectrum *spectrum) {
    Arena *scratch = arena_open(arena);
    ModeClass class;
    ArnoldiPlan forgotten = {0};
    ArnoldiPlan *plan = residue < FAMILY_REMEMBERED_CLASSES ? &family->plans[residue] : &forgotten;
    plan->dimension -= 1 + plan->dimension / 16;
    const bool found =
        find_class(scratch, family, sample, reckoning, residue, &class) &&
        (family->steady ? pattern_roots(scratch, family, sample, class,
                                        pencil_fastest_rate(scratch, &reckoning->envelope),
                                        &plan->dimension, spectrum)
                        : floquet_exponents(scratch, family, sample, class, rival, plan, spectrum));
    if (found) {
        spectrum->exponents = COPY(arena, double complex, spectrum->exponents, spectrum->count);
        qsort(spectrum->exponents, (size_t)spectrum->count, sizeof(double complex), compare_growth);
        for (spectrum->unstable = 0; spectrum_growth(spectrum, spectrum->unstable) > 0;)
            spectrum->unstable++;
        if (class.uniform && class.count > 1) {
            spectrum->error = greater(spectrum->error, family->level_error);
            spectrum->leading_error = greater(spectrum->leading_error, family->level_error);
        }
    }
    arena_close(scratch);
    return found;
}

bool orbit_class_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample, int residue,
                          ClassSpectrum *spectrum) {
    const Reckoning reckoning = family->base > 0 ? reckon(arena, family, sample) : (Reckoning){0};
    return compute_class(arena, family, sample, &reckoning, residue, INFINITY, spectrum);
}

Orbit *orbit_neutral_disturbance(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                                 int residue, int sign, ModeClass *class) {
    const Reckoning reckoning = family->base > 0 ? reckon(arena, family, sample) : (Reckoning){0};
    if (!find_class(arena, family, sample, &reckoning, residue, class))
        return NULL;
    return family->steady ? pattern_null_vector(arena, sample, *class)
                          : floquet_solution(arena, family, sample, *class, sign);
}

/* A uniform cycle's modes are tested until diffusion leaves none unstable, or less stable than the
   worst so far. */
static int last_class(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                      const Reckoning *reckoning, const ClassSpectrum *leader) {
    if (family->base > 0 || !has_modes(family))
        return family->base / 2;
    if (kernels_stride(family->kernels) > 0)
        return kernels_stride(family->kernels);
    const double growth = greater(spectrum_growth(leader, 0), log(family->tolerance));
    return last_mode_above(arena, family, &reckoning->envelope, lesser(0, growth) / sample->period);
}

static OrbitSpectrum compute_classes(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                                     const Reckoning *reckoning) {
    OrbitSpectrum spectrum = {0};
    for (int residue = 0, last = 0; residue <= last; residue++) {
        const double best = residue ? spectrum_growth(&spectrum.classes[spectrum.leader], 0) : 0;
        ClassSpectrum *class = APPEND(arena, spectrum.classes, spectrum.count);
        if (!compute_class(arena, family, sample, reckoning, residue, residue ? exp(best) : 0,
                           class))
            return (OrbitSpectrum){0};
        spectrum.unstable += class->unstable;
        if (residue > 0 && !family->steady) {
            const double shared = lesser(spectrum.classes->leading_error, 10 * family->tolerance);
            class->error = greater(class->error, shared);
            class->leading_error = greater(class->leading_error, shared);
        }
        if (residue > 0 && !(spectrum_growth(class, 0) > best))
            continue;
        spectrum.leader = residue;
        last = last_class(arena, family, sample, reckoning, class);
        if (last < 0)
            return (OrbitSpectrum){0};
    }
    return spectrum;
}

/* The largest multiplier of the first class of coupled modes; NaN on failure. */
static double multiplier_on_level(Arena *arena, const OrbitFamily *family,
                                  const OrbitSample *sample, int level) {
    OrbitFamily trial = *family;
    trial.level = level;
    ClassSpectrum spectrum;
    return level < LEVEL_COUNT &&
                   compute_class(arena, &trial, sample, &(Reckoning){0}, 1, 0, &spectrum)
               ? exp(spectrum_growth(&spectrum, 0))
               : NAN;
}

/* The level holds all modes that diffusion does not dominate. From time to time it is compared
   with the next, and raised while that changes a multiplier. */
static bool choose_level(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                         const Reckoning *reckoning) {
    const int last = last_mode_above(arena, family, &reckoning->envelope, 0);
    const int least = last < 0 ? -1 : kernels_level(degree_for_mode(last));
    if (least < 0)
        return false;
    family->level = (int)greater(family->level, least);
    if (family->unchecked++ % SOLUTIONS_PER_CHECK != 0)
        return true;
    double coarse = multiplier_on_level(arena, family, sample, family->level);
    for (family->level_error = 1e-3;; family->level++) {
        const double fine = multiplier_on_level(arena, family, sample, family->level + 1);
        if (isnan(fine))
            return true;
        family->level_error = fabs(fine - coarse) / greater(1, fine);
        if (!(family->level_error > 10 * family->tolerance))
            return true;
        coarse = fine;
    }
}

OrbitSpectrum orbit_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample) {
    const Reckoning reckoning = reckon(arena, family, sample);
    if (family->base == 0 && kernels_stride(family->kernels) > 0 &&
        !choose_level(arena, family, sample, &reckoning))
        return (OrbitSpectrum){0};
    return compute_classes(arena, family, sample, &reckoning);
}

const char *spectrum_verdict(const OrbitSpectrum *spectrum) {
    const char *verdict = spectrum->count > 0 ? "stable" : "undecided";
    for (int k = 0; k < spectrum->count; k++) {
        const double growth = spectrum_growth(&spectrum->classes[k], 0);
        const double error = spectrum->classes[k].error;
        if (growth > error && spectrum->classes[k].leading_error < 1)
            return "unstable";
        if (!(growth < -error && spectrum->classes[k].leading_error < 1) &&
            !text_equal(verdict, "undecided"))
            verdict = spectrum_is_sharp(&spectrum->classes[k]) ? "critical" : "undecided";
    }
    return verdict;
}
