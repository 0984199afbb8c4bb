/* Equal cells on (0, length), with values at their centres, read as a cosine series.

   A cosine series has the same absolute error everywhere. Where a population is many orders of
   magnitude below its peak, as ahead of an invasion, that error would grow into a false outbreak.
   For such a `steep` profile each operation uses the 24 nearest cells in place of the series. */
#ifndef PDE_GRID_H
#define PDE_GRID_H

#include "pde/collocation.h"

#include <fftw3.h>

/* Up to SMALL_GRID cells, a matrix in vector instructions is faster than a transform. */
enum { STENCIL = 24, SMALL_GRID = 64 };

typedef enum { PLAN_TO, PLAN_FROM, PLAN_COUNT } PlanWay; /* to a spectrum, and from it */

typedef struct {
    int cells;
    double length;
    double *line, *blocks;       /* work space: a value, and a block, for each cell */
    fftw_plan *plans;            /* of grid_transform, on a large grid */
    double *cosines[PLAN_COUNT]; /* its matrices, on a small one */
} Grid;

/* FFTW's planner runs here and in laplacian_new, and when their arenas close. It is not thread-safe
   unless it has been told to be. */
Grid *grid_new(Arena *arena, int cells, double length);

/* Room for a plan each way, which the arena destroys. */
fftw_plan *grid_plans_new(Arena *arena);

/* FFTW's planner is one for the whole process, so plans are made and destroyed between these. */
void grid_lock_planner(void);
void grid_unlock_planner(void);

/* Transforms grid->line in place, scaled as FFTW's REDFT10 (to) and REDFT01 (from). */
void grid_transform(const Grid *grid, PlanWay way);

/* The cell that an index beyond the ends mirrors. */
static inline int grid_reflect(const Grid *grid, int index) {
    while (index < 0 || index >= grid->cells)
        index = (index < 0 ? 0 : 2 * grid->cells) - 1 - index;
    return index;
}

double grid_centre(const Grid *grid, int cell);

/* The eigenvalue of -lap for cos(mode pi x / length). */
double grid_sigma(const Grid *grid, double mode);

typedef struct {
    double peak;   /* the largest magnitude */
    double trough; /* the least magnitude, passing over isolated zeros */
    bool steep;
} Contrast;

Contrast grid_contrast(const Grid *grid, const double *values);
double grid_mean(const Grid *grid, const double *values);

/* The coefficients of cos(k pi x / length), valid until the grid is next used. */
const double *grid_series(const Grid *grid, const double *values);

void grid_resample(const Grid *from, const double *values, const Grid *to, double *result);

/* The values at `count` >= 2 even points from 0 to length. */
void grid_tabulate(const Grid *grid, const double *values, double *result, int count);

/* Interpolation from the nearest cells: the sum of weights[k] * values[cells[k]]. */
typedef struct {
    int cells[STENCIL];
    double weights[STENCIL];
} Probe;

Probe grid_probe(const Grid *grid, double x);
double grid_value_at(const Grid *grid, const double *values, double x);

/* A probe's weights at this fraction of the way between its two middle cells. */
void grid_stencil(double fraction, double weights[STENCIL]);

#endif
