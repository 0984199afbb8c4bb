/* The characteristic roots of a pattern. The past is held at Chebyshev points, and Arnoldi's method
   finds the eigenvalues theta = s / (s - lambda) of the resolvent at a shift s that bounds the
   unstable roots. Each step costs one solve with the Galerkin matrix Delta(s). */
#include "core/dense.h"
#include "curves/orbit_algebra.h"
#include "curves/orbit_krylov.h"
#include "curves/orbit_spectrum.h"

enum { MOST_PAST_POINTS = 300 };

/* The least |theta| of an unstable root, whose parts are both below the shift. */
static const double LEAST_UNSTABLE = M_SQRT1_2;

typedef struct {
    EigenProblem problem;
    int width, points; /* the past's points, beside the present */
    int delay_count;
    double shift, finest;
    LuMatrix present;
    double *carry;     /* points x (points + 1): the past, from the present and the past of x */
    double *weights;   /* for each delay, its Lagrange weights on the past */
    double *jacobians; /* for each delay */
    double *lagged;
} Resolvent;

static double chebyshev_point(int k, int points) {
    return (cos(M_PI * k / points) - 1) / 2;
}

static double barycentric_weight(int k, int points) {
    return (k % 2 ? -1 : 1) * (k == 0 || k == points ? 0.5 : 1);
}

/* Solves (s - d/dt) y = x at the past's points, for each unit vector of y(0) and x. */
static bool find_carry(Arena *arena, const Resolvent *resolvent, double span) {
    const int n = resolvent->points;
    const LuMatrix matrix = lu_new(arena, n);
    for (int i = 1; i <= n; i++) {
        double *diagonal = &matrix.entries[(i - 1) * (n + 1)];
        *diagonal = resolvent->shift;
        for (int k = 0; k <= n; k++) {
            if (k == i)
                continue;
            const double slope = barycentric_weight(k, n) / barycentric_weight(i, n) / span /
                                 (chebyshev_point(i, n) - chebyshev_point(k, n));
            *diagonal += slope;
            if (k == 0)
                resolvent->carry[i - 1] = slope;
            else
                matrix.entries[(k - 1) * n + i - 1] = -slope;
        }
        resolvent->carry[i * n + i - 1] = 1;
    }
    if (!lu_factor(&matrix))
        return false;
    for (int k = 0; k <= n; k++)
        lu_solve(&matrix, resolvent->carry + k * n);
    return true;
}

/* Returns the weight of the present. */
static double lagrange_weights(int points, double at, double *weights) {
    double present = 0, sum = 0;
    for (int k = 0; k <= points; k++) {
        const double gap = at - chebyshev_point(k, points);
        const double term = barycentric_weight(k, points) / (gap == 0 ? 1e-100 : gap);
        *(k == 0 ? &present : &weights[k - 1]) = term;
        sum += term;
    }
    vector_scale(points, 1 / sum, weights);
    return present / sum;
}

static void apply(LinearMap *map, const double *x, double *y) {
    const Resolvent *resolvent = (const Resolvent *)map;
    const int width = resolvent->width, n = resolvent->points;
    double row[MOST_PAST_POINTS];
    vector_clear(map->size, y);
    vector_copy(width, x, y);
    for (int i = 0; i < n; i++) {
        for (int k = 0; k < n; k++)
            row[k] = resolvent->carry[(k + 1) * n + i];
        matrix_apply(width, n, x + width, row, y + (i + 1) * width);
    }
    for (int j = 0; n > 0 && j < resolvent->delay_count; j++) {
        vector_clear(width, resolvent->lagged);
        matrix_apply(width, n, y + width, resolvent->weights + j * n, resolvent->lagged);
        matrix_apply(width, width, resolvent->jacobians + j * width * width, resolvent->lagged, y);
    }
    lu_solve(&resolvent->present, y);
    for (int i = 0; i < n; i++)
        vector_add(width, resolvent->carry[i], y, y + (i + 1) * width);
    vector_scale(map->size, resolvent->shift, y);
}

/* The imaginary axis becomes the circle |theta - 1/2| = 1/2. */
static double allowance(const EigenProblem *problem, double complex theta, int rank) {
    (void)rank;
    const double gap = greater(fabs(modulus(theta - 0.5) - 0.5), LEAST_UNSTABLE - modulus(theta));
    return krylov_side_allowance(gap, ((const Resolvent *)problem)->finest);
}

