#include "analysis/arc.h"

#include "roots/zeros.h"

#include <string.h>

int arc_length(const Arc *arc) {
    return arc->curve.count - 1;
}

bool arc_point(const Arc *arc, double s, double *point, double *rates) {
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction;
    const int segment = curve_segment_of(&arc->curve, s, &fraction);
    const bool sampled = curve_sample(&arc->curve, segment, fraction, y, dy);
    track_point(arc->track, y, rates ? dy : NULL, point, rates);
    return sampled;
}

double arc_parameter(const Arc *arc, double s) {
    double point[MOST_INPUTS];
    arc_point(arc, s, point, NULL);
    return point[arc->track->face->system->variable_count];
}

bool arc_is_near_end(const Arc *arc, double s, int which) {
    const int last = arc->curve.system->dimension - 1;
    const double *end = curve_point(&arc->curve, which * arc_length(arc));
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction;
    const int segment = curve_segment_of(&arc->curve, s, &fraction);
    curve_interpolate(&arc->curve, segment, fraction, y, dy);
    if (arc->ends[which].kind == END_LIMIT)
        return fabs(y[last] - end[last]) < 1e-7 * lesser(1, fabs(end[last])) + 1e-11;
    bool near = true;
    for (int j = 0; j <= last; j++)
        near = near && fabs(y[j] - end[j]) < (j < last ? 1e-4 : 1e-8);
    return near;
}

double arc_just_inside(const Arc *arc, int which) {
    double inset = 1e-7, s = 0;
    do {
        s = fabs(which * arc_length(arc) - inset);
        inset *= 2;
    } while (inset < 0.5 * arc_length(arc) && arc_is_near_end(arc, s, which));
    return s;
}

void arc_typical_point(const Arc *arc, double *point) {
    const System *system = arc->track->face->system;
    const Interval reach = {arc_parameter(arc, 0), arc_parameter(arc, arc_length(arc))};
    if (!arc_point_at(arc, chart_between(system->charts[system->variable_count], reach, 0.437),
                      point))
        arc_point(arc, 0.437 * arc_length(arc), point, NULL);
}

typedef struct {
    Function1 function;
    const Arc *arc;
    double goal;
} Approach;

static bool read_distance(Function1 *function, double s, Reading *reading) {
    const Approach *approach = (const Approach *)function;
    *reading = (Reading){arc_parameter(approach->arc, s) - approach->goal, 0};
    return true;
}

bool arc_locate(const Arc *arc, double parameter, double *s) {
    const int last = arc->curve.system->dimension - 1, length = arc_length(arc);
    const double y = chart_coordinate(arc->track->charts[last], parameter);
    const double slack = 1e-13 * (1 + fabs(y));
    int segment = 0;
    while (segment + 1 < length && curve_point(&arc->curve, segment + 1)[last] < y)
        segment++;
    const double low = curve_point(&arc->curve, segment)[last];
    const double high = curve_point(&arc->curve, segment + 1)[last];
    if (y < low + slack || y > high - slack) {
        *s = y < low + slack ? segment : segment + 1;
        return y > low - slack && y < high + slack;
    }
    Approach approach = {{read_distance}, arc, parameter};
    return bracket_zero(&approach.function, (Interval){segment, segment + 1}, s);
}

/* Newton's method from the arc's cubic, which is far quicker than arc_locate away from the ends. */
bool arc_point_at(const Arc *arc, double parameter, double *point) {
    const Curve *curve = &arc->curve;
    const int last = curve->system->dimension - 1;
    const double goal = chart_coordinate(arc->track->charts[last], parameter);
    int segment = 0;
    while (segment + 2 < curve->count && curve_point(curve, segment + 1)[last] < goal)
        segment++;
    const double low = curve_point(curve, segment)[last];
    double fraction = (goal - low) / (curve_point(curve, segment + 1)[last] - low), s;
    double y[MOST_INPUTS], guess[MOST_INPUTS], rate[MOST_INPUTS];
    for (int step = 0; step < 3 && fraction > 0 && fraction < 1; step++) {
        curve_interpolate(curve, segment, fraction, guess, rate);
        fraction -= (guess[last] - goal) / rate[last];
        if (step < 2)
            continue;
        memcpy(y, guess, sizeof(double) * (size_t)last);
        y[last] = goal;
        bool near = curve_correct_holding(curve->system, y, last, rate);
        for (int j = 0; j < last; j++)
            near = near && fabs(y[j] - guess[j]) < 0.02 && fabs(rate[j]) < 20;
        if (near) {
            track_point(arc->track, y, NULL, point, NULL);
            point[arc->track->face->system->variable_count] = parameter;
            return true;
        }
    }
    return arc_locate(arc, parameter, &s) && arc_point(arc, s, point, NULL);
}

ArcStart arc_start(const Arc *arc, double s) {
    ArcStart start = {.face = arc->track->face};
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction;
    const int segment = curve_segment_of(&arc->curve, s, &fraction);
    if (!curve_sample(&arc->curve, segment, fraction, y, dy))
        return (ArcStart){.face = NULL};
    track_point(arc->track, y, NULL, start.point, NULL);
    int fastest = start.face->column_count - 1;
    for (int j = 0; j < start.face->unknown_count; j++)
        if (fabs(dy[j]) > fabs(dy[fastest]))
            fastest = j;
    start.fastest = start.face->columns[fastest];
    return start;
}

Precise *arc_start_precise(Arena *arena, const ArcStart *start, mpfr_prec_t bits) {
    if (!start->face)
        return NULL;
    Precise *precise = precise_new(arena, start->face, start->point, bits);
    precise->held = start->fastest;
    return precise_solve(precise) && precise_find_tangent(precise) ? precise : NULL;
}

Precise *arc_precise(Arena *arena, const Arc *arc, double s, mpfr_prec_t bits) {
    const ArcStart start = arc_start(arc, s);
    return arc_start_precise(arena, &start, bits);
}
