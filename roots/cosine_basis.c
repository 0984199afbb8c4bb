#include "roots/cosine_basis.h"

#include "roots/eigenvalues.h"

#include <math.h>

/* The integral of p_k on [0, 1] is a_k p_k+1 - a_k-1 p_k-1. */
static double lift(int k) {
    return 0.5 / sqrt((2.0 * k + 1) * (2.0 * k + 3));
}

/* The inverse of the operator is tridiagonal within one parity, and its largest eigenvalues, which
   are the ones that matter, come out to full precision. `first` is 1 or 2. */
static bool solve_parity(Arena *scratch, int first, const CosineBasis *basis) {
    const int degree = basis->count - 1, size = (degree - first) / 2 + 1;
    double *matrix = NEW(scratch, double, size *size), *values = NEW(scratch, double, size);
    for (int i = 0; i < size; i++) {
        const int k = first + 2 * i;
        matrix[i * size + i] = lift(k - 1) * lift(k - 1) + (k + 1 < degree ? lift(k) * lift(k) : 0);
        if (i + 1 < size)
            matrix[i * size + i + 1] = matrix[(i + 1) * size + i] = -lift(k) * lift(k + 1);
    }
    if (!eigenvalues_symmetric(scratch, size, matrix, values))
        return false;
    for (int i = 0; i < size; i++) {
        const int m = first + 2 * i;
        const double weight = 1 / (M_PI * M_PI * values[i]), square = (double)m * m;
        basis->weights[m] =
            fabs(weight - square) < 1e-15 * square * (10 + square) ? square : weight;
        for (int j = 0; j < size; j++)
            basis->coefficients[m * basis->count + first + 2 * j] = matrix[i * size + j];
    }
    return true;
}

bool cosine_basis_new(Arena *arena, int degree, CosineBasis *basis) {
    const int count = degree + 1;
    *basis = (CosineBasis){count, NEW(arena, double, count), NEW(arena, double, count *count),
                           NEW(arena, double, count)};
    for (int k = 0; k < count; k++)
        basis->recurrence[k] = 2 * (k + 1) * lift(k);
    basis->coefficients[0] = 1;
    Arena *scratch = arena_open(arena);
    const bool solved = solve_parity(scratch, 1, basis) && solve_parity(scratch, 2, basis);
    arena_close(scratch);
    return solved;
}

void cosine_basis_add_moments(const CosineBasis *basis, const double *places, const double *weights,
                              double *moments) {
    double x[LEGENDRE_BATCH], now[LEGENDRE_BATCH], before[LEGENDRE_BATCH] = {0};
    for (int j = 0; j < LEGENDRE_BATCH; j++) {
        x[j] = 2 * places[j] - 1;
        now[j] = weights[j];
    }
    for (int k = 0; k < basis->count; k++) {
        const double r = basis->recurrence[k], inverse = 1 / r;
        double sum = 0;
        for (int j = 0; j < LEGENDRE_BATCH; j++) {
            const double next = (x[j] * now[j] - before[j]) * inverse;
            sum += now[j];
            before[j] = r * now[j];
            now[j] = next;
        }
        moments[k] += sum;
    }
}

void cosine_basis_convert(const CosineBasis *basis, const double *moments, double *converted) {
    for (int m = 0; m < basis->count; m++) {
        double sum = 0;
        for (int k = m % 2; k < basis->count; k += 2)
            sum += basis->coefficients[m * basis->count + k] * moments[k];
        converted[m] = sum;
    }
}

void cosine_basis_at(const CosineBasis *basis, double x, double *values, double *spare) {
    const double places[LEGENDRE_BATCH] = {x}, weights[LEGENDRE_BATCH] = {1};
    for (int k = 0; k < basis->count; k++)
        spare[k] = 0;
    cosine_basis_add_moments(basis, places, weights, spare);
    cosine_basis_convert(basis, spare, values);
}
