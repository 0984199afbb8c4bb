/* Equal cells on (0, length), with values at their centres, read as a cosine series.

   A cosine series has the same absolute error everywhere. Where a population is many orders of
   magnitude below its peak, as ahead of an invasion, that error would grow into a false outbreak.
   For such a `steep` profile each operation uses the 24 nearest cells in place of the series. */
#ifndef PDE_GRID_H
#define PDE_GRID_H

#include "pde/collocation.h"

#include <fftw3.h>

enum { STENCIL = 24 };

typedef struct {
    int cells;
    double length;
    double *line, *blocks;            /* work space: a value, and a block, for each cell */
    fftw_plan to_series, from_series; /* of `line`, in place */
    fftw_plan blocks_to, blocks_from; /* between `blocks` and `spectrum`, on large grids */
    double *spectrum;
    double complex *turns;               /* exp(i pi k / (2 cells)) */
    double *laplacian;                   /* the matrix, on small grids */
    double differences[STENCIL / 2 + 1]; /* the central stencil of the second derivative */
} Grid;

/* FFTW's planner runs in these two, and is not thread-safe unless it has been told to be. */
Grid *grid_new(Arena *arena, int cells, double length);
void grid_free(Grid *grid);

double grid_centre(const Grid *grid, int cell);

/* The eigenvalue of -lap for cos(mode pi x / length). */
double grid_sigma(const Grid *grid, double mode);

typedef struct {
    double peak;   /* the largest magnitude */
    double trough; /* the least magnitude, passing over isolated zeros */
    bool steep;
} Contrast;

Contrast grid_contrast(const Grid *grid, const double *values);

/* The coefficients of cos(k pi x / length), valid until the grid is next used. */
const double *grid_series(const Grid *grid, const double *values);

/* These two take a block for each cell. `matrix` is square, and its rows sum to `row_sum`. */
void grid_laplacian(const Grid *grid, bool steep, const double *in, double *out);
void grid_multiply(const Grid *grid, const double *matrix, double row_sum, const double *in,
                   double *out);

void grid_resample(const Grid *from, const double *values, const Grid *to, double *result);

/* The values at `count` >= 2 even points from 0 to length. */
void grid_tabulate(const Grid *grid, const double *values, double *result, int count);

/* Interpolation from the nearest cells: the sum of weights[k] * values[cells[k]]. */
typedef struct {
    int cells[STENCIL];
    double weights[STENCIL];
} Probe;

Probe grid_probe(const Grid *grid, double x);
double probe_value(const Probe *probe, const double *values);

#endif
