/* The linearisation at one equilibrium: which modes matter, and how many roots are unstable. */
#ifndef ANALYSIS_LINEARISATION_H
#define ANALYSIS_LINEARISATION_H

#include "analysis/query.h"
#include "roots/bounds.h"
#include "roots/spectrum.h"

/* The pencil of mode 0. False, with the reason recorded as undecided, if there is none. */
bool linearisation_new(Arena *arena, Face *face, const double *point, Pencil *pencil);

/* The same with every entry correctly rounded, so that terms which cancel leave exactly 0. */
bool linearisation_exact(Arena *arena, const Equilibrium *equilibrium, Pencil *pencil);

/* Whether the derivatives are the same from every side of the point. If not, says so. */
bool linearisation_is_smooth(Face *face, const double *point);

Pencil linearisation_of_mode(Pencil pencil, int mode);

/* The last mode to look at, given a bound; says so if that leaves modes out. -1 if diffusion is
   ill-posed. */
int linearisation_last_mode(const Query *query, ModeBound bound);

typedef struct {
    int unstable; /* over all modes; negative if undecided */
    bool critical;
} Stability;

/* From double precision: `critical` means within rounding of the imaginary axis. With kernels
   it covers mode 0 alone. */
Stability linearisation_stability(const Query *query, const Pencil *pencil);

/* "stable", "unstable", "critical" or "undecided" */
const char *stability_word(Stability stability);

/* Fills the cells of the columns unstable_roots and stability. */
void stability_cells(Stability stability, Cell *cells);

#endif
