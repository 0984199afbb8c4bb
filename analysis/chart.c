#include "analysis/chart.h"

/* A range that is narrow beside its distance from 0 stays short, or y would lose its digits. */
static const double LARGEST_STRETCH = 1000;

/* Stands in for a usual value of 0, so that a very wide range is still fine near 0. */
static const double UNKNOWN_SIZE = 1000;

Chart chart_for_range(Interval range, double usual) {
    const double width = interval_width(range);
    Chart chart = {false, width, 1};
    const double size = usual != 0 && isfinite(usual) ? fabs(usual) : UNKNOWN_SIZE;
    chart.scale = lesser(width, greater(size, 1e-9 * width));
    chart.stretch = lesser(LARGEST_STRETCH, CHART_RANGE_LENGTH / chart_extent(chart, range));
    return chart;
}

double chart_coordinate(Chart chart, double value) {
    return chart.logarithmic ? log(value) : chart.stretch * asinh(value / chart.scale);
}

double chart_value(Chart chart, double y) {
    return chart.logarithmic ? exp(y) : chart.scale * sinh(y / chart.stretch);
}

double chart_slope(Chart chart, double value) {
    const double ratio = chart.logarithmic ? 0 : value / chart.scale;
    return chart.logarithmic ? value : chart.scale * sqrt(1 + ratio * ratio) / chart.stretch;
}

double chart_extent(Chart chart, Interval values) {
    if (interval_width(values) < 1e-6 * interval_mignitude(values))
        return interval_width(values) / chart_slope(chart, values.low);
    return chart_coordinate(chart, values.high) - chart_coordinate(chart, values.low);
}

double chart_between(Chart chart, Interval values, double share) {
    const double extent = chart_extent(chart, values);
    if (extent < 1e-3)
        return values.low + share * interval_width(values);
    return chart_value(chart, chart_coordinate(chart, values.low) + share * extent);
}
