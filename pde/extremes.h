/* The least and greatest value of a variable, between the cells and between the stages. */
#ifndef PDE_EXTREMES_H
#define PDE_EXTREMES_H

#include "pde/step.h"

typedef struct {
    double low, high;
} Extremes;

/* Holds nothing yet. */
Extremes extremes_none(void);

/* How often the search closes in on a peak: for six digits or so, or for all. */
typedef enum { EXTREMES_ROUGH = 2, EXTREMES_EXACT = 6 } ExtremesEffort;

/* Widens the range to hold the whole step, or its end alone. */
void extremes_include_step(Extremes *range, const TimeStep *step, int unknown,
                           ExtremesEffort effort);
void extremes_include_end(Extremes *range, const TimeStep *step, int unknown);

#endif
