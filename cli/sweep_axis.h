/* An axis of a sweep: a parameter and its values, which are exact and rise. */
#ifndef CLI_SWEEP_AXIS_H
#define CLI_SWEEP_AXIS_H

#include "core/table.h"
#include "models/range.h"
#include "plots/sweep_figures.h"

typedef struct {
    const char *text; /* as it was given */
    Place place;
    Range range; /* the parameter, with its first and last value */
    Spacing spacing;
    int count;
    Node *listed; /* for SPACING_LISTED */
    int digits;   /* enough to tell neighbours apart */
} SweepAxis;

/* Whether the value of a --vary is an axis, rather than a plain range FROM:TO. */
bool sweep_is_axis(const char *text);

/* Reads NAME=FROM:TO:COUNT, NAME=FROM:TO:COUNT:log or NAME=A,B,... */
bool sweep_axis_parse(Context *context, Model *model, const char *text, SweepAxis *axis);

/* Value number `index`, on the tape of the axis's model or of a copy. The inner values of a
   logarithmic axis are rounded to axis->digits, so that they are exact decimals. */
Node sweep_axis_value(const SweepAxis *axis, Tape *tape, int index);

/* That value with so many digits, or more if the axis needs them. */
Cell sweep_axis_cell(const SweepAxis *axis, Tape *tape, Node value, int digits);

#endif
