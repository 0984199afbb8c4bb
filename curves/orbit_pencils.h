/* Pencils that stand for the linearisation along a solution, from which bounds are taken. A term
   that passes through an average is among their errors. */
#ifndef CURVES_ORBIT_PENCILS_H
#define CURVES_ORBIT_PENCILS_H

#include "curves/orbit_family.h"

/* The linearisation frozen at one point and averaged over space. */
Pencil sample_pencil(Arena *arena, const OrbitSample *sample, int point);

/* The mean of those over the period, with the mean sizes of the terms that couple states or times.
 */
Pencil sample_mean_pencil(Arena *arena, const OrbitSample *sample);

/* A pencil without logarithms whose errors cover the linearisation at all times and places. */
Pencil sample_envelope(Arena *arena, const OrbitFamily *family, const OrbitSample *sample);

/* A bound on |lambda| for the roots with Re lambda >= 0 of all modes. */
double pencil_fastest_rate(Arena *arena, const Pencil *pencil);

#endif
