/* The pencil along an arc, as the crossing search samples it. */
#ifndef ANALYSIS_ARC_PATH_H
#define ANALYSIS_ARC_PATH_H

#include "analysis/arc.h"
#include "roots/count.h"
#include "roots/slab.h"

typedef struct {
    PencilPath path;
    const Arc *arc;
    double *outputs, *errors;
    PencilWork *work;
} ArcPath;

ArcPath arc_path_new(Arena *arena, const Arc *arc);

/* The unstable roots of one mode at s, by the argument principle. */
AxisCount arc_path_count(ArcPath *path, int mode, double s);

#endif
