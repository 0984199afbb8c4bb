/* A line across a map, on which one parameter is fixed and the other varies. */
#ifndef CURVES_MAP_LINE_H
#define CURVES_MAP_LINE_H

#include "analysis/arc.h"
#include "curves/map.h"

typedef struct {
    Map *map;
    Context context; /* its own, so that what is doubtful on the line alone can be dropped */
    System *system;  /* NULL if the model has no meaning there */
    int held;        /* the axis of the fixed parameter */
    double value;
    ArcList arcs; /* the selected ones */
} MapLine;

/* The exact value of a parameter at this share of its range. */
Node map_exact_value(const Map *map, int axis, double numerator, double denominator);

/* A line without its arcs. */
MapLine *map_line_new(Map *map, int held, Node value);

/* With `report`, the line's notes and doubts become the map's. */
void map_line_close(MapLine *line, bool report);

/* These turn a point and a face of the line's system into those of the map's. */
void map_line_point(const MapLine *line, const double *own, double *point);
Face *map_line_face(const MapLine *line, const Arc *arc);

/* The last mode to count for this pencil, or -1. Where no bound exists, the first such call fixes
   the modes for the whole map. */
int map_last_mode(Map *map, const Pencil *pencil);

#endif
