/* The coordinate y in which a variable or parameter is searched and continued, so that tolerances
   are relative: log(value) if it is positive, else stretch * asinh(value / scale). */
#ifndef ANALYSIS_CHART_H
#define ANALYSIS_CHART_H

#include "core/interval.h"

typedef struct {
    bool logarithmic;
    double scale, stretch;
} Chart;

enum { CHART_RANGE_LENGTH = 4 };

/* A chart on which the range has length CHART_RANGE_LENGTH, and which is logarithmic well above
   the `usual` value. */
Chart chart_for_range(Interval range, double usual);

double chart_coordinate(Chart chart, double value);
double chart_value(Chart chart, double y);

/* d value / d y */
double chart_slope(Chart chart, double value);

/* The length of an interval of values. */
double chart_extent(Chart chart, Interval values);

/* The value that lies this share of the way along an interval of values. */
double chart_between(Chart chart, Interval values, double share);

#endif