static bool assemble(Arena *arena, Resolvent *resolvent, const OrbitSample *sample,
                     const ModeClass *class, double span) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const int width = resolvent->width, n = resolvent->points;
    double factors[KINETIC_DELAYS] = {-1};
    if (n > 0 && !find_carry(arena, resolvent, span))
        return false;
    for (int j = 1; j <= kinetics->delay_count; j++) {
        double *weights = resolvent->weights + (j - 1) * n, alone[KINETIC_DELAYS] = {0};
        factors[j] = n > 0 ? -lagrange_weights(n, -sample->delays[j] / span, weights) : -1;
        factors[j] -= vector_dot(n, weights, resolvent->carry);
        alone[j] = 1;
        mode_class_add_jacobian(class, kinetics, sample->harmonics, alone,
                                resolvent->jacobians + (j - 1) * width * width, width);
    }
    for (int i = 0; i < width; i++)
        resolvent->present.entries[i * (width + 1)] = resolvent->shift;
    mode_class_add_jacobian(class, kinetics, sample->harmonics, factors, resolvent->present.entries,
                            width);
    return lu_factor(&resolvent->present);
}

bool pattern_roots(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                   ModeClass class, double fastest_rate, int *dimension, ClassSpectrum *spectrum) {
    const int delays = family->kinetics->delay_count;
    const int width = family->kinetics->state_count * class.count;
    double span = 0;
    for (int j = 1; j <= delays; j++)
        span = greater(span, sample->delays[j]);
    /* The Chebyshev coefficients of exp(i omega t) fall off once k exceeds omega span / 2. */
    const double turns = fastest_rate * span / 2;
    const double wanted =
        turns < 1e-14 ? 0 : 3 + turns + 0.22 * cbrt(turns) * -log(family->tolerance);
    if (!(wanted < MOST_PAST_POINTS))
        return false;
    const int points = (int)wanted;
    Resolvent resolvent = {
        .problem = {.map = {apply, width * (points + 1)}, .allowance = allowance},
        .width = width,
        .points = points,
        .delay_count = delays,
        .shift = 1.1 * fastest_rate,
        .finest = 1e-13,
        .present = lu_new(arena, width),
        .carry = NEW(arena, double, points *(points + 1)),
        .weights = NEW(arena, double, delays *points),
        .jacobians = NEW(arena, double, delays *width *width),
        .lagged = NEW(arena, double, width)};
    double complex *values = assemble(arena, &resolvent, sample, &class, span)
                                 ? krylov_eigenvalues(arena, &resolvent.problem, dimension)
                                 : NULL;
    *spectrum = (ClassSpectrum){.exponents = values, .error = 1e-11 * resolvent.shift};
    for (int k = 0; values && k < *dimension && modulus(values[k]) > 0.8 * LEAST_UNSTABLE; k++)
        values[spectrum->count++] = resolvent.shift * (1 - 1 / values[k]);
    return values != NULL;
}

/* Inverse iteration, since the Jacobian is all but singular. */
Orbit *pattern_null_vector(Arena *arena, const OrbitSample *sample, ModeClass class) {
    const Kinetics *kinetics = sample->grid->kinetics;
    OrbitShape shape = sample->orbit->shape;
    shape.cosines = class.count;
    Orbit *vector = orbit_new(arena, shape);
    const LuMatrix jacobian = lu_new(arena, vector->width);
    double weights[KINETIC_DELAYS];
    for (int j = 0; j <= kinetics->delay_count; j++)
        weights[j] = 1;
    mode_class_add_jacobian(&class, kinetics, sample->harmonics, weights, jacobian.entries,
                            vector->width);
    if (!lu_factor(&jacobian))
        return NULL;
    for (int i = 0; i < vector->width; i++)
        vector->values[i] = 1 / (1.37 + i);
    for (int step = 0; step < 4; step++) {
        lu_solve(&jacobian, vector->values);
        vector_scale(vector->width, 1 / vector_norm(vector->width, vector->values), vector->values);
    }
    return vector;
}
