/* Counting the unstable roots of all modes at many equilibria, a batch at a time. */
#ifndef CURVES_MAP_TALLY_H
#define CURVES_MAP_TALLY_H

#include "curves/map.h"

typedef struct Tally Tally;

Tally *tally_new(Arena *arena, Map *map);

/* Multiplies out the determinant, which makes most counts far quicker. */
void tally_prepare(System *system);

/* The equilibrium, of the map's system or of a line's, is entered in the site by the next flush. */
void tally_add(Tally *tally, Face *face, const double *point, MapSite *site);

void tally_flush(Tally *tally);

#endif
