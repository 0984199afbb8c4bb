/* det Delta multiplied out on the tape, by minors. */
#ifndef ANALYSIS_EXPANSION_H
#define ANALYSIS_EXPANSION_H

#include "analysis/system.h"
#include "roots/quasi_polynomial.h"

typedef struct Expansion {
    QuasiShape shape;
    Node *numbers; /* as quasi_polynomial.h lays them out */
    int *powers;   /* for each term: how often each of the pencil's delays goes into its T */
} Expansion;

/* Sets system->expansion, and returns it. NULL if it takes more than `most_products`, as that of a
   large dense matrix does. Terms whose delays are equal for all values of the free parameters are
   one term. */
const Expansion *system_expand(System *system, long most_products);

/* For proofs: terms are one only if they hold the same delays equally often. Sets nothing. */
const Expansion *system_expand_exactly(const System *system, long most_products);

#endif
