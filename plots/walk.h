/* Even steps along a curve as it appears on the page, for placing labels and arrows. */
#ifndef PLOTS_WALK_H
#define PLOTS_WALK_H

#include "plots/layout.h"

typedef struct {
    PlotPoint at, along; /* in the frame's points; `along` has length 1 */
    int segment;         /* the number of the curve's point before it */
} Step;

typedef struct {
    Step *steps;
    int count;
} Walk;

/* Steps `stride` points apart along the part of the curve that is inside the frame. */
Walk walk_along(Arena *arena, const Frame *frame, const PlotPoint *points, int count,
                double stride);

#endif
