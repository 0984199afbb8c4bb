#include "curves/branch.h"

#include "analysis/arc_ends.h"
#include "analysis/bifurcations.h"

#include <string.h>

enum { DEEPEST_SPLIT = 10 };

/* As shares of the picture: how far a chord may stray, and the shortest and longest step. */
static const double STRAY = 1e-4, SHORTEST_STEP = 1e-5, LONGEST_STEP = 0.02;

/* A row of the table. Its cells are the parameter, then the variables. */
typedef struct {
    double at;
    Cell *cells; /* NULL for a point that is printed from doubles */
    Stability stability;
    const char *event;
    int mode;
} Station;

typedef struct {
    const Arc *arc;
    Station *stations;
    int count;
} Route;

typedef struct {
    const Query *query;
    double sizes[MOST_INPUTS]; /* of the picture, for each input */
    Route *routes;
    int route_count;
} Diagram;

/* An arc that runs off to infinity would dwarf the rest; its middle stands for it. */
static void measure_picture(Diagram *diagram, ArcList arcs) {
    const System *system = diagram->query->system;
    const int n = system->variable_count;
    for (int k = 0; k < arcs.count; k++)
        for (int eighth = 1; eighth < 8; eighth++) {
            const Arc *arc = &arcs.arcs[k];
            const double first = arc_parameter(arc, 0), last = arc_parameter(arc, arc_length(arc));
            double s = 0, point[MOST_INPUTS];
            arc_locate(arc, first + (last - first) * eighth / 8, &s);
            arc_point(arc, s, point, NULL);
            for (int i = 0; i < n; i++)
                diagram->sizes[i] = greater(diagram->sizes[i], greater(fabs(point[i]), DBL_MIN));
        }
    diagram->sizes[n] = interval_width(system->domain[n]);
}

static double distance(const Diagram *diagram, const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < diagram->query->system->input_count; i++) {
        const bool variable = i < diagram->query->system->variable_count;
        const double size =
            greater(diagram->sizes[i], variable ? lesser(fabs(a[i]), fabs(b[i])) : 0);
        largest = greater(largest, fabs(a[i] - b[i]) / size);
    }
    return largest;
}

typedef struct {
    double at, point[MOST_INPUTS];
} ArcSample;

static ArcSample sample_arc(const Arc *arc, double s) {
    ArcSample sample = {.at = s};
    arc_point(arc, s, sample.point, NULL);
    return sample;
}

/* Adds stations strictly between the two; at the top level always one, to carry the stability. */
static void fill_stretch(const Diagram *diagram, Route *route, const ArcSample *low,
                         const ArcSample *high, Stability stability, int depth) {
    const ArcSample middle = sample_arc(route->arc, interval_middle((Interval){low->at, high->at}));
    double chord[MOST_INPUTS];
    for (int i = 0; i < diagram->query->system->input_count; i++)
        chord[i] = 0.5 * (low->point[i] + high->point[i]);
    const bool straight = distance(diagram, low->point, high->point) < LONGEST_STEP &&
                          distance(diagram, middle.point, chord) < STRAY;
    if (depth > 0 && (straight || depth > DEEPEST_SPLIT + ilogb(arc_length(route->arc))))
        return;
    fill_stretch(diagram, route, low, &middle, stability, depth + 1);
    if (depth == 0 || lesser(distance(diagram, low->point, middle.point),
                             distance(diagram, middle.point, high->point)) > SHORTEST_STEP)
        *APPEND(diagram->query->system->arena, route->stations, route->count) =
            (Station){middle.at, NULL, stability, NULL, 0};
    fill_stretch(diagram, route, &middle, high, stability, depth + 1);
}

