/* The formulas that a run starts from. */
#ifndef PDE_HISTORY_H
#define PDE_HISTORY_H

#include "models/model.h"

/* A constant departure from an equilibrium, in the cosine modes from 0 to `top_mode`. */
typedef struct {
    double size; /* relative; roughly, of all modes together */
    int top_mode;
} Disturbance;

#define DEFAULT_DISTURBANCE ((Disturbance){0.01, 8})

bool history_varies_in_x(const Model *model);

/* Whether a history is absent or uses eq(...). */
bool history_needs_equilibrium(const Model *model);

/* Fills in eq(...), and gives the disturbed equilibrium to each variable that has no history. The
   model comes from model_bind. `equilibrium` has a value (for ages, the total) for each variable
   and each of `part_totals`, and may be NULL if it is not needed. */
bool history_complete(Context *context, Model *model, const double *equilibrium,
                      Disturbance disturbance);

/* What a disturbance of this variable is relative to: its value, unless that is zero. */
double history_scale(const Model *model, const double *equilibrium, int variable);

#endif
