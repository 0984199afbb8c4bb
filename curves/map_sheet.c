/* The sheet is woven from arcs along a lattice of lines: each arc starts others where it crosses a
   line of the other direction. */
#include "curves/map_sheet.h"

#include "analysis/arc_search.h"
#include "core/dense.h"
#include "curves/map_geometry.h"

enum { LATTICE = 16 };

typedef struct {
    const MapLine *line;
    Arc arc;
} Strand;

struct Sheet {
    Map *map;
    Strand *strands;
    int count;
    bool interior;
};

int sheet_orientation(Face *face, const double *point) {
    const int n = face->unknown_count;
    if (face->equation_count != n)
        return 0;
    Arena *scratch = arena_open(face->system->arena);
    double *outputs = NEW(scratch, double, n *(1 + face->column_count + n));
    double *square = outputs + n * (1 + face->column_count);
    const bool finite = evaluator_run(face_evaluator(face, FACE_JACOBIAN), point, outputs);
    for (int k = 0; k < n * n; k++)
        square[k] = outputs[n + k / n * face->column_count + k % n];
    const int sign = finite ? dense_solve(n, n, square, outputs, 1) : 0;
    arena_close(scratch);
    return sign;
}

static bool point_on(Strand strand, double parameter, double *point) {
    if (!arc_point_at(&strand.arc, parameter, point))
        return false;
    map_line_point(strand.line, point, point);
    return true;
}

static bool passes(Strand strand, const double *point) {
    const Map *map = strand.line->map;
    double own[MOST_INPUTS];
    return point_on(strand, point[map->system->variable_count + !strand.line->held], own) &&
           map_same_equilibrium(map, own, point, 1e-7);
}

/* The arc through a point of the line; it may reach beyond the window to that point. */
static bool strand_through(const MapLine *line, const double *point, Strand *strand) {
    const int n = line->map->system->variable_count;
    double own[MOST_INPUTS];
    for (int i = 0; i <= n; i++)
        own[i] = point[i < n ? i : n + !line->held];
    const Interval range = interval_hull(line->map->window[!line->held], interval_point(own[n]));
    const ArcList arcs = line->system ? arcs_through(line->system, own, range) : (ArcList){0};
    for (int k = 0; k < arcs.count; k++) {
        *strand = (Strand){line, arcs.arcs[k]};
        if (passes(*strand, point))
            return true;
    }
    return false;
}

static void weave(Sheet *sheet, const MapLine *line, const double *point) {
    for (int k = 0; k < sheet->count; k++)
        if (sheet->strands[k].line == line && passes(sheet->strands[k], point))
            return;
    Strand strand;
    if (!strand_through(line, point, &strand))
        return;
    /* A face that holds on this line alone is a line of symmetry, and may run through a cusp. */
    const Face *face = map_line_face(line, &strand.arc), *own = strand.arc.track->face;
    if (face->equation_count <= own->equation_count || face->zero == 0)
        *APPEND(sheet->map->system->arena, sheet->strands, sheet->count) = strand;
}

static bool start_weaving(Sheet *sheet) {
    Map *map = sheet->map;
    System *system = map->system, *fixed = system_new(system->context, system->unbound, NULL, 0);
    const Query query = {fixed, map->query.digits, map->query.selection, MODES_AS_NEEDED};
    EquilibriumList list;
    if (!fixed || !query_equilibria(&query, &list))
        return false;
    sheet->interior = !list.equilibria[0].on_boundary;
    double point[MOST_INPUTS];
    for (int i = 0; i < system->input_count; i++)
        point[i] = i < system->variable_count
                       ? list.equilibria[0].point[i]
                       : system_usual_value(system, i - system->variable_count);
    for (int axis = 0; axis < 2; axis++) {
        Node value = system->unbound->parameters[system->ranges[axis].parameter].value;
        model_resolve(system->unbound, NULL, 0, &value, 1);
        weave(sheet, map_line_new(map, axis, value), point);
    }
    return true;
}

Sheet *sheet_new(Map *map) {
    Sheet *sheet = NEW(map->system->arena, Sheet, 1);
    sheet->map = map;
    if (!start_weaving(sheet))
        return NULL;
    const MapLine *lattice[2][LATTICE];
    for (int k = 0; k < 2 * LATTICE; k++)
        lattice[k % 2][k / 2] =
            map_line_new(map, k % 2, map_exact_value(map, k % 2, 1 + 67 * (k >> 1), 1009));
    for (int k = 0; k < sheet->count; k++)
        for (int i = 0; i < LATTICE; i++) {
            const MapLine *across = lattice[!sheet->strands[k].line->held][i];
            double point[MOST_INPUTS];
            if (point_on(sheet->strands[k], across->value, point))
                weave(sheet, across, point);
        }
    return sheet;
}

bool sheet_is_interior(const Sheet *sheet) {
    return sheet->interior;
}

static bool meets_sheet(const Sheet *sheet, Strand strand) {
    for (int k = 0; k < sheet->count; k++) {
        double point[MOST_INPUTS];
        if (sheet->strands[k].line->held != strand.line->held &&
            point_on(sheet->strands[k], strand.line->value, point) && passes(strand, point))
            return true;
    }
    return false;
}

/* An arc too short to cross the lattice is judged by one at right angles through its middle. */
bool sheet_holds(const Sheet *sheet, const MapLine *line, const Arc *arc) {
    const Strand strand = {line, *arc};
    if (meets_sheet(sheet, strand))
        return true;
    const Interval window = sheet->map->window[!line->held];
    const Interval span = {arc_parameter(arc, 0), arc_parameter(arc, arc_length(arc))};
    if (interval_width(span) > 2 * interval_width(window) / LATTICE)
        return false;
    MapLine *across =
        map_line_new(sheet->map, !line->held,
                     map_exact_value(sheet->map, !line->held, interval_middle(span) - window.low,
                                     interval_width(window)));
    double point[MOST_INPUTS];
    Strand other;
    const bool holds = point_on(strand, across->value, point) &&
                       strand_through(across, point, &other) && meets_sheet(sheet, other);
    map_line_close(across, false);
    return holds;
}
