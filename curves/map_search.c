#include "curves/map_search.h"

#include "curves/map_arcs.h"
#include "curves/map_ends.h"
#include "curves/map_follow.h"
#include "curves/map_islands.h"
#include "curves/map_scan.h"
#include "curves/map_sheet.h"

#include <stdlib.h>

enum { SCAN_LINES = 8 }; /* in each direction, besides the edges */

Map *map_new(const Query *query) {
    System *system = query->system;
    if (!system_require_pencil(system))
        return NULL;
    const Interval *window = system->domain + system->variable_count;
    Map *map = NEW(system->arena, Map, 1);
    *map = (Map){.query = *query, .system = system, .window = {window[0], window[1]}};
    if (query->selection > 0)
        map->sheet = sheet_new(map);
    return query->selection > 0 && !map->sheet ? NULL : map;
}

/* On an edge such as K = 0 the model may be degenerate, or have no meaning. A line just inside then
   takes its place. */
static void scan_edge(Map *map, int held, int upper) {
    enum { INSET = 4099 };
    for (int inside = 0; inside < 2; inside++) {
        const int failures = map->failure_count;
        MapLine *line = map_line_open(
            map, held, map_exact_value(map, held, upper ? INSET - inside : inside, INSET));
        map_line_scan(line);
        const bool clear = line->context.status == STATUS_OK && line->arcs.count > 0 &&
                           failures == map->failure_count;
        map_line_close(line, false);
        map->failure_count = failures;
        if (clear)
            return;
    }
}

/* The first two lines meet most curves on which equilibria end, and once all of those are known the
   others need little search. The lines avoid round values, at which models tend to be degenerate.
 */
void map_search(Map *map) {
    const Context *context = map->system->context;
    for (int k = 0; k < 2 * SCAN_LINES && !context->error; k++) {
        const int held = k % 2, index = (k / 2 * 3 + SCAN_LINES / 2) % SCAN_LINES;
        const Node value = map_exact_value(map, held, 61 + 127 * index, 1013);
        MapLine *line = map_line_sample(map, held, value);
        line = line ? line : map_line_open(map, held, value);
        map_line_scan(line);
        if (held == 0)
            map_seek_islands(line, SCAN_LINES);
        map_line_close(line, true);
        if (k == 1 && context->status == STATUS_OK && map->searches_cut == 0)
            map_seek_ends(map);
    }
    for (int k = 0; k < 4 && !context->error; k++)
        scan_edge(map, k % 2, k / 2);
}

static void reverse(MapCurve *curve) {
    for (int k = 0; k < curve->count / 2; k++) {
        const MapNode kept = curve->nodes[k];
        curve->nodes[k] = curve->nodes[curve->count - 1 - k];
        curve->nodes[curve->count - 1 - k] = kept;
    }
    for (int k = 0; k < curve->count; k++)
        curve->nodes[k].side *= -1;
    if (curve->path.count > 0)
        curve_reverse(&curve->path);
}

static int compare_places(const MapCurve *curve, const MapNode *a, const MapNode *b) {
    const int n = curve->face->system->variable_count;
    const int i = a->point[n] == b->point[n] ? n + 1 : n;
    return (a->point[i] > b->point[i]) - (a->point[i] < b->point[i]);
}

static int compare_curves(const void *left, const void *right) {
    const MapCurve *a = left, *b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return a->mode != b->mode ? a->mode - b->mode : compare_places(a, a->nodes, b->nodes);
}

static void report_failures(const Map *map) {
    for (int k = 0; k < map->failure_count; k++)
        if (!map_passes_near(map, &map->failures[k])) {
            context_undecided(map->system->context,
                              "a curve of mode %d passes through %s, and could not be followed",
                              map->failures[k].condition.mode,
                              system_describe(map->system, map->failures[k].point));
            return;
        }
}

void map_finish(Map *map) {
    Context *context = map->system->context;
    for (MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++)
        if (compare_places(curve, curve->nodes, curve->nodes + curve->count - 1) > 0)
            reverse(curve);
    if (map->curve_count > 0)
        qsort(map->curves, (size_t)map->curve_count, sizeof(MapCurve), compare_curves);
    report_failures(map);
    if (!map->has_equilibria && context->status == STATUS_OK)
        context_note(context, map->query.selection == SELECT_INTERIOR
                                  ? "there is no interior equilibrium in this window; "
                                    "'--equilibrium all' takes those on the boundary"
                                  : "no such equilibrium exists in this window");
}
