#include "curves/orbit_krylov.h"

#include "core/dense.h"
#include "core/interval.h"
#include "curves/orbit_algebra.h"

#include <lapacke.h>
#include <stdint.h>
#include <stdlib.h>

enum { FEWEST_RITZ_VALUES = 8 };

/* Gram-Schmidt, repeated once if it cancels much. Adds the components to `column`, whose entry
   `count` becomes the length of the rest, and normalises. False if nothing but rounding is left. */
static bool orthonormalise(int size, double *const *basis, int count, double *x, double *column) {
    const double whole = vector_norm(size, x);
    double rest = whole;
    for (int pass = 0; pass == 0 || (pass == 1 && rest < 0.01 * whole); pass++) {
        for (int k = 0; k < count; k++) {
            const double share = vector_dot(size, basis[k], x);
            vector_add(size, -share, basis[k], x);
            column[k] += share;
        }
        rest = vector_norm(size, x);
    }
    column[count] = rest;
    vector_scale(size, 1 / rest, x);
    return rest > 1e-15 * whole && isfinite(rest);
}

KrylovSolver *krylov_solver_new(Arena *arena, LinearMap *map) {
    KrylovSolver *solver = NEW(arena, KrylovSolver, 1);
    solver->arena = arena;
    solver->map = map;
    return solver;
}

static bool extend(KrylovSolver *solver, const double *direction) {
    const int size = solver->map->size, k = solver->count;
    if (k == KRYLOV_MOST_VECTORS || k == size)
        return false;
    solver->directions[k] = COPY(solver->arena, double, direction, size);
    solver->images[k] = NEW(solver->arena, double, size);
    solver->triangle[k] = NEW(solver->arena, double, k + 1);
    vector_scale(size, 1 / vector_norm(size, direction), solver->directions[k]);
    solver->map->apply(solver->map, solver->directions[k], solver->images[k]);
    if (!orthonormalise(size, solver->images, k, solver->images[k], solver->triangle[k]))
        return false;
    solver->count++;
    return true;
}

/* The next direction is the residual, or the last image where the residual has hardly moved. */
bool krylov_solve(KrylovSolver *solver, double *b, double reduction, double *x) {
    const int size = solver->map->size, inherited = solver->count;
    double shares[KRYLOV_MOST_VECTORS], residual = vector_norm(size, b), previous = residual;
    const double goal = reduction * residual;
    int used = 0;
    for (; residual > goal; used++) {
        const bool stalled = used > inherited && residual > 0.9 * previous;
        if (used == solver->count && !extend(solver, stalled ? solver->images[used - 1] : b))
            return false;
        shares[used] = vector_dot(size, solver->images[used], b);
        vector_add(size, -shares[used], solver->images[used], b);
        previous = residual;
        residual = vector_norm(size, b);
    }
    vector_clear(size, x);
    for (int k = used - 1; k >= 0; k--) {
        shares[k] /= solver->triangle[k][k];
        vector_add(k, -shares[k], solver->triangle[k], shares);
        vector_add(size, shares[k], solver->directions[k], x);
    }
    return isfinite(residual);
}

static int compare_moduli(const void *left, const void *right) {
    const double a = modulus(*(const double complex *)left);
    const double b = modulus(*(const double complex *)right);
    return (a < b) - (a > b);
}

static double complex *ritz_values(Arena *arena, double *const *hessenberg, int n) {
    double *matrix = NEW(arena, double, n *n), *parts = NEW(arena, double, 13 * n);
    for (int k = 0; k < n; k++)
        vector_copy(k + 2 < n ? k + 2 : n, hessenberg[k], matrix + k * n);
    if (LAPACKE_dhseqr_work(LAPACK_COL_MAJOR, 'E', 'N', n, 1, n, matrix, n, parts, parts + n, NULL,
                            1, parts + 2 * n, 11 * n) != 0)
        return NULL;
    double complex *values = NEW(arena, double complex, n);
    for (int k = 0; k < n; k++)
        values[k] = parts[k] + I * parts[n + k];
    qsort(values, (size_t)n, sizeof *values, compare_moduli);
    return values;
}

