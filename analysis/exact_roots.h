/* Characteristic roots at an equilibrium with every digit right. */
#ifndef ANALYSIS_EXACT_ROOTS_H
#define ANALYSIS_EXACT_ROOTS_H

#include "analysis/linearisation.h"

typedef struct {
    int mode, multiplicity;
    Cell re, im; /* im >= 0 */
} ExactRoot;

typedef struct {
    ExactRoot *roots;
    int count;
} ExactRootList;

/* Appends what a root found in doubles really is: one root, or the members of a cluster. `pencil`
   is that of the mode. */
void exact_roots_resolve(const Query *query, const Equilibrium *equilibrium, const Pencil *pencil,
                         int mode, Root root, ExactRootList *list);

#endif
