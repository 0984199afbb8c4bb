/* What looks the same in every figure: modes, stability, events and the names of equilibria. */
#ifndef PLOTS_CONVENTIONS_H
#define PLOTS_CONVENTIONS_H

#include "plots/rows.h"

/* Low modes keep their colour from figure to figure. `modes` are all that the figure shows. */
Style mode_style(IntegerSet modes, int mode, Shape shape);

/* The layer of a mode. Of many modes the legend lists a sample. */
Layer *mode_layer(Panel *panel, IntegerSet modes, int mode, Style style, const char *legend);

/* Makes each mode's usual layer, listed as "n = 2", so that the legend has them in order. */
void mode_layers_prepare(Panel *panel, IntegerSet modes, Shape shape);
Layer *mode_usual_layer(Panel *panel, IntegerSet modes, int mode, Shape shape);

/* For stable, unstable, critical and none; any other word counts as undecided. */
Layer *stability_layer(Panel *panel, const char *stability, Shape shape);

/* Marks the rows whose `event` is not empty, such as fold or double-hopf. */
void events_draw(Panel *panel, const Table *table, const char *x, const char *y);

/* Marks a point, with a label beside it if there is room. */
void mark_and_label(Panel *panel, Layer *layer, PlotPoint at, const char *label);

/* E with the number as its subscript, and "equilibrium E" likewise. */
const char *equilibrium_label(Arena *arena, int number);
const char *equilibrium_caption(Arena *arena, int number);

#endif
