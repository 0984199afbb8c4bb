#include "analysis/arc_reach.h"

#include "analysis/arc_path.h"
#include "roots/bounds.h"

double arc_gap_to_range_end(const Arc *arc, int node, int which) {
    const Range *range = arc->track->face->system->ranges;
    const int last = arc->curve.system->dimension - 1;
    return fabs(curve_point(&arc->curve, node)[last] -
                chart_coordinate(arc->track->charts[last], which ? range->to : range->from));
}

int arc_node_before_sliver(const Arc *arc, int which) {
    static const double SLIVER = 1e-6;
    const int last = arc->curve.system->dimension - 1, end = which * arc_length(arc);
    const int inward = which ? -1 : 1;
    const double limit = curve_point(&arc->curve, end)[last];
    int node = end;
    while (node + inward != arc_length(arc) - end &&
           fabs(curve_point(&arc->curve, node + inward)[last] - limit) < SLIVER)
        node += inward;
    return arc->ends[which].kind == END_FOLD ? end : node;
}

/* Whether the node has at most this many modes that matter, and unstable roots in mode 0. */
static bool is_within(Arena *arena, ArcPath *path, int node, int most) {
    const int unstable = arc_path_count(path, 0, node).unstable;
    const Pencil pencil = {path->path.shape, path->outputs, NULL, 0, path->work};
    const ModeBound bound = bounds_modes(arena, &pencil, 0);
    return unstable >= 0 && unstable <= most && (bound.kind != MODES_BOUNDED || bound.last <= most);
}

/* Whether the node has more of either than any table could list. */
static bool is_overrun(Arena *arena, ArcPath *path, int node) {
    const int unstable = arc_path_count(path, 0, node).unstable;
    const Pencil pencil = {path->path.shape, path->outputs, NULL, 0, path->work};
    if (unstable < 0 || unstable > LIMIT_MODES)
        return unstable == COUNT_TOO_LONG || unstable > LIMIT_MODES;
    const ModeBound bound = bounds_modes(arena, &pencil, 0);
    return bound.kind == MODES_BOUNDED && bound.last > LIMIT_MODES;
}

/* Whether the arc stops short of the range's end, as of a pole, while roots still pour in. */
static bool floods_at_range_end(ArcPath *path, int which) {
    const Arc *arc = path->arc;
    const int end = which * arc_length(arc);
    const double gap = arc_gap_to_range_end(arc, end, which);
    if (gap < 1e-12 || gap > 1e-7)
        return false;
    int node = end;
    while (node != arc_length(arc) - end && arc_gap_to_range_end(arc, node, which) < 1e3 * gap)
        node += which ? -1 : 1;
    const int before = arc_path_count(path, 0, node).unstable;
    if (before < 0)
        return before == COUNT_TOO_LONG;
    const int after = arc_path_count(path, 0, end).unstable;
    return after == COUNT_TOO_LONG || after > 2 * (before + path->path.shape.size);
}

int arc_last_manageable_node(const Query *query, const Arc *arc, int which) {
    enum { FEW = 100 };
    const System *system = query->system;
    const int end = which * arc_length(arc), outward = which ? 1 : -1;
    Arena *scratch = arena_open(system->arena);
    ArcPath path = arc_path_new(scratch, arc);
    int node = arc->ends[which].kind == END_LOST ? arc_length(arc) / 2 : end;
    /* Where a formula overflows, its derivatives do so sooner. A lost end has been reported. */
    while (node != end && slab_of_segment(scratch, &path.path, node + which - 1, 1))
        node += outward;
    const int finite = node;
    const bool floods = arc->ends[which].kind == END_RANGE && floods_at_range_end(&path, which);
    const bool overrun =
        !floods && arc->ends[which].kind == END_RANGE && is_overrun(scratch, &path, end);
    if (overrun && is_overrun(scratch, &path, arc_length(arc) - end)) {
        node = arc_length(arc) - end;
    } else if (floods || overrun ||
               (arc->ends[which].kind != END_RANGE &&
                !is_within(scratch, &path, finite, LIMIT_MODES))) {
        for (node = arc_length(arc) - end; node != finite && !is_within(scratch, &path, node, FEW);)
            node += outward;
        while (node != finite && is_within(scratch, &path, node + outward, FEW))
            node += outward;
    }
    if ((floods || overrun) && node == end)
        node -= outward;
    if (node != finite)
        context_undecided(
            system->context,
            "equilibrium %d, %s from %.8g to %.8g: %s, and their crossings are not listed",
            arc->number, system_input_name(system, system->variable_count),
            arc_parameter(arc, which ? node : end), arc_parameter(arc, which ? end : node),
            overrun ? "its unstable roots or modes are too many to follow"
                    : "its unstable roots grow ever more numerous");
    arena_close(scratch);
    return node;
}
