#include "curves/map_line.h"

#include "analysis/arc_search.h"
#include "analysis/linearisation.h"
#include "curves/map_geometry.h"
#include "curves/map_sheet.h"

#include <string.h>

Node map_exact_value(const Map *map, int axis, double numerator, double denominator) {
    Tape *tape = map->system->tape;
    const Range *range = &map->system->ranges[axis];
    const Node share =
        tape_divide(tape, tape_double(tape, numerator), tape_double(tape, denominator));
    return tape_add(
        tape, range->from_exactly,
        tape_multiply(tape, share, tape_subtract(tape, range->to_exactly, range->from_exactly)));
}

void map_line_point(const MapLine *line, const double *own, double *point) {
    const int n = line->system->variable_count;
    const double varied = own[n];
    for (int i = 0; i < n; i++)
        point[i] = own[i];
    point[n + line->held] = line->value;
    point[n + !line->held] = varied;
}

Face *map_line_face(const MapLine *line, const Arc *arc) {
    return face_get(line->map->system, arc->track->face->zero, arc->track->face->positive);
}

/* Newton's method from the arc's cubic, which is far quicker than arc_locate away from the ends. */
bool map_line_locate(const Arc *arc, double parameter, double *own) {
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
            track_point(arc->track, y, NULL, own, NULL);
            own[arc->track->face->system->variable_count] = parameter;
            return true;
        }
    }
    return arc_locate(arc, parameter, &s) && arc_point(arc, s, own, NULL);
}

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
        if (!map_line_locate(&arc, middle, own))
            continue;
        for (int i = 0; i < line->system->variable_count; i++)
            map->sizes[i] = map->sizes[i] == 0 ? fabs(own[i]) : map->sizes[i];
    }
}

MapLine *map_line_new(Map *map, int held, Node value) {
    const System *whole = map->system;
    Arena *arena = arena_open(whole->arena);
    MapLine *line = NEW(arena, MapLine, 1);
    *line = (MapLine){map, {.arena = arena}, .held = held, .value = tape_value(whole->tape, value)};
    Model *model = COPY(arena, Model, whole->unbound, 1);
    model->parameters = COPY(arena, Parameter, model->parameters, model->parameter_count);
    model->parameters[whole->ranges[held].parameter].value = value;
    line->system = system_new(&line->context, model, &whole->ranges[!held], 1);
    return line;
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
            if (map_line_locate(&line->arcs.arcs[i], first[n], second) &&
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
        if (map_line_locate(&line->arcs.arcs[k], own[line->system->variable_count], other) &&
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

/* A doubt is passed on with its place, and only the first few: lines side by side share them. */
void map_line_close(MapLine *line, bool report) {
    enum { MOST_NOTES = 6 };
    static const char DOUBT[] = "undecided: ";
    const System *whole = line->map->system;
    for (int k = 0; report && k < line->context.note_count; k++) {
        const char *note = line->context.notes[k];
        if (strncmp(note, DOUBT, strlen(DOUBT)) != 0)
            context_note(whole->context, "%s", note);
        else if (whole->context->note_count < MOST_NOTES || whole->context->status == STATUS_OK)
            context_undecided(whole->context, "at %s = %.8g: %s", whole->ranges[line->held].name,
                              line->value, note + strlen(DOUBT));
    }
    arena_close(line->context.arena);
}

int map_last_mode(Map *map, const Pencil *pencil) {
    const ModeBound bound = bounds_modes(map->system->arena, pencil, 0);
    if (bound.kind == MODES_UNBOUNDED && map->query.highest_mode == MODES_AS_NEEDED)
        map->query.highest_mode = bound.last;
    if (bound.kind == MODES_UNBOUNDED && map->modes_are_cut)
        return map->query.highest_mode;
    map->modes_are_cut = map->modes_are_cut || bound.kind == MODES_UNBOUNDED;
    return linearisation_last_mode(&map->query, bound);
}
