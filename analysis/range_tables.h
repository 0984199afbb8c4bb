/* The answers along one parameter, P, for the arcs from arcs_select. */
#ifndef ANALYSIS_RANGE_TABLES_H
#define ANALYSIS_RANGE_TABLES_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* P, equilibrium, VARS, mode, omega, period, winding, direction, l1, criticality */
Table *hopf_table(const Query *query, ArcList arcs);

/* The same, then the further columns of normal_form_columns.h. */
Table *hopf_table_with_normal_form(const Query *query, ArcList arcs);

/* The delay whose turns `winding` counts, from 1: the only one, the varied parameter itself, or
   the only one that depends on it. 0 if there is no such delay. */
int winding_delay(const System *system);

/* equilibrium, from, to, unstable_roots, stability */
Table *stability_table(const Query *query, ArcList arcs);

#endif
