/* What stays the same along a branch, and the equations at one of its points. */
#ifndef CURVES_ORBIT_FAMILY_H
#define CURVES_ORBIT_FAMILY_H

#include "analysis/query.h"
#include "curves/orbit.h"
#include "curves/orbit_cosines.h"

enum { FAMILY_REMEMBERED_CLASSES = 32 };

/* What Arnoldi's method needed at the last solution; at first zero. */
typedef struct {
    int dimension, power;
} ArnoldiPlan;

typedef struct {
    const Query *query;
    const Kinetics *kinetics;
    const Kinetics *plain; /* the same without logarithms, in which diffusion bounds the modes */
    RadauRule rule;
    Chart chart; /* of the parameter */
    Interval range;
    int base; /* the mode in which it was born */
    bool steady;
    double tolerance;
    const char *obstacle; /* why the last solution failed */
    bool at_limit;        /* that was its size, which a shorter step hardly helps */
    ArnoldiPlan plans[FAMILY_REMEMBERED_CLASSES];
} OrbitFamily;

/* Exact at the ends of the range. */
double family_parameter(const OrbitFamily *family, const Orbit *orbit);

/* The rates at the collocation points, which are the nodes from 1, or at a pattern's one profile.
   Arrays run over those points. */
typedef struct {
    const Orbit *orbit;
    const CosineGrid *grid;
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

/* The linearisation frozen at one point and averaged over space. */
Pencil sample_pencil(Arena *arena, const OrbitSample *sample, int point);

/* The mean of those over the period, with the mean sizes of the terms that couple states or times.
 */
Pencil sample_mean_pencil(Arena *arena, const OrbitSample *sample);

/* A pencil without logarithms whose errors cover the linearisation at all times and places. */
Pencil sample_envelope(Arena *arena, const OrbitFamily *family, const OrbitSample *sample);

/* A bound on |lambda| for the roots with Re lambda >= 0 of all modes. */
double pencil_fastest_rate(Arena *arena, const Pencil *pencil);

#endif
