#include "curves/map_arcs.h"

#include "analysis/arc_search.h"
#include "curves/map_geometry.h"
#include "curves/map_sheet.h"

static bool is_selected(const MapLine *line, const Arc *arc) {
    const Map *map = line->map;
    if (map->query.selection == SELECT_INTERIOR)
        return !arc->on_boundary;
    return !map->sheet || sheet_holds(map->sheet, line, arc);
}

static void select_arcs(MapLine *line) {
    Map *map = line->map;
    const ArcList all = line->arcs;
    line->arcs.count = 0;
    for (int k = 0; k < all.count; k++) {
        Arc arc = all.arcs[k];
        double own[MOST_INPUTS];
        if (!is_selected(line, &arc))
            continue;
        arc.number = line->arcs.count + 1;
        line->arcs.arcs[line->arcs.count++] = arc;
        for (int which = 0; which < 2; which++)
            if (arc.ends[which].kind == END_LOST &&
                arc_point(&arc, which * arc_length(&arc), own, NULL))
                context_undecided(&line->context, "an equilibrium could not be followed beyond %s",
                                  system_describe(line->system, own));
        map->has_equilibria = true;
        const double middle =
            0.5 * (arc_parameter(&arc, 0) + arc_parameter(&arc, arc_length(&arc)));
        if (!arc_point_at(&arc, middle, own))
            continue;
        for (int i = 0; i < line->system->variable_count; i++)
            map->sizes[i] = map->sizes[i] == 0 ? fabs(own[i]) : map->sizes[i];
    }
}

/* Once exclusion has proved hopeless on two lines, the others spend little on it. */
MapLine *map_line_open(Map *map, int held, Node value) {
    MapLine *line = map_line_new(map, held, value);
    if (!line->system)
        return line;
    const long granted = map->searches_cut < 2 ? ARC_SEARCH_WORK : ARC_SEARCH_WORK / 30;
    long left = granted;
    line->arcs = arcs_search_within(line->system, map->query.selection == SELECT_INTERIOR, &left);
    map->searches_cut += left <= 0;
    if (granted - left > map->hardest_search)
        map->hardest_search = granted - left;
    select_arcs(line);
    return line;
}

static bool is_alike(ArcList a, ArcList b) {
    int balance[END_LOST + 1][2] = {{0}};
    bool alike = a.count == b.count;
    for (int k = 0; alike && k < 2 * a.count; k++) {
        balance[a.arcs[k / 2].ends[k % 2].kind][k % 2]++;
        balance[b.arcs[k / 2].ends[k % 2].kind][k % 2]--;
    }
    for (int kind = 0; kind <= END_LOST; kind++)
        alike = alike && balance[kind][0] == 0 && balance[kind][1] == 0;
    return alike;
}

/* Newton's method may take two equilibria to one. */
static bool has_repeats(const MapLine *line) {
    const int n = line->system->variable_count;
    double first[MOST_INPUTS], second[MOST_INPUTS];
    for (int k = 0; k < line->arcs.count; k++) {
        arc_typical_point(&line->arcs.arcs[k], first);
        for (int i = 0; i < k; i++)
            if (arc_point_at(&line->arcs.arcs[i], first[n], second) &&
                map_same_equilibrium(line->map, first, second, 1e-7))
                return true;
    }
    return false;
}

static void add_arcs_through(MapLine *line, const double *own, int branch) {
    const ArcList found = arcs_through(line->system, own, line->map->window[!line->held]);
    for (int i = 0; i < found.count; i++) {
        found.arcs[i].branch = branch;
        *APPEND(line->context.arena, line->arcs.arcs, line->arcs.count) = found.arcs[i];
    }
}

MapLine *map_line_carry(const MapLine *neighbour, Node value) {
    MapLine *line = map_line_new(neighbour->map, neighbour->held, value);
    const Arc *known = neighbour->arcs.arcs;
    for (int k = 0; line->system && k < neighbour->arcs.count; k++) {
        if (k > 0 && known[k].branch == known[k - 1].branch)
            continue;
        double own[MOST_INPUTS];
        arc_typical_point(&known[k], own);
        add_arcs_through(line, own, known[k].branch);
    }
    select_arcs(line);
    if (line->system && line->context.status == STATUS_OK &&
        is_alike(line->arcs, neighbour->arcs) && !has_repeats(line))
        return line;
    map_line_close(line, false);
    return NULL;
}

static bool holds_point(const MapLine *line, const double *own) {
    double other[MOST_INPUTS];
    for (int k = 0; k < line->arcs.count; k++)
        if (arc_point_at(&line->arcs.arcs[k], own[line->system->variable_count], other) &&
            map_same_equilibrium(line->map, own, other, 1e-7))
            return true;
    return false;
}

/* Adds the arcs through all equilibria at this share of the line. False if anything is unusual. */
static bool add_arcs_at(MapLine *line, double share) {
    const double parameter = map_value(line->map, !line->held, share);
    const EquilibriumList list =
        equilibria_find(line->system, &parameter, line->map->query.selection == SELECT_INTERIOR);
    bool plain = !list.incomplete && !list.continuum;
    for (const Equilibrium *e = list.equilibria; plain && e < list.equilibria + list.count; e++) {
        if (holds_point(line, e->point))
            continue;
        add_arcs_through(line, e->point, line->arcs.count + 1);
        plain = !e->degenerate && holds_point(line, e->point);
    }
    return plain;
}

/* The first stretch of the line beyond this share that meets no patch; empty if there is none. */
static Interval next_gap(const MapLine *line, double held_share, double from) {
    const Map *map = line->map;
    for (Interval gap = {from, 1}; gap.low < 1; gap = (Interval){from, 1}) {
        for (const MapPatch *patch = map->patches; patch < map->patches + map->patch_count;
             patch++) {
            const Interval side = patch->sides[!line->held];
            if (!interval_contains(patch->sides[line->held], held_share) || side.high <= gap.low)
                continue;
            if (side.low <= gap.low)
                from = greater(from, side.high);
            gap.high = lesser(gap.high, side.low);
        }
        if (from == gap.low)
            return gap;
    }
    return INTERVAL_EMPTY;
}

MapLine *map_line_sample(Map *map, int held, Node value) {
    if (!map->has_patches)
        return NULL;
    MapLine *line = map_line_new(map, held, value);
    const double share = (line->value - map->window[held].low) / interval_width(map->window[held]);
    double covered = 0;
    bool plain = line->system != NULL;
    for (Interval gap = next_gap(line, share, 0); plain && !interval_is_empty(gap);
         gap = next_gap(line, share, nextafter(gap.high, 2))) {
        plain = add_arcs_at(line, gap.low + 0.437 * interval_width(gap));
        covered += interval_width(gap);
    }
    select_arcs(line);
    if (plain && covered > 0.9 && line->context.status == STATUS_OK)
        return line;
    map_line_close(line, false);
    return NULL;
}
