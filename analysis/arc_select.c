#include "analysis/arc_select.h"

#include "analysis/arc_search.h"

static bool passes_through(const Arc *arc, const double *point, double tolerance) {
    const System *system = arc->track->face->system;
    double s, own[MOST_INPUTS];
    bool same = arc_locate(arc, point[system->variable_count], &s) && arc_point(arc, s, own, NULL);
    for (int i = 0; same && i < system->variable_count; i++)
        same = fabs(own[i] - point[i]) <= tolerance * chart_slope(system->charts[i], point[i]);
    return same;
}

/* Carries the point along its own arc to just inside the range. */
static bool bring_into_range(System *system, double *point) {
    const int p = system->variable_count;
    const Interval range = system->domain[p];
    if (interval_contains(range, point[p]))
        return true;
    const double goal =
        chart_between(system->charts[p], range, point[p] < range.low ? 1e-6 : 1 - 1e-6);
    const ArcList way =
        arcs_through(system, point, interval_hull(interval_point(point[p]), interval_point(goal)));
    for (int k = 0; k < way.count; k++) {
        double s;
        if (passes_through(&way.arcs[k], point, 1e-7) && arc_locate(&way.arcs[k], goal, &s))
            return arc_point(&way.arcs[k], s, point, NULL);
    }
    return false;
}

/* The model's own value may be one at which it makes no sense; then nothing exists there. */
static EquilibriumList find_at_usual_value(const System *system, bool interior_only) {
    Context *context = system->context;
    const ContextTrial trial = context_begin_trial(context);
    System *fixed = system_new(context, system->unbound, NULL, 0);
    context_end_trial(context, trial);
    return fixed ? equilibria_find_numbered(fixed, NULL, interior_only) : (EquilibriumList){0};
}

static bool comes_before(const Arc *a, const Arc *b) {
    const int n = a->track->face->system->variable_count;
    double x[MOST_INPUTS], y[MOST_INPUTS];
    const double shared =
        0.5 * (greater(arc_parameter(a, 0), arc_parameter(b, 0)) +
               lesser(arc_parameter(a, arc_length(a)), arc_parameter(b, arc_length(b))));
    double s, t;
    if (!arc_locate(a, shared, &s) || !arc_locate(b, shared, &t))
        return arc_parameter(a, 0) < arc_parameter(b, 0);
    arc_point(a, s, x, NULL);
    arc_point(b, t, y, NULL);
    for (int i = 0; i < n; i++)
        if (fabs(x[i] - y[i]) > 1e-9 * fabs(x[i]))
            return x[i] < y[i];
    return false;
}

static bool continues_over_kink(const Arc *first, const Arc *second) {
    const System *system = first->track->face->system;
    double a[MOST_INPUTS], b[MOST_INPUTS];
    bool same = first->ends[1].kind == END_EDGE && second->ends[0].kind == END_EDGE &&
                arc_point(first, arc_length(first), a, NULL) && arc_point(second, 0, b, NULL);
    for (int i = 0; same && i < system->input_count; i++)
        same = fabs(a[i] - b[i]) < 1e-6 * chart_slope(system->charts[i], a[i]);
    return same;
}

static void give_number(ArcList list, Arc *arc, int number) {
    arc->number = number;
    for (Arc *other = list.arcs; other < list.arcs + list.count; other++)
        if (other->number == 0 &&
            (continues_over_kink(arc, other) || continues_over_kink(other, arc)))
            give_number(list, other, number);
}

/* Interior ones come first, so that their numbers do not depend on whether the others are sought.
 */
static int number_the_rest(ArcList list, int last_number) {
    for (;;) {
        Arc *next = NULL;
        for (Arc *arc = list.arcs; arc < list.arcs + list.count; arc++)
            if (arc->number == 0 &&
                (!next || (arc->on_boundary == next->on_boundary ? comes_before(arc, next)
                                                                 : next->on_boundary)))
                next = arc;
        if (!next)
            return last_number;
        give_number(list, next, ++last_number);
    }
}

/* The search at the model's own value is a second route to the equilibria there. */
static void check_presence(const System *system, ArcList list, const double *point) {
    const int p = system->variable_count;
    bool present = point[p] <= system->domain[p].low || point[p] >= system->domain[p].high;
    for (int a = 0; a < list.count && !present; a++)
        present = passes_through(&list.arcs[a], point, 1e-4);
    if (!present && system->context->status == STATUS_OK)
        context_undecided(system->context,
                          "the search along the range lost the equilibrium %s; try a shorter range",
                          system_describe(system, point));
}

static int number_arcs(System *system, ArcList list, bool interior_only) {
    const int n = system->variable_count;
    const EquilibriumList usual = find_at_usual_value(system, interior_only);
    const EquilibriumList doubts = {.incomplete = usual.incomplete};
    equilibria_report(system, &doubts, true);
    for (int k = 0; k < usual.count; k++) {
        const Equilibrium *equilibrium = &usual.equilibria[k];
        double point[MOST_INPUTS];
        for (int i = 0; i <= n; i++)
            point[i] = i < n ? equilibrium->point[i] : system_usual_value(system, 0);
        if (!equilibrium->on_boundary && !equilibrium->degenerate)
            check_presence(system, list, point);
        if ((interior_only && equilibrium->on_boundary) || !bring_into_range(system, point))
            continue;
        for (int a = 0; a < list.count; a++)
            if (list.arcs[a].number == 0 && passes_through(&list.arcs[a], point, 1e-7)) {
                give_number(list, &list.arcs[a], equilibrium->number);
                break;
            }
    }
    return list.count > 0 ? number_the_rest(list, usual.count) : usual.count;
}

static void report_lost_ends(const System *system, const Arc *arc) {
    for (int which = 0; which < 2; which++) {
        double point[MOST_INPUTS];
        arc_point(arc, which * arc_length(arc), point, NULL);
        if (arc->ends[which].kind == END_LOST)
            context_undecided(system->context, "equilibrium %d could not be followed beyond %s",
                              arc->number, system_describe(system, point));
    }
}

bool arcs_select(const Query *query, ArcList *selected) {
    System *system = query->system;
    const bool interior_only = query->selection == SELECT_INTERIOR;
    const ArcList all = *selected = arcs_search(system, interior_only);
    const int highest = number_arcs(system, all, interior_only);
    if (query->selection > highest)
        return query_fail_number(system->context, query->selection, highest);
    selected->count = 0;
    for (int k = 0; k < all.count; k++)
        if (query_selects(query, all.arcs[k].number, all.arcs[k].on_boundary)) {
            report_lost_ends(system, &all.arcs[k]);
            selected->arcs[selected->count++] = all.arcs[k];
        }
    if (selected->count == 0 && system->context->status == STATUS_OK)
        context_note(system->context, interior_only
                                          ? "there is no interior equilibrium in this range; "
                                            "'--equilibrium all' takes those on the boundary"
                                          : "no such equilibrium exists in this range");
    return true;
}
