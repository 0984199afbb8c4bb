/* From a command line to a query for the analysis. */
#ifndef CLI_QUERY_H
#define CLI_QUERY_H

#include "analysis/arc_select.h"
#include "cli/request.h"
#include "plots/axis.h"

extern const Option OPTION_MODES;

/* The varied parameters become the system's free ones. */
bool query_from_request(Context *context, const Request *request, Query *query);

/* The same for a command that needs characteristic roots along one range, with its equilibria. */
bool query_along_range(Context *context, const Request *request, Query *query, ArcList *arcs);

/* The same for one that needs only crossings and counts, and so takes models with kernels. */
bool query_for_crossings(Context *context, const Request *request, Query *query, ArcList *arcs);

/* For commands that treat all equilibria unless one is named. */
void query_include_boundary(Query *query);

/* The same query with only the digits that a figure needs. */
Query query_for_figure(Query query);

Span span_of_range(Range range);

#endif
