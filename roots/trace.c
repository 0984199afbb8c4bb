#include "roots/trace.h"

#include "core/limits.h"

enum { MOST_NODES = 200000 };

static const double FIRST_STEP = 0.05, SHORTEST_STEP = 1e-10;

/* A change of orientation means that another curve crosses here, or that the step has jumped to a
   curve nearby. It is believed only on a step shorter than this. */
static const double STEP_OVER_CROSSING = 1e-4;

typedef struct {
    double y[LIMIT_CURVE_DIMENSION], tangent[LIMIT_CURVE_DIMENSION];
    double length, turn;
    int orientation;
    bool lands; /* on the edge of the box */
} Step;

/* Shortens the step to the strides and the box. Returns the coordinate whose edge it meets, or -1.
   A step that would stop just short of the edge goes on to it. */
static int fit_step(const Tracer *tracer, const double *y, const double *tangent, int dimension,
                    double *length) {
    int edge = -1;
    for (int i = 0; i < dimension; i++)
        if (tangent[i] != 0)
            *length = lesser(*length, tracer->strides[i] / fabs(tangent[i]));
    double limit = 1.2 * *length;
    for (int i = 0; i < dimension; i++) {
        const double room = (tangent[i] > 0 ? tracer->box[i].high : tracer->box[i].low) - y[i];
        if (fabs(tangent[i]) > 1e-14 && room / tangent[i] <= limit) {
            *length = limit = room / tangent[i];
            edge = i;
        }
    }
    return edge;
}

/* The angle between the old tangent and the new one, or twice that to the chord if larger. */
static double turn_of(const double *y, const double *tangent, const Step *step, int dimension) {
    double along = 0, square = 0, chord_along = 0, chord_square = 0;
    for (int i = 0; i < dimension; i++) {
        along += tangent[i] * step->tangent[i];
        square += step->tangent[i] * step->tangent[i];
        chord_along += tangent[i] * (step->y[i] - y[i]);
        chord_square += (step->y[i] - y[i]) * (step->y[i] - y[i]);
    }
    return greater(acos(lesser(1, along / sqrt(square))),
                   2 * acos(lesser(1, chord_along / sqrt(chord_square))));
}

static int coordinate_outside(const Tracer *tracer, const double *y, int dimension) {
    for (int i = 0; i < dimension; i++)
        if (y[i] < tracer->box[i].low - 1e-13 || y[i] > tracer->box[i].high + 1e-13)
            return i;
    return -1;
}

/* Landing on an edge that the curve nears only slowly, Newton's method may slide far along it. */
static bool overstrides(const Tracer *tracer, const double *from, const double *to, int dimension) {
    for (int i = 0; i < dimension; i++)
        if (fabs(to[i] - from[i]) > 2 * tracer->strides[i])
            return true;
    return false;
}

static bool try_step(Tracer *tracer, const Curve *curve, int edge, Step *step) {
    CurveSystem *system = curve->system;
    const int n = system->dimension;
    const double *y = curve_point(curve, curve->count - 1);
    const double *tangent = curve_tangent(curve, curve->count - 1);
    for (int i = 0; i < n; i++)
        step->y[i] = y[i] + step->length * tangent[i];
    if (edge < 0) {
        step->orientation = curve_correct(system, step->y, tangent, step->tangent);
        edge = step->orientation ? coordinate_outside(tracer, step->y, n) : -1;
    }
    step->lands = edge >= 0;
    if (step->lands) {
        const Interval side = tracer->box[edge];
        const int outward =
            fabs(step->y[edge] - side.high) < fabs(step->y[edge] - side.low) ? 1 : -1;
        step->y[edge] = outward > 0 ? side.high : side.low;
        step->orientation = outward * curve_correct_holding(system, step->y, edge, step->tangent);
        for (int i = 0; i < n; i++)
            step->tangent[i] *= outward;
    }
    if (!step->orientation || coordinate_outside(tracer, step->y, n) >= 0 ||
        (step->lands && overstrides(tracer, y, step->y, n)))
        return false;
    step->turn = turn_of(y, tangent, step, n);
    return step->turn <= tracer->turn && (!tracer->allows || tracer->allows(tracer, y, step->y));
}

static double distance_from_start(const Curve *curve, int node) {
    double distance = 0;
    for (int i = 0; i < curve->system->dimension; i++)
        distance = greater(distance, fabs(curve_point(curve, node)[i] - curve->nodes[i]));
    return distance;
}

static bool closes(Curve *curve) {
    double alignment = 0;
    for (int i = 0; i < curve->system->dimension; i++)
        alignment += curve_tangent(curve, 0)[i] * curve_tangent(curve, curve->count - 1)[i];
    if (curve->count < 8 || alignment < 0.5 ||
        distance_from_start(curve, curve->count / 2) < 1e-6 ||
        !curve_passes(curve, curve->count - 2, curve_point(curve, 0)))
        return false;
    double *last = curve_point(curve, curve->count - 1);
    for (int i = 0; i < 2 * curve->system->dimension; i++)
        last[i] = curve->nodes[i];
    return true;
}

/* A long step that changed orientation, kept while shorter ones look into it. */
typedef struct {
    Step step;
    int count;        /* of the nodes before it; 0 if there is no such step */
    double travelled; /* since then */
} Suspect;

/* Whether to take the step. Once short steps have shown a true crossing, the long step replaces
   them: nodes close to a crossing have poor tangents. */
static bool passes_orientation(Curve *curve, int orientation, Step *step, Suspect *suspect) {
    if (curve->system->equations + 1 != curve->system->dimension)
        return true;
    if (orientation != -step->orientation) {
        suspect->travelled += step->length;
        if (suspect->travelled > suspect->step.length)
            suspect->count = 0;
        return true;
    }
    if (step->length > STEP_OVER_CROSSING) {
        if (suspect->count == 0)
            *suspect = (Suspect){*step, curve->count, 0};
        return false;
    }
    if (suspect->count > 0) {
        curve->count = suspect->count;
        *step = suspect->step;
        suspect->count = 0;
    }
    return true;
}

TraceEnd trace_onward(Arena *arena, Tracer *tracer, Curve *curve) {
    const int n = curve->system->dimension;
    Step step = {.length = FIRST_STEP};
    Suspect suspect = {.count = 0};
    int orientation = 0;
    while (curve->count < MOST_NODES && step.length > SHORTEST_STEP) {
        const int edge = fit_step(tracer, curve_point(curve, curve->count - 1),
                                  curve_tangent(curve, curve->count - 1), n, &step.length);
        if (edge >= 0 && step.length <= 1e-12)
            return TRACE_LEFT_BOX;
        if (!try_step(tracer, curve, edge, &step) ||
            !passes_orientation(curve, orientation, &step, &suspect)) {
            step.length *= 0.43;
            continue;
        }
        orientation = step.orientation;
        curve_append(arena, curve, step.y, step.tangent);
        if (step.lands)
            return TRACE_LEFT_BOX;
        if (closes(curve))
            return TRACE_CLOSED;
        if (tracer->is_finished && tracer->is_finished(tracer, curve))
            return TRACE_STOPPED;
        step.length *= lesser(2.3, 0.75 * tracer->turn / greater(step.turn, DBL_MIN));
    }
    return TRACE_STUCK;
}

void trace_both_ways(Arena *arena, Tracer *tracer, Curve *curve, TraceEnd ends[2]) {
    curve_reverse(curve);
    ends[0] = trace_onward(arena, tracer, curve);
    curve_reverse(curve);
    ends[1] = ends[0] == TRACE_CLOSED ? TRACE_CLOSED : trace_onward(arena, tracer, curve);
}