/* Hyman's recurrence gives the Ritz vector from its last entry upward. Returns its length. */
static double ritz_vector(double *const *hessenberg, int n, double complex value,
                          double complex *entries) {
    double complex sums[KRYLOV_MOST_VECTORS];
    double square = 1;
    for (int i = 0; i < n; i++) {
        sums[i] = 0;
        entries[i] = i == n - 1;
    }
    for (int k = n - 1; k > 0; k--) {
        for (int i = 0; i <= k; i++)
            sums[i] += hessenberg[k][i] * entries[k];
        entries[k - 1] = (value * entries[k] - sums[k]) / hessenberg[k - 1][k];
        square += creal(entries[k - 1] * conj(entries[k - 1]));
        for (int i = 0; square > 1e100 && i < n; i++) {
            sums[i] *= 1e-50;
            entries[i] *= 1e-50;
        }
        square *= square > 1e100 ? 1e-100 : 1;
    }
    return sqrt(square);
}

static double ritz_residual(double *const *hessenberg, int n, double complex value) {
    double complex entries[KRYLOV_MOST_VECTORS];
    const double length = ritz_vector(hessenberg, n, value, entries);
    return hessenberg[n - 1][n] * creal(entries[n - 1]) / length;
}

double *krylov_eigenvector(Arena *arena, const EigenProblem *problem, double complex value) {
    const int size = problem->map.size;
    double complex entries[KRYLOV_MOST_VECTORS];
    const double length = ritz_vector(problem->hessenberg, problem->dimension, value, entries);
    double *vector = NEW(arena, double, 2 * size);
    for (int k = 0; k < problem->dimension; k++) {
        vector_add(size, creal(entries[k]) / length, problem->basis[k], vector);
        vector_add(size, cimag(entries[k]) / length, problem->basis[k], vector + size);
    }
    return vector;
}

static bool all_converged(const EigenProblem *problem, double *const *hessenberg, int n,
                          const double complex *values) {
    for (int k = 0; k < n; k++)
        if (cimag(values[k]) >= 0 &&
            ritz_residual(hessenberg, n, values[k]) > problem->allowance(problem, values[k], k))
            return false;
    return true;
}

/* Fixed noise, which has a share of every eigenvector, smoothed by the operator. */
static double *starting_vector(Arena *arena, LinearMap *map) {
    double *noise = NEW(arena, double, map->size), *start = NEW(arena, double, map->size);
    uint32_t state = 1;
    for (int i = 0; i < map->size; i++) {
        state = 1664525 * state + 1013904223;
        noise[i] = ldexp(state, -32) - 0.4;
    }
    map->apply(map, noise, start);
    const double length = vector_norm(map->size, start);
    vector_scale(map->size, 1e-6 / vector_norm(map->size, noise), noise);
    vector_add(map->size, length > 1e-100 ? 1 / length : 0, start, noise);
    vector_scale(map->size, 1 / vector_norm(map->size, noise), noise);
    return noise;
}

double complex *krylov_eigenvalues(Arena *arena, EigenProblem *problem, int *dimension) {
    const int size = problem->map.size;
    double **basis = problem->basis = NEW(arena, double *, KRYLOV_MOST_VECTORS + 1);
    double **hessenberg = problem->hessenberg = NEW(arena, double *, KRYLOV_MOST_VECTORS);
    int next_test = *dimension > FEWEST_RITZ_VALUES ? *dimension : FEWEST_RITZ_VALUES;
    basis[0] = starting_vector(arena, &problem->map);
    for (int n = 1; n <= KRYLOV_MOST_VECTORS; n++) {
        basis[n] = NEW(arena, double, size);
        hessenberg[n - 1] = NEW(arena, double, n + 1);
        problem->map.apply(&problem->map, basis[n - 1], basis[n]);
        const bool exhausted =
            !orthonormalise(size, basis, n, basis[n], hessenberg[n - 1]) || n == size;
        if (!isfinite(hessenberg[n - 1][n]))
            return NULL;
        if (n < next_test && !exhausted)
            continue;
        double complex *values = ritz_values(arena, hessenberg, n);
        if (!values || exhausted || all_converged(problem, hessenberg, n, values)) {
            *dimension = problem->dimension = n;
            return values;
        }
        next_test = n + 3 + n / 4;
    }
    return NULL;
}

double krylov_side_allowance(double gap, double finest) {
    return greater(finest, gap * lesser(0.6, 4 * gap * gap + 1e-3));
}

int nearest_value(const double complex *values, int count, double complex target) {
    int best = 0;
    for (int k = 1; k < count; k++)
        best = modulus(values[k] - target) < modulus(values[best] - target) ? k : best;
    return best;
}
