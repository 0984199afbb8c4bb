#include "curves/orbit_spectrum.h"

#include "analysis/linearisation.h"
#include "curves/orbit_algebra.h"

#include <stdlib.h>

enum { MOST_CLASS_UNKNOWNS = 1600 };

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

static int last_mode_above(Arena *arena, const OrbitFamily *family, const Pencil *envelope,
                           double growth) {
    return linearisation_last_mode(family->query, bounds_modes(arena, envelope, growth));
}

/* Disturbances get every mode that diffusion does not dominate, and most of the solution's own: an
   eigenvalue's error is the square of what the cosines leave out. For a non-uniform cycle the
   envelope would ask for too many, and the mean linearisation stands in for it. */
static Reckoning reckon(Arena *arena, const OrbitFamily *family, const OrbitSample *sample) {
    Reckoning reckoning = {0};
    if (family->kinetics->diffuses)
        reckoning.envelope = family->base > 0 && !family->steady
                                 ? sample_mean_pencil(arena, sample)
                                 : sample_envelope(arena, family, sample);
    if (family->base == 0)
        return reckoning;
    const int own = family->base * (3 * sample->grid->count / 4);
    reckoning.last_mode = last_mode_above(arena, family, &reckoning.envelope, 0);
    if (reckoning.last_mode >= 0 && reckoning.last_mode < own)
        reckoning.last_mode = own;
    return reckoning;
}

static bool compute_class(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                          const Reckoning *reckoning, int residue, double rival,
                          ClassSpectrum *spectrum) {
    const int states = family->kinetics->state_count, last = reckoning->last_mode;
    if (last < 0 || (family->base > 0 && states * (last / family->base) > MOST_CLASS_UNKNOWNS))
        return false;
    Arena *scratch = arena_open(arena);
    const ModeClass class = mode_class_new(scratch, sample->grid, residue, last);
    ArnoldiPlan forgotten = {0};
    ArnoldiPlan *plan = residue < FAMILY_REMEMBERED_CLASSES ? &family->plans[residue] : &forgotten;
    plan->dimension -= 1 + plan->dimension / 16;
    const bool found =
        family->steady ? pattern_roots(scratch, family, sample, class,
                                       pencil_fastest_rate(scratch, &reckoning->envelope),
                                       &plan->dimension, spectrum)
                       : floquet_exponents(scratch, family, sample, class, rival, plan, spectrum);
    if (found) {
        spectrum->exponents = COPY(arena, double complex, spectrum->exponents, spectrum->count);
        qsort(spectrum->exponents, (size_t)spectrum->count, sizeof(double complex), compare_growth);
        for (spectrum->unstable = 0; spectrum_growth(spectrum, spectrum->unstable) > 0;)
            spectrum->unstable++;
    }
    arena_close(scratch);
    return found;
}

bool orbit_class_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample, int residue,
                          ClassSpectrum *spectrum) {
    const Reckoning reckoning = family->base > 0 ? reckon(arena, family, sample) : (Reckoning){0};
    return compute_class(arena, family, sample, &reckoning, residue, INFINITY, spectrum);
}

/* A uniform cycle's modes are tested until diffusion leaves none unstable, or less stable than the
   worst so far. */
static int last_class(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                      const Reckoning *reckoning, const ClassSpectrum *leader) {
    if (family->base > 0 || !family->kinetics->diffuses)
        return family->base / 2;
    const double growth = greater(spectrum_growth(leader, 0), log(family->tolerance));
    return last_mode_above(arena, family, &reckoning->envelope, lesser(0, growth) / sample->period);
}

OrbitSpectrum orbit_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample) {
    const Reckoning reckoning = reckon(arena, family, sample);
    OrbitSpectrum spectrum = {0};
    for (int residue = 0, last = 0; residue <= last; residue++) {
        const double best = residue ? spectrum_growth(&spectrum.classes[spectrum.leader], 0) : 0;
        ClassSpectrum *class = APPEND(arena, spectrum.classes, spectrum.count);
        if (!compute_class(arena, family, sample, &reckoning, residue, residue ? exp(best) : 0,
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
        last = last_class(arena, family, sample, &reckoning, class);
        if (last < 0)
            return (OrbitSpectrum){0};
    }
    return spectrum;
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
