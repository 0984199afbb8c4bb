/* What is said about the branches, beside their table. */
#ifndef CURVES_ORBIT_NOTES_H
#define CURVES_ORBIT_NOTES_H

#include "curves/orbit_curve.h"

/* Where the curve starts and ends, and what is in doubt on it. */
void notes_on_curve(const System *system, const OrbitOrigin *origin, const OrbitCurve *curve,
                    int number);

void notes_on_refusal(const System *system, const OrbitOrigin *origin);

/* What the list covers. It has so many points, from so many chosen origins. */
void notes_on_coverage(const System *system, const OrbitOptions *options, bool from_run, int chosen,
                       int points);

#endif