/* Whether the real root that is 0 at the end is positive just before; F'/F is about -1/root. */
static bool nears_zero_from_right(const Arc *arc, int which) {
    Face *face = arc->track->face;
    Arena *arena = face->system->arena;
    const PencilShape shape = face->system->shape;
    double point[MOST_INPUTS], *entries = NEW(arena, double, pencil_length(shape));
    const Pencil pencil = {shape, entries, NULL, 0, pencil_work_new(arena, shape)};
    Determinant f;
    return arc_point(arc, arc_just_inside(arc, which), point, NULL) &&
           face_pencil(face, point, entries, NULL) && pencil_evaluate(&pencil, 0, &f) &&
           creal(f.slope) < 0;
}

static void add_end(const Diagram *diagram, Route *route, int which, Stability stability) {
    const System *system = diagram->query->system;
    const int n = system->variable_count;
    const EndKind kind = route->arc->ends[which].kind;
    Station end = {which * arc_length(route->arc), NEW(system->arena, Cell, n + 1), stability, NULL,
                   0};
    arc_end_cells(diagram->query, route->arc, which, true, end.cells);
    const Interval range = system->domain[n];
    const bool inside = end.cells[0].value > range.low && end.cells[0].value < range.high;
    end.event = kind == END_FOLD ? "fold" : kind == END_LIMIT && inside ? "transcritical" : NULL;
    if (end.event && stability.unstable >= 0)
        end.stability =
            (Stability){stability.unstable - nears_zero_from_right(route->arc, which), true};
    for (int i = 1; i <= n && end.cells; i++)
        if (end.cells[i].kind == CELL_EMPTY)
            end = (Station){end.at, NULL, stability, NULL, 0};
    *APPEND(system->arena, route->stations, route->count) = end;
}

static Station station_of(const System *system, const Bifurcation *change, Stability before) {
    Cell *cells = NEW(system->arena, Cell, system->variable_count + 1);
    cells[0] = change->parameter;
    memcpy(cells + 1, change->variables, (size_t)system->variable_count * sizeof *cells);
    if (before.unstable >= 0)
        before = (Stability){before.unstable + (change->jump < 0 ? change->jump : 0), true};
    return (Station){change->at, cells, before,
                     change->is_hopf    ? "hopf"
                     : change->mode > 0 ? "turing"
                                        : "transcritical",
                     change->mode};
}

static Route plan_route(const Diagram *diagram, const Arc *arc) {
    const Query *query = diagram->query;
    const Ledger ledger = ledger_keep(query, arc);
    const BifurcationList list = bifurcations_locate(query, arc, &ledger, WANT_BOTH);
    Route route = {.arc = arc};
    Stability counted = ledger.first;
    for (int k = 0; k <= list.count; k++) {
        const Interval s = {k ? list.bifurcations[k - 1].at : 0,
                            k < list.count ? list.bifurcations[k].at : arc_length(arc)};
        const Stability stability = ledger_doubts(&ledger, s) ? (Stability){-1, false} : counted;
        if (k == 0 && s.high > 1e-9)
            add_end(diagram, &route, 0, stability);
        const ArcSample low = sample_arc(arc, s.low), high = sample_arc(arc, s.high);
        if (interval_width(s) > 1e-4)
            fill_stretch(diagram, &route, &low, &high, stability, 0);
        if (k < list.count) {
            *APPEND(query->system->arena, route.stations, route.count) =
                station_of(query->system, &list.bifurcations[k], stability);
            counted.unstable += list.bifurcations[k].jump;
        } else if (s.low < s.high - 1e-9) {
            add_end(diagram, &route, 1, stability);
        }
    }
    return route;
}

static bool same_place(const Diagram *diagram, const Station *a, const Station *b) {
    const int n = diagram->query->system->variable_count;
    bool same = a->cells && b->cells;
    for (int k = 0; same && k <= n; k++) {
        const double x = a->cells[k].value, y = b->cells[k].value,
                     size = diagram->sizes[k ? k - 1 : n];
        same = fabs(x - y) <= 1e-9 * (k ? size : lesser(size, fabs(x) + 1e-6 * size));
    }
    return same;
}

