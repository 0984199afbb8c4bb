/* The cheapest way to give each row of a cost matrix a column of its own. */
#ifndef CORE_ASSIGNMENT_H
#define CORE_ASSIGNMENT_H

#include "core/arena.h"

/* `costs` is finite and stands row after row, and rows <= columns. Returns each row's column. */
int *assignment_solve(Arena *arena, const double *costs, int rows, int columns);

#endif
