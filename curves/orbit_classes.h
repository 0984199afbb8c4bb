/* The linearisation at one time, as matrices on a class of functions of space. */
#ifndef CURVES_ORBIT_CLASSES_H
#define CURVES_ORBIT_CLASSES_H

#include "curves/orbit_cosines.h"

/* Functions that the linearisation couples among themselves alone. */
typedef struct {
    int count;
    int *modes;              /* their numbers */
    int *sums, *differences; /* for each pair of modes, the harmonic that joins them */
    int length;              /* of a term's harmonics */
    bool uniform;            /* the solution is, so that only averages join two functions */
    SpaceOperators operators;
    double *scratch;
} ModeClass;

/* The modes up to `last` that are +-residue modulo `modulus`; for modulus 0, that one mode. Its
   operators are yet to be filled in. */
ModeClass mode_class_new(Arena *arena, const CosineGrid *grid, int residue, int modulus, int last);

/* One function of a class of a uniform solution, without the averages. */
ModeClass mode_class_single(const ModeClass *class, int index);

/* Adds `factor` times a term's matrix to a block whose columns lie `stride` apart. */
void mode_class_add_term(const ModeClass *class, const Kinetics *kinetics, const double *harmonics,
                         int term, double factor, double *block, int stride);

/* Adds weights[delay] times each term's matrix, for all states. */
void mode_class_add_jacobian(const ModeClass *class, const Kinetics *kinetics,
                             const double *harmonics, const double *weights, double *block,
                             int stride);

#endif