/* Each branch through a branch point reports it; one that turns there, in a pitchfork, as a fold.
 */
static void unname_twins(const Diagram *diagram, const Station *named) {
    for (const Route *route = diagram->routes; route < diagram->routes + diagram->route_count;
         route++)
        for (Station *other = route->stations; other < route->stations + route->count; other++)
            if (other != named && other->event && other->mode == 0 &&
                !text_equal(other->event, "hopf") && same_place(diagram, named, other))
                other->event = NULL;
}

/* The branch that passes through keeps the name, rather than one that ends there. */
static void name_branch_points_once(const Diagram *diagram) {
    for (int ends = 0; ends < 2; ends++)
        for (const Route *route = diagram->routes; route < diagram->routes + diagram->route_count;
             route++)
            for (int k = 1 - ends; k < route->count - 1 + ends; k++)
                if (route->stations[k].event &&
                    text_equal(route->stations[k].event, "transcritical"))
                    unname_twins(diagram, &route->stations[k]);
}

static void add_row(const Query *query, const Arc *arc, int curve, const Station *station,
                    Table *table) {
    const int n = query->system->variable_count;
    double point[MOST_INPUTS];
    arc_point(arc, station->at, point, NULL);
    Cell *cell = table_add_row(table);
    *cell++ = cell_integer(curve);
    for (int k = 0; k <= n; k++)
        *cell++ = station->cells ? station->cells[k]
                                 : cell_double(point[k ? k - 1 : n], query_curve_digits(query));
    *cell++ = cell_text(stability_word(station->stability));
    if (station->event) {
        cell[0] = cell_text(station->event);
        cell[1] = cell_integer(station->mode);
    }
    cell[2] = cell_integer(arc->number);
}

static void add_rows(const Diagram *diagram, Table *table) {
    const int event_column = diagram->query->system->variable_count + 3;
    const Station *first = NULL, *last = NULL;
    for (int k = 0, curve = 0; k < diagram->route_count; k++) {
        const Route *route = &diagram->routes[k];
        for (int i = 0; i < route->count; i++) {
            const Station *station =
                &route->stations[route->arc->backward ? route->count - 1 - i : i];
            const bool joins = i == 0 && last && route[-1].arc->branch == route->arc->branch &&
                               same_place(diagram, last, station);
            if (i == 0 && !joins) {
                first = station;
                curve++;
            }
            if (!joins)
                add_row(diagram->query, route->arc, curve, station, table);
            /* a closed curve meets its first fold again */
            if (station != first && i + 1 == route->count && same_place(diagram, first, station))
                memset(table_row(table, table->row_count - 1) + event_column, 0, 2 * sizeof(Cell));
            last = station;
        }
    }
}

Table *branch_table(const Query *query, ArcList arcs) {
    const System *system = query->system;
    Diagram diagram = {
        .query = query, .routes = NEW(system->arena, Route, arcs.count), .route_count = arcs.count};
    measure_picture(&diagram, arcs);
    for (int k = 0; k < arcs.count; k++)
        diagram.routes[k] = plan_route(&diagram, &arcs.arcs[k]);
    name_branch_points_once(&diagram);
    Table *table = table_new(system->arena);
    table_add_columns(table, "curve");
    table_add_model_column(table, system->ranges->name);
    query_add_variable_columns(query, table);
    table_add_columns(table, "stability event mode equilibrium");
    add_rows(&diagram, table);
    return table;
}

Table *branch_events(const Table *branches) {
    Table *events = table_new(branches->arena);
    const int column = table_find_column(branches, "event");
    events->columns = branches->columns;
    events->column_count = branches->column_count;
    for (int row = 0; row < branches->row_count; row++)
        if (table_row(branches, row)[column].kind != CELL_EMPTY)
            memcpy(table_add_row(events), table_row(branches, row),
                   (size_t)branches->column_count * sizeof(Cell));
    table_sort(events, 1);
    return events;
}
