/* The characteristic matrix of one spatial mode,
       Delta(lambda) = lambda I + weight D - A_0 - sum over j of A_j exp(-lambda tau_j),
   where D holds the factor (pi / length)^2, so that mode n has weight n^2. */
#ifndef ROOTS_PENCIL_H
#define ROOTS_PENCIL_H

#include "core/arena.h"

#include <complex.h>
#include <stdbool.h>

/* The numbers of a pencil lie in one array: A_0, A_1 ... A_J, D, the delays, the spurious roots.
   Spurious roots are real roots of det Delta that are left out of every count and list. */
typedef struct {
    int size, delay_count, spurious_count;
} PencilShape;

static inline int pencil_matrix_at(PencilShape shape, int j) {
    return j * shape.size * shape.size;
}

static inline int pencil_diffusion_at(PencilShape shape) {
    return pencil_matrix_at(shape, shape.delay_count + 1);
}

/* j runs from 1 */
static inline int pencil_delay_at(PencilShape shape, int j) {
    return pencil_matrix_at(shape, shape.delay_count + 2) + j - 1;
}

static inline int pencil_spurious_at(PencilShape shape) {
    return pencil_delay_at(shape, shape.delay_count + 1);
}

static inline int pencil_length(PencilShape shape) {
    return pencil_spurious_at(shape) + shape.spurious_count;
}

/* 0 if there is no delay. */
double pencil_longest_delay(PencilShape shape, const double *entries);

/* Scratch space; the last evaluation leaves Delta^-1 and exp(-lambda tau_j) in it. */
typedef struct {
    double complex *inverse, *product, *factors;
    double *real;
    long evaluations;
} PencilWork;

typedef struct {
    PencilShape shape;
    const double *entries;
    const double *errors; /* how far each entry may be off; NULL if only by its last bit */
    double weight;
    PencilWork *work;
} Pencil;

PencilWork *pencil_work_new(Arena *arena, PencilShape shape);

/* Leaves Delta(lambda) in work->inverse, not yet inverted. A delay j with omitted[j] is left out;
   `omitted` may be NULL. */
void pencil_assemble(const Pencil *pencil, double complex lambda, const bool *omitted);

/* F = det Delta near one point. */
typedef struct {
    double complex log_value; /* log F */
    double complex slope;     /* F'/F, the sum of 1/(lambda - root) */
    double uncertainty;       /* of F, relative, from rounding and `errors` */
    double fastest_turn;      /* the largest total delay among the terms that matter here */
} Determinant;

/* False where Delta is singular or overflows. */
bool pencil_evaluate(const Pencil *pencil, double complex lambda, Determinant *determinant);

/* These follow pencil_evaluate at the same lambda. */

/* -(F'/F)', the sum of 1/(lambda - root)^2 */
double complex pencil_bend(const Pencil *pencil);

/* d(log F)/ds, when the entries change at the given rates */
double complex pencil_drift(const Pencil *pencil, double complex lambda, const double *rates);

typedef struct {
    double complex value;
    int multiplicity;
    double error; /* an estimate */
} Root;

/* Schroeder's iteration, which converges quadratically to roots of any multiplicity. It gives up on
   leaving the disc of radius `reach`. A real start stays real. */
bool pencil_refine_root(const Pencil *pencil, double complex start, double reach, Root *root);

#endif
