/* The pencil along an arc, as the crossing search samples it. */
#ifndef ANALYSIS_ARC_PATH_H
#define ANALYSIS_ARC_PATH_H

#include "analysis/arc.h"
#include "roots/count.h"
#include "roots/slab.h"

typedef struct {
    PencilPath path;
    const Arc *arc;
    double *outputs, *errors; /* the pencil at the last count */
    double *with_rates;
    PencilWork *work;
    PathSample expanded; /* for counts, if the determinant is multiplied out */
    QuasiEnclosure determinant;
} ArcPath;

ArcPath arc_path_new(Arena *arena, const Arc *arc);

/* The unstable roots of one mode at s, by the argument principle. */
AxisCount arc_path_count(ArcPath *path, int mode, double s);

/* How badly a fold at end 0 or 1 is located: about 1e-14, but far more at the tip of a pitchfork,
   where the equations are singular. 0 for other ends. */
double arc_tip_blur(const Arc *arc, int which);

#endif
