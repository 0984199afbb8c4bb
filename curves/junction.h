/* Where two sheets of equilibria of one face cross, its n equations have rank n - 1 even with the
   parameters. This replaces them by n + 1 equations that are regular along the crossing. */
#ifndef CURVES_JUNCTION_H
#define CURVES_JUNCTION_H

#include "analysis/face.h"

typedef struct Junction Junction;

Junction *junction_new(Arena *arena, Face *face);

/* The outputs are laid out as those of FACE_JACOBIAN, with one more equation. */
bool junction_evaluate(Junction *junction, const double *point, double *outputs);

#endif
