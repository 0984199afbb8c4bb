/* How far towards its ends the crossings on an arc can be listed. */
#ifndef ANALYSIS_ARC_REACH_H
#define ANALYSIS_ARC_REACH_H

#include "analysis/arc.h"
#include "analysis/query.h"

/* From the node to end 0 or 1 of the parameter's range, on its chart. */
double arc_gap_to_range_end(const Arc *arc, int node, int which);

/* The last node towards that end before the sliver in which the parameter has all but ceased to
   change, while a variable goes on to 0 or to infinity. The end itself if there is no sliver. */
int arc_node_before_sliver(const Arc *arc, int which);

/* An equilibrium that grows without bound, or whose rates do, may pass infinitely many crossings on
   the way. Gives the last node towards that end at which they are still few, and records the rest
   as undecided. */
int arc_last_manageable_node(const Query *query, const Arc *arc, int which);

#endif
