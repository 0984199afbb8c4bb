/* The switching curves of two delays, P and Q, as tables. */
#ifndef CURVES_SWITCHING_TABLES_H
#define CURVES_SWITCHING_TABLES_H

#include "curves/switching.h"

/* Gives the map its curves: from the formulas where those serve, else by continuation. Returns the
   grid that they were checked against, as map_complete does. */
MapGrid switching_complete(Map *map, TwoDelayList list, bool for_figure);

/* curve, mode, P, Q, omega, unstable_side, VARS */
Table *switching_curve_table(const Map *map);

/* mode, from, to, equilibrium. Where the method has an obstacle, the frequencies of the map's
   curves take the place of the crossing set. */
Table *switching_set_table(const Map *map, TwoDelayList list);

/* mode, omega, F, for a figure; NULL where the method has an obstacle. */
Table *switching_sample_table(const Map *map, TwoDelayList list);

#endif
