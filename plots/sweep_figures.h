/* The figures of a sweep: heat maps over a grid, and graphs along one axis. */
#ifndef PLOTS_SWEEP_FIGURES_H
#define PLOTS_SWEEP_FIGURES_H

#include "plots/panel.h"

typedef enum { SPACING_EVEN, SPACING_LOGARITHMIC, SPACING_LISTED } Spacing;

typedef struct {
    const char *name;
    Spacing spacing;
    double *values; /* rising */
    int count;
} GridAxis;

/* Why a point has no value. */
typedef enum { GAP_NONE, GAP_EMPTY, GAP_UNDECIDED, GAP_FAILED, GAP_COUNT } Gap;

/* A column of the table. Its values are numbers, or else positions among the grid's words. */
typedef struct {
    const char *label; /* markup */
    bool has_words, has_fractions;
    bool joins_previous; /* in one panel of a graph */
    bool has_threshold;
    double threshold; /* at which a graph has a guide, as 1 for R0 */
    double *values;   /* for a map: one at each point, or NaN */
} GridColumn;

/* Points are numbered with the last axis running fastest. */
typedef struct {
    const GridAxis *axes;
    int axis_count, point_count;
    unsigned char *gaps; /* a Gap for each point */
    GridColumn *columns;
    int column_count;
    const char **words;
    int word_count;
    const char *caption; /* markup, or "" */
} SweepGrid;

/* The first two axes span each panel. There is one for each column and each point of the others. */
Figure *figure_sweep_map(Arena *arena, const char *title, const SweepGrid *grid);

typedef struct {
    int point;
    double value;
} GridSample;

/* The samples of one column that belong together, such as those of one mode, in the points' order.
 */
typedef struct {
    int column;
    const char *key, *word; /* such as "mode" and "2", or "" and "" */
    GridSample *samples;
    int count;
} GridSeries;

/* For a grid of one axis. */
Figure *figure_sweep_graph(Arena *arena, const char *title, const SweepGrid *grid,
                           const GridSeries *series, int series_count);

/* A row of `stability`. */
typedef struct {
    int point, equilibrium;
    Span span;
    const char *stability;
} GridInterval;

/* For a grid of one axis and one column, which names the intervals' parameter. They come in the
   points' order. */
Figure *figure_sweep_intervals(Arena *arena, const char *title, const SweepGrid *grid,
                               const GridInterval *intervals, int count);

#endif
