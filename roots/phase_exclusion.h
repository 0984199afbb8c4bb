/* An exclusion test for large pencils that takes the phase of one delay exactly. With
   Delta = P - z Q and z = exp(-i omega tau), a root needs an eigenvalue 1/z of Q P^-1. Those
   eigenvalues move slowly however long the delay is, so a box may span whole turns of z. */
#ifndef ROOTS_PHASE_EXCLUSION_H
#define ROOTS_PHASE_EXCLUSION_H

#include "roots/slab.h"

/* Whether no root lies on this stretch of the imaginary axis anywhere on the slab. It declines a
   box in which no delay turns far, since exclusion_test does as well there. */
bool exclusion_by_phase(Arena *arena, const Exclusion *exclusion, const Slab *slab, Interval omega);

#endif
