/* A density over time of birth, as a row of polynomial panels. Times count from now: age = -birth.
 */
#ifndef PDE_AGE_PROFILE_H
#define PDE_AGE_PROFILE_H

#include "pde/collocation.h"

typedef struct {
    double from, to;        /* times of birth */
    double density[STAGES]; /* at the collocation nodes between them */
} AgePanel;

typedef struct {
    Arena *arena;
    const Collocation *method;
    AgePanel *panels; /* the oldest first */
    int count;
} AgeProfile;

double age_panel_birth(const Collocation *method, const AgePanel *panel, int node);
double age_panel_mass(const Collocation *method, const AgePanel *panel);
double age_panel_density(const Collocation *method, const AgePanel *panel, double birth);

/* An estimate of the mass that the polynomial misplaces. */
double age_panel_error(const Collocation *method, const AgePanel *panel);

/* The same polynomial on other ends. */
AgePanel age_panel_part(const Collocation *method, const AgePanel *panel, double from, double to);

/* Samples a formula in t, x and age, at time t, over ages `from` to `to` (which may be infinite).
   The mass is not finite if the formula has no integral. */
AgeProfile age_profile_sample(Arena *arena, const Collocation *method, const Evaluator *formula,
                              double t, double from, double to);

double age_profile_mass(const AgeProfile *profile);

/* The oldest panel that ends at or after `birth`, or else the youngest. */
int age_profile_find(const AgeProfile *profile, double birth);

/* Halves each panel whose error is more than `allowed`. */
void age_profile_refine(AgeProfile *profile, double allowed);
/* Joins neighbours, keeping their mass, where that misplaces less than `allowed` of it. */
void age_profile_coarsen(AgeProfile *profile, double allowed);
void age_profile_drop_oldest(AgeProfile *profile, int count);

#endif
