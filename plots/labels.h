/* Finding clear places for the labels of curves. */
#ifndef PLOTS_LABELS_H
#define PLOTS_LABELS_H

#include "plots/layout.h"

/* Those of the panel's curve labels that found a place. */
Label *labels_place(Arena *arena, const Frame *frame, int *count);

#endif
