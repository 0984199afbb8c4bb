/* What stays the same along a branch, and the equations at one of its points. */
#ifndef CURVES_ORBIT_FAMILY_H
#define CURVES_ORBIT_FAMILY_H

#include "analysis/query.h"
#include "curves/orbit.h"
#include "curves/orbit_classes.h"
#include "curves/orbit_symmetry.h"

enum { FAMILY_REMEMBERED_CLASSES = 32 };

/* What Arnoldi's method needed at the last solution; at first zero. */
typedef struct {
    int dimension, power;
} ArnoldiPlan;

typedef struct {
    const Query *query;
    const Kinetics *kinetics;
    const Kinetics *plain; /* the same without logarithms, in which diffusion bounds the modes */
    OrbitKernels *kernels; /* NULL if there are none */
    RadauRule rule;
    Chart chart; /* of the parameter */
    Interval range;
    int mode; /* in which it was born */
    int base;
    bool standing, steady;
    BasisKind basis;
    double tolerance;
    const char *obstacle; /* why the last solution failed */
    bool at_limit;        /* that was its size, which a shorter step hardly helps */
    ArnoldiPlan plans[FAMILY_REMEMBERED_CLASSES];
    /* For the coupled modes of a uniform cycle: */
    int level;          /* of their eigenfunctions */
    double level_error; /* of a multiplier, when last measured */
    int unchecked;      /* solutions since then */
} OrbitFamily;

/* What sets a family apart from the others of its system. */
typedef struct {
    int mode;
    OrbitSymmetry symmetry;
    bool steady;
    const StateChart *charts;
} FamilyTraits;

OrbitFamily *family_new(Arena *arena, const Query *query, OrbitKernels *kernels,
                        FamilyTraits traits, double tolerance);

bool family_has_parameter(const System *system);

/* The parameter's chart; with no free parameter, that of one on which nothing depends. */
Chart family_chart(const System *system);

/* Exact at the ends of the range. */
double family_parameter(const OrbitFamily *family, const Orbit *orbit);

/* The rates at the collocation points, which are the nodes from 1, or at a pattern's one profile.
   Arrays run over those points. */
typedef struct {
    const Orbit *orbit;
    const CosineGrid *grid;
    ModeClass class; /* of the solution itself */
    int count;
    double period, parameter;
    double delays[KINETIC_DELAYS], delay_rates[KINETIC_DELAYS];
    OrbitInstant *lags; /* for each point and each delay from 1 */
    double *lag_slopes; /* the orbit's derivative there, by t / period */
    double *rows;       /* for each point, as from cosine_evaluate */
    double *harmonics;  /* NULL unless linearised */
} OrbitSample;

/* NULL if a rate is not finite or a delay negative. */
OrbitSample *orbit_sample(Arena *arena, const OrbitFamily *family, const CosineGrid *grid,
                          const Orbit *orbit, bool linearised);

static inline double *sample_rows(const OrbitSample *sample, int point) {
    return sample->rows + 2 * point * sample->grid->kinetics->row_count * sample->grid->count;
}

static inline double *sample_harmonics(const OrbitSample *sample, int point) {
    return sample->harmonics + point * cosine_harmonics_length(sample->grid);
}

static inline int sample_lag(const OrbitSample *sample, int point, int delay) {
    return point * sample->grid->kinetics->delay_count + delay - 1;
}

/* The profiles now and at each delay, one after the other. */
void sample_profiles(const OrbitSample *sample, int point, double *profiles);

/* The class of the modes up to `last` that are +-residue modulo the base. For a uniform solution it
   is that one mode, or all those of family->level that the kernels join to it. False if the
   kernels' matrices cannot be had. */
bool sample_class(Arena *arena, const OrbitFamily *family, const OrbitSample *sample, int residue,
                  int last, ModeClass *class);

#endif
