/* How many cells a solution needs. */
#ifndef PDE_RESOLUTION_H
#define PDE_RESOLUTION_H

#include "pde/age_profile.h"
#include "pde/grid.h"
#include "pde/linear_terms.h"

/* Grids come from a ladder: 8, 12, 16, 24, 32, ... cells. */
int resolution_cells(int rung);

enum { SMALL_RUNG = 6, TOP_RUNG = 22 }; /* the first has SMALL_GRID cells */

typedef struct {
    Arena *arena;
    double length;
    Grid *grids[TOP_RUNG + 1]; /* made when first used */
} Ladder;

const Grid *ladder_grid(Ladder *ladder, int rung);

typedef struct {
    int rung;     /* the lowest that holds the profile to the tolerance; may be the next above */
    double error; /* of the grid that the profile is on, relative */
} Need;

/* Judges by the tail of the cosine series, as a root mean square over the domain. */
Need resolution_of_profile(const Grid *grid, const double *values, double tolerance,
                           bool kernel_stencils);

/* The same error if the profile were kept on fewer cells. */
double resolution_error(const Grid *grid, const double *values, int cells);

/* Totals may be smooth in x where the density at each age is not. With a profile for each cell,
   this is the error of keeping those densities on no more cells than now, weighed by their mass. */
double resolution_of_densities(const Grid *grid, const AgeProfile *profiles, int cells);

/* The lowest rung that has every mode which might grow faster than `slowest_rate` near the state
   last linearised, whether or not that mode is present yet. */
int resolution_of_instability(Arena *arena, const Grid *grid, const LinearTerms *linear,
                              double slowest_rate);

#endif
