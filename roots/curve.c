#include "roots/curve.h"

#include "core/dense.h"
#include "core/limits.h"

#include <string.h>

enum { MOST_ITERATIONS = 12 };

void curve_system_prepare(Arena *arena, CurveSystem *system) {
    system->matrix = NEW(arena, double, (system->equations + 1) * system->dimension);
    system->sides = NEW(arena, double, 2 * (system->equations + 1));
    system->values = NEW(arena, double, system->equations);
}

/* Ends with a step too small to matter, or a small one that rounding keeps from shrinking.
   Small steps that keep growing are those of a flight from a pole. */
int curve_correct(CurveSystem *system, double *y, const double *normal, double *tangent) {
    const int m = system->equations, n = system->dimension;
    double previous = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (!system->evaluate(system, y, system->values, system->matrix))
            return 0;
        memcpy(system->matrix + m * n, normal, (size_t)n * sizeof *normal);
        for (int i = 0; i <= m; i++) {
            system->sides[2 * i] = i < m ? system->values[i] : 0;
            system->sides[2 * i + 1] = i == m;
        }
        const int sign = dense_solve(m + 1, n, system->matrix, system->sides, 2);
        double size = 0;
        for (int i = 0; sign && i < n; i++)
            size = greater(size, fabs(system->sides[2 * i]) / (1 + 1e-2 * fabs(y[i])));
        const bool stalled = size > 0.5 * previous && size < lesser(1e-7, 1.2 * previous);
        if (!sign || size > 3 || (size > greater(previous, 1e-7) && iteration > 1))
            return 0;
        for (int i = 0; i < n; i++) {
            y[i] -= system->sides[2 * i];
            tangent[i] = system->sides[2 * i + 1];
        }
        if (size < 1e-13 || (previous < 1e-10 && size < previous) || stalled)
            return sign;
        previous = size;
    }
    return 0;
}

int curve_correct_holding(CurveSystem *system, double *y, int coordinate, double *tangent) {
    double normal[LIMIT_CURVE_DIMENSION];
    const double held = y[coordinate];
    for (int i = 0; i < system->dimension; i++)
        normal[i] = i == coordinate;
    const int sign = curve_correct(system, y, normal, tangent);
    y[coordinate] = held;
    return sign;
}

double *curve_point(const Curve *curve, int node) {
    return curve->nodes + 2 * node * curve->system->dimension;
}

double *curve_tangent(const Curve *curve, int node) {
    return curve_point(curve, node) + curve->system->dimension;
}

void curve_append(Arena *arena, Curve *curve, const double *y, const double *tangent) {
    const int n = curve->system->dimension;
    const double length = sqrt(dense_dot(tangent, tangent, n));
    curve->nodes = arena_grow(arena, curve->nodes, curve->count, 2 * (size_t)n * sizeof(double));
    for (int i = 0; i < n; i++) {
        curve_point(curve, curve->count)[i] = y[i];
        curve_tangent(curve, curve->count)[i] = tangent[i] / length;
    }
    curve->count++;
}

void curve_reverse(Curve *curve) {
    const int n = curve->system->dimension;
    for (int node = 0; node < curve->count / 2; node++) {
        double *a = curve_point(curve, node), *b = curve_point(curve, curve->count - 1 - node);
        for (int i = 0; i < 2 * n; i++) {
            const double kept = a[i];
            a[i] = b[i];
            b[i] = kept;
        }
    }
    for (int node = 0; node < curve->count; node++)
        for (int i = 0; i < n; i++)
            curve_tangent(curve, node)[i] *= -1;
}

/* Returns the chord's squared length. */
static double chord_of(const Curve *curve, int segment, double *chord) {
    double square = 0;
    for (int i = 0; i < curve->system->dimension; i++) {
        chord[i] = curve_point(curve, segment + 1)[i] - curve_point(curve, segment)[i];
        square += chord[i] * chord[i];
    }
    return square;
}

/* The tangents are scaled so that the point's projection on the chord moves evenly. */
void curve_interpolate(const Curve *curve, int segment, double fraction, double *y, double *rate) {
    const int n = curve->system->dimension;
    const double *first = curve_tangent(curve, segment), *last = curve_tangent(curve, segment + 1);
    double chord[LIMIT_CURVE_DIMENSION];
    const double square = chord_of(curve, segment, chord), f = fraction, g = 1 - f;
    const double first_scale = square / dense_dot(first, chord, n);
    const double last_scale = square / dense_dot(last, chord, n);
    for (int i = 0; i < n; i++) {
        const double a = first_scale * first[i] - chord[i], b = last_scale * last[i] - chord[i];
        y[i] = f == 1 ? curve_point(curve, segment + 1)[i]
                      : curve_point(curve, segment)[i] + f * chord[i] + f * g * (g * a - f * b);
        rate[i] = chord[i] + g * (1 - 3 * f) * a + f * (3 * f - 2) * b;
    }
}

/* Where another curve crosses, Newton's method fails or lands on that curve. On a short, straight
   segment the cubic is exact enough; elsewhere a point just beside stands in. */
bool curve_sample(const Curve *curve, int segment, double fraction, double *y, double *rate) {
    static const double OFFSETS[] = {0, 1e-6, -1e-5, 1e-4, -1e-3};
    const int n = curve->system->dimension;
    double chord[LIMIT_CURVE_DIMENSION], tangent[LIMIT_CURVE_DIMENSION];
    const double square = chord_of(curve, segment, chord);
    const double bend =
        dense_squared_distance(curve_tangent(curve, segment), curve_tangent(curve, segment + 1), n);
    for (int attempt = 0; attempt < LENGTH(OFFSETS); attempt++) {
        curve_interpolate(curve, segment, fraction + OFFSETS[attempt], y, rate);
        if (fraction == 0 || fraction == 1 || (square < 1e-7 && bend < 1e-5))
            return true;
        if (!curve_correct(curve->system, y, chord, tangent))
            continue;
        for (int i = 0; i < n; i++)
            tangent[i] *= square;
        if (dense_squared_distance(tangent, rate, n) > 0.1 * square)
            continue;
        for (int i = 0; i < n; i++) {
            rate[i] = tangent[i];
            y[i] -= OFFSETS[attempt] * rate[i];
        }
        return true;
    }
    return false;
}

int curve_segment_of(const Curve *curve, double s, double *fraction) {
    const int segment = (int)greater(0, lesser(floor(s), curve->count - 2));
    *fraction = s - segment;
    return segment;
}

bool curve_passes(const Curve *curve, int first, const double *y) {
    const int n = curve->system->dimension;
    double chord[LIMIT_CURVE_DIMENSION], near[LIMIT_CURVE_DIMENSION], rate[LIMIT_CURVE_DIMENSION];
    for (int segment = first; segment + 1 < curve->count; segment++) {
        const double *start = curve_point(curve, segment), square = chord_of(curve, segment, chord);
        if (dense_squared_distance(y, start, n) > 1.1 * square + 1e-12)
            continue;
        double along = 0;
        for (int i = 0; i < n; i++)
            along += (y[i] - start[i]) * chord[i] / square;
        if (curve_sample(curve, segment, greater(0, lesser(along, 1)), near, rate) &&
            dense_squared_distance(y, near, n) < 1e-13)
            return true;
    }
    return false;
}
