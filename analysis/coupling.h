/* The linearisation of a model with kernels at a uniform equilibrium:
       Delta(lambda) = Delta_local(lambda) - sum over k and j of B_kj exp(-lambda tau_j) K_k,
   where the operator K_k takes the average with kernel k. */
#ifndef ANALYSIS_COUPLING_H
#define ANALYSIS_COUPLING_H

#include "models/dynamics.h"
#include "roots/pencil.h"

typedef struct Coupling {
    int *kernels; /* those of the model that its equations use */
    int kernel_count;
    Node *numbers; /* the entries of the local pencil, then B_kj for j = 0 to J */
    int length;
    bool varies;          /* the operators depend on a free parameter */
    const char *obstacle; /* why the linearisation does not have this form, or NULL */
    struct Level *levels; /* see projection.h */
} Coupling;

static inline int coupling_matrix_at(PencilShape shape, int kernel, int j) {
    return pencil_length(shape) + pencil_matrix_at(shape, kernel * (shape.delay_count + 1) + j);
}

/* NULL if the equations take no average. `entries` are those of the pencil of mode 0. */
Coupling *coupling_new(Arena *arena, const Dynamics *dynamics, PencilShape shape,
                       const Node *entries);

/* Which of the coupling's kernels this one of the model's is. */
int coupling_find_kernel(const Coupling *coupling, int kernel);

/* Replaces each average by what it averages, as holds for uniform solutions. */
void coupling_make_uniform(Tape *tape, Node *nodes, int count);

#endif
