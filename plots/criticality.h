/* A curve of a map, with its subcritical parts drawn apart. */
#ifndef PLOTS_CRITICALITY_H
#define PLOTS_CRITICALITY_H

#include "plots/rows.h"

/* The rows (P, Q, criticality) go into `usual`, except that subcritical ones are dotted in its
   colour. The style changes at the event (event, P, Q) between two rows, if there is one. Long
   parts get the label, unless it is NULL. */
void criticality_draw(Panel *panel, Layer *usual, RowGroup curve, const Table *events,
                      const char *label);

#endif
