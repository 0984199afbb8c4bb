/* Gathers what a sweep's figure needs from its rows, as they pass. */
#ifndef CLI_SWEEP_SKETCH_H
#define CLI_SWEEP_SKETCH_H

#include "cli/sweep_choice.h"

typedef struct Sketch Sketch;

/* NULL after recording an error. */
Sketch *sketch_new(Context *context, const FigureChoice *choice, const SweepTable *table);

/* Takes the points in their order. */
void sketch_add(Sketch *sketch, const Record *record, const Table *rows);

Figure *sketch_figure(Sketch *sketch, const char *title);

#endif
