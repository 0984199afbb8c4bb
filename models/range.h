/* A parameter and the interval over which it is varied. */
#ifndef MODELS_RANGE_H
#define MODELS_RANGE_H

#include "models/model.h"

typedef struct {
    int parameter;
    const char *name;
    Node from_exactly, to_exactly; /* constants on the model's tape */
    double from, to;               /* from < to */
} Range;

/* Reads NAME=FROM:TO, whose ends are constant expressions. */
bool range_parse(Context *context, Model *model, const char *text, Range *range);

/* Its steps: the parameter, giving what follows NAME= or NULL; the two ends; any one value. */
const Item *range_parse_name(Context *context, const Model *model, const char *text, Range *range);
bool range_parse_ends(Context *context, Model *model, Place place, const char *from, const char *to,
                      Range *range);
bool range_parse_value(Context *context, Model *model, Place place, const char *text, Node *exact,
                       double *value);

/* Checks that no delay, age or length is negative at a corner of the ranges. */
bool range_check_corners(Context *context, const Model *model, const Range *ranges, int count);

/* Splits NAME=VALUE, the value of `option`, dropping spaces around the name. */
bool split_assignment(Context *context, const char *option, const char *text, const char **name,
                      const Item **value);

#endif
