/* The equilibria at the points of a grid, column after column. Between the patches of a map they
   can neither appear nor vanish, so there Newton's method carries them from point to point. */
#ifndef CURVES_MAP_COLUMN_H
#define CURVES_MAP_COLUMN_H

#include "curves/map.h"

/* The equilibria at one point of the grid. */
typedef struct {
    bool filled;
    int first, count; /* in the column's lists */
} ColumnSite;

typedef struct {
    Arena *arena;
    Map *map;
    const MapGrid *grid;
    const unsigned char *barriers; /* as column_barriers gives them */
    int index;
    ColumnSite *sites;
    Face **faces;
    double *points; /* of the map's system, one after another */
    int count;
} MapColumn;

/* Which points and links of the grid meet a patch. */
const unsigned char *column_barriers(Arena *arena, const Map *map, const MapGrid *grid);

/* An empty column, in an arena of its own within `parent`. */
MapColumn column_new(Arena *parent, Map *map, const MapGrid *grid, const unsigned char *barriers,
                     int index);

/* Adds an equilibrium to a site. Sites are filled one at a time. */
void column_add(MapColumn *column, int site, Face *face, const double *point);

double *column_point(const MapColumn *column, int index);

/* Fills all sites, with the help of the column before, which may be NULL. False if a search along
   the whole line is quicker, or safer. */
bool column_fill(MapColumn *column, const MapColumn *before);

#endif
