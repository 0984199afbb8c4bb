/* Where a pencil has no roots, by diagonal dominance. If the pencil has `errors`, each bound holds
   for all entries within them. */
#ifndef ROOTS_BOUNDS_H
#define ROOTS_BOUNDS_H

#include "roots/pencil.h"

/* Whether Delta is diagonally dominant at gamma + i omega. Then it is so at all higher omega. */
bool bounds_dominant(const Pencil *pencil, double gamma, double omega);

/* A frequency above which no root has a real part of gamma or more; 0 if none has at all. */
double bounds_frequency(const Pencil *pencil, double gamma);

/* The fastest rate in the pencil, whatever the units of the variables; 1 if there is none. */
double bounds_typical_rate(const Pencil *pencil);

/* A positive number that exceeds the real part of every root. */
double bounds_growth(const Pencil *pencil);

typedef enum {
    MODES_BOUNDED,   /* no mode above `last` has a root with real part gamma or more */
    MODES_UNBOUNDED, /* no bound is known; `last` is where diffusion has long taken over */
    MODES_ILL_POSED, /* D has an eigenvalue with negative real part */
} ModeBoundKind;

typedef struct {
    ModeBoundKind kind;
    int last;
} ModeBound;

/* The one that covers both: of the worse kind, or else with more modes. */
ModeBound bounds_wider(ModeBound a, ModeBound b);

/* Ignores the pencil's weight. */
ModeBound bounds_modes(Arena *arena, const Pencil *pencil, double gamma);

#endif
