/* Finding clear places for the labels of curves. */
#ifndef PLOTS_LABELS_H
#define PLOTS_LABELS_H

#include "plots/layout.h"

typedef struct {
    PlotPoint at; /* its centre */
    const char *text;
    Style style;     /* gives the colour */
    PlotPoint blank; /* the size in points of a white patch behind it, or zero */
} Label;

/* Those of the panel's curve labels that found a place. */
Label *labels_place(Arena *arena, const Frame *frame, int *count);

#endif
