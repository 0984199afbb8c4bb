/* The last mode that can have an unstable root somewhere on an arc. Both give -1 on failure. */
#ifndef ANALYSIS_ARC_MODES_H
#define ANALYSIS_ARC_MODES_H

#include "analysis/arc.h"
#include "analysis/query.h"
#include "roots/crossings.h"

int arc_last_mode(const Query *query, const Arc *arc);

/* For a search on an ArcPath, which keeps the slabs. */
int arc_modes_on_path(const Query *query, CrossingSearch *search);

#endif
