/* The equilibria that a query asks for, along its parameter.

   An equilibrium keeps its number along the range: the one it has at the model's own value of the
   parameter. Those that do not exist there take the numbers that follow. */
#ifndef ANALYSIS_ARC_SELECT_H
#define ANALYSIS_ARC_SELECT_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* False after recording an error. */
bool arcs_select(const Query *query, ArcList *selected);

#endif
