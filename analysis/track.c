#include "analysis/track.h"

#include "analysis/watch.h"
#include "core/dense.h"

static const double VARIABLE_STRIDE = 1.5, PARAMETER_STRIDE = 0.3, TURN = 0.25;
static const double FARTHEST = 340; /* of a coordinate: the square of e^340 still fits a double */

/* On the parameter's chart: from where, and to within what, a singular end is extrapolated. */
static const double LAST_STRETCH = 1e-5, LAST_GAP = 1e-10;

void track_coordinates(const Track *track, const double *point, double *y) {
    for (int j = 0; j < track->face->column_count; j++)
        y[j] = chart_coordinate(track->charts[j], point[track->face->columns[j]]);
}

void track_point(const Track *track, const double *y, const double *dy, double *point,
                 double *rates) {
    const Face *face = track->face;
    for (int i = 0; i < face->system->input_count; i++) {
        point[i] = 0;
        if (dy)
            rates[i] = 0;
    }
    for (int j = 0; j < face->column_count; j++) {
        const int i = face->columns[j];
        point[i] = chart_value(track->charts[j], y[j]);
        if (dy)
            rates[i] = dy[j] * chart_slope(track->charts[j], point[i]);
    }
}

static bool evaluate(CurveSystem *curve_system, const double *y, double *values, double *jacobian) {
    const Track *track = (const Track *)curve_system;
    Face *face = track->face;
    const int rows = face->equation_count, width = face->column_count;
    double point[MOST_INPUTS];
    track_point(track, y, NULL, point, NULL);
    if (!evaluator_run(face_evaluator(face, FACE_JACOBIAN), point, track->outputs))
        return false;
    for (int i = 0; i < rows; i++)
        values[i] = track->outputs[i];
    for (int j = 0; j < width; j++) {
        const double slope = chart_slope(track->charts[j], point[face->columns[j]]);
        for (int i = 0; i < rows; i++)
            jacobian[i * width + j] = slope * track->outputs[rows + i * width + j];
    }
    return true;
}

Track *track_new(Face *face, const double *seed) {
    const System *system = face->system;
    Track *track = NEW(system->arena, Track, 1);
    track->curve_system = (CurveSystem){
        .equations = face->equation_count, .dimension = face->column_count, .evaluate = evaluate};
    curve_system_prepare(system->arena, &track->curve_system);
    track->face = face;
    track->outputs = NEW(system->arena, double, face->equation_count *(1 + face->column_count));
    for (int j = 0; j < face->column_count; j++) {
        const int i = face->columns[j];
        track->charts[j] = system->charts[i];
        if (j < face->unknown_count && seed[i] != 0)
            track->charts[j].scale = greater(fabs(seed[i]), 1e-3 * track->charts[j].scale);
    }
    return track;
}

bool track_has_converged(const Curve *curve, int segment) {
    const Track *track = (const Track *)curve->system;
    const int last = curve->system->dimension - 1;
    const double *from = curve_point(curve, segment), *to = curve_point(curve, segment + 1);
    double moved = 0;
    for (int j = 0; j < last; j++)
        moved = greater(moved, fabs(to[j] - from[j]));
    const double size = lesser(fabs(to[last]), track->charts[last].stretch);
    /* Towards a parameter of 0 that falls like a high power, the edge keeps the steps short. */
    const double least = size < 1e-11 ? 1e-3 : 0.1;
    return moved > least && fabs(to[last] - from[last]) < moved * (1e-9 * size + 1e-11);
}

typedef struct {
    Tracer tracer;
    Track *track;
    Watch watch;
} Guide;

static bool allows(Tracer *tracer, const double *from, const double *to) {
    const Guide *guide = (const Guide *)tracer;
    const int last = guide->track->face->column_count - 1;
    const double a = chart_value(guide->track->charts[last], from[last]);
    const double b = chart_value(guide->track->charts[last], to[last]);
    return fabs(to[last] - from[last]) < WATCH_RESOLUTION || watch_allows(&guide->watch, &a, &b);
}

/* Where a rate is 0 at the end of the range, a line of equilibria may cross the curve there, and
   rounding would turn the last steps onto it. Tells whether the curve runs straight into such an
   end, and gives the point just before it. */
static bool meets_singular_end(Guide *guide, const Curve *curve, double *end) {
    CurveSystem *system = curve->system;
    const int last = system->dimension - 1;
    const double *y = curve_point(curve, curve->count - 1);
    const double *tangent = curve_tangent(curve, curve->count - 1);
    const Interval range = guide->tracer.box[last];
    const double edge = tangent[last] > 0 ? range.high : range.low;
    const double length = (edge - y[last]) / tangent[last];
    if (curve->count < 2 || !(length < LAST_STRETCH) || fabs(edge - y[last]) < 2 * LAST_GAP ||
        dense_dot(tangent, curve_tangent(curve, curve->count - 2), last + 1) < 1 - 1e-7)
        return false;
    double landing[MOST_INPUTS], unused[MOST_INPUTS];
    for (int j = 0; j <= last; j++) {
        landing[j] = j < last ? y[j] + length * tangent[j] : edge;
        end[j] = landing[j] - LAST_GAP * tangent[j];
    }
    return allows(&guide->tracer, y, landing) &&
           evaluate(system, landing, system->values, system->matrix) &&
           !curve_correct_holding(system, landing, last, unused);
}

static bool is_finished(Tracer *tracer, const Curve *curve) {
    const Track *track = ((const Guide *)tracer)->track;
    const Face *face = track->face;
    const double *y = curve_point(curve, curve->count - 1);
    for (int j = 0; j < face->unknown_count; j++)
        if (fabs(y[j]) > FARTHEST || system_is_beyond_bounds(face->system, face->columns[j],
                                                             chart_value(track->charts[j], y[j])))
            return true;
    double end[MOST_INPUTS];
    if (meets_singular_end((Guide *)tracer, curve, end))
        return true;
    return curve->count > 3 && track_has_converged(curve, curve->count - 2) &&
           track_has_converged(curve, curve->count - 3);
}

bool track_follow(Track *track, const double *seed, Interval range, Curve *curve,
                  TraceEnd ends[2]) {
    System *system = track->face->system;
    const int last = track->face->column_count - 1;
    double y[MOST_INPUTS], tangent[MOST_INPUTS], strides[MOST_INPUTS];
    Interval box[MOST_INPUTS];
    track_coordinates(track, seed, y);
    if (!curve_correct_holding(&track->curve_system, y, last, tangent))
        return false;
    for (int j = 0; j < last; j++) {
        box[j] = INTERVAL_ALL;
        strides[j] = track->charts[j].logarithmic ? VARIABLE_STRIDE : VARIABLE_STRIDE / 3;
    }
    box[last] = (Interval){chart_coordinate(track->charts[last], range.low),
                           chart_coordinate(track->charts[last], range.high)};
    strides[last] = PARAMETER_STRIDE;
    Guide guide = {{box, strides, TURN, allows, is_finished}, track, watch_new(system)};
    *curve = (Curve){.system = &track->curve_system};
    curve_append(system->arena, curve, y, tangent);
    trace_both_ways(system->arena, &guide.tracer, curve, ends);
    for (int which = 0; which < 2; which++) {
        curve_reverse(curve);
        if (ends[which] == TRACE_STOPPED && meets_singular_end(&guide, curve, y))
            curve_append(
                system->arena, curve, y,
                COPY(system->arena, double, curve_tangent(curve, curve->count - 1), last + 1));
    }
    return curve->count > 1;
}
