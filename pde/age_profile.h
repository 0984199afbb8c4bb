/* A density as polynomial panels over the time of birth, which counts from now: age = -birth. */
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

/* They have no panels yet. */
AgeProfile *age_profiles_new(Arena *arena, const Collocation *method, int count);

void age_profile_append(AgeProfile *profile, AgePanel panel);
void age_profile_drop_oldest(AgeProfile *profile, int count);
double age_profile_mass(const AgeProfile *profile);

/* The oldest panel that ends at or after `birth`, or else the youngest. */
int age_profile_find(const AgeProfile *profile, double birth);

/* These two keep the same ends of panels in `count` profiles, and hold the error of profile c to
   share * allowed[c]. The first halves panels; the second joins neighbours, keeping their mass. */
void age_profiles_refine(AgeProfile *profiles, int count, const double *allowed, double share);
void age_profiles_coarsen(AgeProfile *profiles, int count, const double *allowed, double share);

#endif
