#include "roots/interval_newton.h"

#include "core/dense.h"

IntervalNewton interval_newton_new(Arena *arena, int equations, int unknowns) {
    return (IntervalNewton){.equations = equations,
                            .unknowns = unknowns,
                            .residual = NEW(arena, Interval, equations),
                            .jacobian = NEW(arena, Interval, equations * unknowns),
                            .blur = NEW(arena, double, unknowns),
                            .middle = NEW(arena, double, equations *unknowns),
                            .inverse = NEW(arena, double, equations *equations),
                            .comparison = NEW(arena, double, unknowns *unknowns),
                            .conditioned = NEW(arena, Interval, unknowns * unknowns)};
}

/* Inverts the middle of the Jacobian, with each unknown measured by its size. */
static bool precondition(const IntervalNewton *newton, const Interval *box) {
    const int m = newton->equations, n = newton->unknowns;
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++)
            newton->middle[i * n + j] = interval_middle(newton->jacobian[i * n + j]) *
                                        greater(interval_magnitude(box[j]), 1e-100);
        for (int j = 0; j < m; j++)
            newton->inverse[i * m + j] = i == j;
    }
    return dense_solve(m, n, newton->middle, newton->inverse, m) != 0;
}

/* The sum of weights[k] * terms[k * stride]. */
static Interval weighted_sum(const double *weights, const Interval *terms, int stride, int count) {
    double middle = 0, radius = 0;
    for (int k = 0; k < count; k++) {
        if (weights[k] == 0)
            continue;
        const Interval term = terms[k * stride];
        middle += weights[k] * interval_middle(term);
        radius += fabs(weights[k]) * (0.5 * interval_width(term) +
                                      (count + 2) * DBL_EPSILON * interval_magnitude(term));
    }
    return interval_rounded(middle - radius, middle + radius);
}

NewtonVerdict interval_newton_step(const IntervalNewton *newton, const double *centre,
                                   Interval *box) {
    const int m = newton->equations, n = newton->unknowns;
    for (int i = 0; i < n; i++)
        newton->blur[i] = INFINITY;
    if (!precondition(newton, box))
        return NEWTON_UNKNOWN;
    for (int i = 0; i < n; i++) {
        const double *weights = newton->inverse + i * m;
        Interval *row = newton->conditioned + i * n;
        Interval rest = weighted_sum(weights, newton->residual, 1, m);
        const double uncertainty = interval_width(rest);
        for (int j = 0; j < n; j++) {
            row[j] = weighted_sum(weights, newton->jacobian + j, n, m);
            newton->comparison[i * n + j] =
                i == j ? interval_mignitude(row[j]) : -interval_magnitude(row[j]);
            if (j != i)
                rest = interval_add(
                    rest, interval_multiply(row[j],
                                            interval_subtract(box[j], interval_point(centre[j]))));
        }
        newton->blur[i] = uncertainty / fabs(interval_middle(row[i]));
        const Interval middle = interval_point(centre[i]);
        const Interval shift = interval_solve_product(interval_subtract(box[i], middle), row[i],
                                                      interval_negate(rest));
        if (interval_is_empty(shift))
            return NEWTON_NO_ZERO;
        box[i] = interval_meet(box[i], interval_add(middle, shift));
        if (interval_is_empty(box[i]))
            return NEWTON_NO_ZERO;
    }
    return dense_is_m_matrix(n, newton->comparison) ? NEWTON_AT_MOST_ONE : NEWTON_UNKNOWN;
}
