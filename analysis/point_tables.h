/* The answers at one set of parameter values. Each returns NULL after recording an error. */
#ifndef ANALYSIS_POINT_TABLES_H
#define ANALYSIS_POINT_TABLES_H

#include "analysis/query.h"

enum { ALL_MODES = -1 };

/* equilibrium, VARS, kind, unstable_roots, stability */
Table *equilibria_table(const Query *query);

/* equilibrium, mode, re, im, multiplicity: for each equilibrium, the `count` rightmost roots of
   one mode or of ALL_MODES. */
Table *roots_table(const Query *query, int mode, int count);

#endif
