/* Every place where a root crosses the imaginary axis along a path. The plane of (s, omega) is cut
   into boxes until each is excluded (slab.h) or lies in a tube (tube.h). */
#ifndef ROOTS_CROSSINGS_H
#define ROOTS_CROSSINGS_H

#include "roots/tube.h"

/* Keeps the slabs, which all modes share. */
typedef struct {
    Arena *arena;
    PencilPath *path;
    double caution;
    Slab **segments;
    long boxes_left; /* the work limit */
    bool forgets;    /* each segment's slabs once it is done, as suits one large pencil */
    /* Segments outside `main_part`, a range of s, share a much lower limit. */
    Interval main_part;
    long outer_boxes_left;
} CrossingSearch;

typedef enum { SEARCH_COMPLETE, SEARCH_PATH_FAILED, SEARCH_OUT_OF_WORK } SearchOutcome;

#define USUAL_CAUTION 1.5
#define GREAT_CAUTION 50.0

/* `caution` multiplies the estimated curvature of the entries along the path. */
CrossingSearch crossing_search_new(Arena *arena, PencilPath *path, double caution);

/* The enclosure of a whole segment, or NULL if the path cannot be sampled there. */
Slab *crossing_search_slab(CrossingSearch *search, int segment);

/* The crossings of the mode with this weight, in rising s. If the search is cut short, the list is
   complete up to *reached. */
SearchOutcome crossings_find(CrossingSearch *search, double weight, CrossingList *list,
                             double *reached);

#endif
