/* Quadrature weights for the integral of kernel(x, y) f(y) over y, where x and y are the Gauss
   points of equal cells. */
#ifndef PDE_KERNEL_ROWS_H
#define PDE_KERNEL_ROWS_H

#include "models/model.h"

enum { GAUSS_POINTS = 4 };

/* Gauss's rule in a cell. Offsets are from its centre, in cell widths. */
extern const double GAUSS_OFFSETS[GAUSS_POINTS], GAUSS_WEIGHTS[GAUSS_POINTS];

typedef struct {
    int first, end; /* the end is excluded */
} CellRange;

/* For x in each cell, the cells of y outside which the kernel is negligible even for the far tail
   of an invasion front. */
CellRange *kernel_rows_reach(Arena *arena, const Model *model, int kernel, int cells);

typedef struct KernelRows KernelRows;

const KernelRows *kernel_rows_new(Arena *arena, const Model *model, int kernel, int cells);
CellRange kernel_rows_range(const KernelRows *rule, int cell);

/* For x at one point of a cell, sets row[c * GAUSS_POINTS + q] for each c in that cell's range, so
   that they sum to 1. False after recording an error. */
bool kernel_rows_weigh(Context *context, const KernelRows *rule, int cell, int point, double *row);

#endif
