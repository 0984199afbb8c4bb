/* One band of ages in one cell, during a step.

   Those who enter the band during the step form a panel, whose eight cohorts then decay by their
   own mortality. Times count from the start of the step, which keeps their digits. */
#ifndef PDE_BAND_CELL_H
#define PDE_BAND_CELL_H

#include "pde/age_profile.h"
#include "pde/hazards.h"

typedef struct {
    const Band *band;
    AgeProfile *profile; /* at the start of the step */
    double merged;       /* the mass of the oldest, where they all die at one rate */
    /* Of each cohort, the entrants' last; or of one for all, where age makes no difference. */
    Hazards hazards;
    double start, width; /* of the step */
    bool surveyed;       /* `staying` and `leaving` belong to this trial */
    /* By stage: the mass of the old panels that is still in the band, and the density at its end;
       without the common survival, if there is one. */
    double staying[STAGES], leaving[STAGES];
    AgePanel entrants;            /* as if they had been there at the start */
    double total, survival_error; /* at the end of the step */
    double error, old_error;      /* in mass: of all the panels, and of the old ones */
} BandCell;

/* Prepares a trial of a step. */
void band_cell_begin(BandCell *cell, double start, double width);

/* `inputs` has a block for each of the problem's. `flow` comes as the density entering the band at
   each stage, and goes as that leaving it. */
void band_cell_advance(BandCell *cell, const double *const *inputs, double flow[STAGES],
                       double totals[STAGES]);

/* The density at a time inside the step last advanced, until it is committed. */
double band_cell_density(const BandCell *cell, double time, double age);

/* Moves the profile to the end of that step. */
void band_cell_commit(BandCell *cell);

/* How many of the oldest panels have left the band, are older than `oldest_wanted` and can be
   merged, or hold less than the `negligible` share. */
int band_cell_count_spent(const BandCell *cell, double oldest_wanted, double negligible);

/* Drops that many, or fewer. */
void band_cell_retire(BandCell *cell, int count);

#endif
