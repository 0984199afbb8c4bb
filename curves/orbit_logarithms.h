/* Which states of a cycle are computed as logarithms. */
#ifndef CURVES_ORBIT_LOGARITHMS_H
#define CURVES_ORBIT_LOGARITHMS_H

#include "curves/orbit_kinetics.h"

/* Makes the charts of those states logarithmic whose rate, by sampling around the states
   `rest`, keeps them above their lower bound at `parameter` and at the ends of the range. `uneven`
   allows for differences in space. */
void logarithms_choose(Arena *arena, const System *system, const double *rest, double parameter,
                       bool uneven, StateChart *charts);

#endif
