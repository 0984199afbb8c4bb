/* An axis: its label, its range, and tick labels that stay short at any scale. */
#ifndef PLOTS_AXIS_H
#define PLOTS_AXIS_H

#include "core/arena.h"

#include <stdbool.h>

/* A part of an axis. Unless from < to, as in {0, 0}, it is left to the data. */
typedef struct {
    double from, to;
} Span;

typedef struct {
    const char *label; /* markup, or NULL */
    Span span;
    bool logarithmic;
    bool whole;               /* ticks at whole numbers only */
    bool hidden;              /* no ticks */
    bool bare;                /* ticks without numbers, and no label */
    const char *const *names; /* markup for ticks at 0, 1, ..., in place of numbers; or NULL */
} Axis;

/* An axis with a place for each name. */
Axis axis_of_names(const char *label, const char *const *names, int count);

/* Holds nothing yet; widen it with span_include. */
Span span_empty(void);
bool span_is_set(Span span);
void span_include(Span *span, double value); /* ignores what is not finite */

/* With a margin at each end, as a share of its length, but not past an end that is 0. A span that
   is empty or a single value gets some room. */
Span span_padded(Span span, double margin);

/* The part of `values` within `reach` of 0 (all of it unless reach > 0), with 0 well inside. */
Span span_near_zero(Span values, double reach);

/* Where the value lies, from 0 at the start of the axis to 1 at its end; and the reverse. */
double axis_share(const Axis *axis, double value);
double axis_value(const Axis *axis, double share);

typedef struct {
    const char *commands; /* set the range and the ticks */
    const char *label;    /* with the power of ten that the ticks leave out; "" if none */
    double tick_width;    /* of the widest tick label, in units of the font's size */
} AxisText;

/* `name` is gnuplot's: x, y, z or cb. `length` is in units of the font's size. */
AxisText axis_text(Arena *arena, const Axis *axis, const char *name, double length);

/* How many significant digits place a point on this axis well beyond what the eye can see. */
int axis_digits(const Axis *axis);

#endif
