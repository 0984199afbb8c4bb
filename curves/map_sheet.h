/* One equilibrium across a map: the one with its number at the model's own values, continued as far
   as it goes without passing round a fold. */
#ifndef CURVES_MAP_SHEET_H
#define CURVES_MAP_SHEET_H

#include "curves/map_line.h"

typedef struct Sheet Sheet;

/* NULL after recording an error. */
Sheet *sheet_new(Map *map);

bool sheet_is_interior(const Sheet *sheet);

bool sheet_holds(const Sheet *sheet, const MapLine *line, const Arc *arc);

/* The sign of the equilibrium equations' Jacobian, which changes at a fold; 0 if it has none. */
int sheet_orientation(Face *face, const double *point);

#endif
