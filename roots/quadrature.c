#include "roots/quadrature.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sort_double.h>

/* GSL holds the rule of this order as a table. It is exact for some 26 radians of a wave. */
enum { ORDER = 20, RADIANS_IN_PANEL = 40, DEEPEST_BISECTION = 38, MOST_NODES = 40000 };

static const double ACCURACY = 1e-13, SHORTEST_PANEL = 1e-13;

typedef struct {
    Interval range;
    GaussNode nodes[ORDER];
    double sum, size, variation;
} GaussPanel;

typedef struct {
    Arena *arena;
    Function1 *function;
    GaussNode unit[ORDER]; /* on [0, 1] */
    double size;           /* the integral of |f|, as far as it is known */
    GaussRule *rule;
} Integration;

static bool read_panel(const Integration *work, Interval range, GaussPanel *panel) {
    *panel = (GaussPanel){.range = range};
    for (int i = 0; i < ORDER; i++) {
        GaussNode *node = &panel->nodes[i];
        Reading reading = {1, 0};
        node->at = range.low + work->unit[i].at * interval_width(range);
        if (work->function && !work->function->read(work->function, node->at, &reading))
            return false;
        node->weight = work->unit[i].weight * interval_width(range);
        node->value = reading.value;
        panel->sum += node->weight * node->value;
        panel->size += node->weight * fabs(node->value);
        panel->variation += i > 0 ? fabs(node->value - node[-1].value) : 0;
    }
    return true;
}

/* The halves of a panel that passes are kept, which leaves room for the polynomial factor. The
   rounding of the nodes alone moves a sum by its variation times epsilon. */
static bool refine(Integration *work, const GaussPanel *whole, int depth) {
    const double middle = interval_middle(whole->range);
    GaussPanel halves[2];
    if (depth > DEEPEST_BISECTION || work->rule->count > MOST_NODES ||
        !read_panel(work, (Interval){whole->range.low, middle}, &halves[0]) ||
        !read_panel(work, (Interval){middle, whole->range.high}, &halves[1]))
        return false;
    work->size = greater(work->size, halves[0].size + halves[1].size);
    if (fabs(halves[0].sum + halves[1].sum - whole->sum) >
        ACCURACY * work->size + 2 * DBL_EPSILON * whole->variation)
        return refine(work, &halves[0], depth + 1) && refine(work, &halves[1], depth + 1);
    for (int i = 0; i < 2 * ORDER; i++)
        *APPEND(work->arena, work->rule->nodes, work->rule->count) =
            halves[i / ORDER].nodes[i % ORDER];
    return true;
}

/* A polynomial oscillates evenly in the angle of x = sin^2(angle / 2). */
bool quadrature_rule(Arena *arena, Function1 *function, const double *breaks, int break_count,
                     int degree, GaussRule *rule) {
    Integration work = {.arena = arena, .function = function, .rule = rule};
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(ORDER);
    if (!table)
        return false;
    for (size_t i = 0; i < ORDER; i++)
        gsl_integration_glfixed_point(0, 1, i, &work.unit[i].at, &work.unit[i].weight, table);
    gsl_integration_glfixed_table_free(table);
    const int even = 1 + (int)(M_PI * degree / RADIANS_IN_PANEL), count = even + 1 + break_count;
    double *ends = NEW(arena, double, count);
    for (int k = 0; k < count; k++)
        ends[k] = k <= even ? 0.5 - 0.5 * cos(M_PI * k / even) : breaks[k - even - 1];
    gsl_sort(ends, 1, (size_t)count);
    GaussPanel *panels = NEW(arena, GaussPanel, count);
    int used = 0;
    for (int k = 1; k < count; k++) {
        const Interval range = {used ? panels[used - 1].range.high : 0, ends[k]};
        if (interval_width(range) < SHORTEST_PANEL)
            continue;
        if (!read_panel(&work, range, &panels[used]))
            return false;
        work.size += panels[used++].size;
    }
    *rule = (GaussRule){0};
    for (int k = 0; k < used; k++)
        if (!refine(&work, &panels[k], 0))
            return false;
    return true;
}
