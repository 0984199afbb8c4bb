/* Reading tables of curves in the plane. */
#ifndef TESTS_MAP_SUPPORT_H
#define TESTS_MAP_SUPPORT_H

#include "tests/support.h"

/* P and Q of a row. */
double plane_at(const Table *table, int row, int axis);

/* Whether the row's curve goes on to the next row. */
bool curve_goes_on(const Table *curves, int row);

/* The distance to the nearest straight piece of a curve with this mode. */
double distance_to_curves(const Table *curves, int mode, double p, double q);

/* With `kind` NULL, all of them. */
int count_curves(const Table *curves, const char *kind);

#endif
