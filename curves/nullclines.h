/* The curves on which a rate vanishes at rest, for the figure of `equilibria`. */
#ifndef CURVES_NULLCLINES_H
#define CURVES_NULLCLINES_H

#include "analysis/system.h"
#include "core/table.h"

/* A stretch of the variable that shows the equilibria of an equilibria_table well. */
Interval nullclines_window(const System *system, const Table *equilibria, int variable);

/* For two variables: curve, variable (0 or 1: whose rate vanishes), VARS. */
Table *nullclines_table(System *system, const Interval window[2]);

/* For one: the variable, rate. */
Table *nullclines_rate(System *system, Interval window);

#endif
