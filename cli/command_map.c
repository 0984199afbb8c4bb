#include "cli/command.h"
#include "cli/query.h"
#include "curves/gauges.h"
#include "curves/map_search.h"
#include "curves/map_tables.h"
#include "plots/map_figures.h"

#include <stdlib.h>

static const Option OPTION_EVENTS = {"--events", NULL,
                                     "list the double-Hopf, Turing-Hopf, zero-Hopf,\n"
                                     "Bogdanov-Takens and Bautin points",
                                     false};
static const Option OPTION_GRID = {"--grid", "NxM",
                                   "list the unstable roots at N by M even points,\n"
                                   "the ends of the ranges included",
                                   false};
static const Option OPTION_POINTS = {"--points", "N", "at least N rows on each curve", false};
static const Option OPTION_EDGE = {"--edge", "N", "add the edge of the set I_N of mode N", true};
static const Option OPTION_ZERO = {"--zero", "FORMULA",
                                   "add the curve on which a formula in parameters and\n"
                                   "equilibrium values is 0",
                                   true};

static bool read_grid(Context *context, const Request *request, int counts[2]) {
    enum { MOST_POINTS = 4000000 };
    const char *text = request_value(request, &OPTION_GRID);
    if (!text)
        return true;
    if (request_value(request, &OPTION_EVENTS))
        return context_fail(context, STATUS_BAD_INPUT,
                            "--grid and --events ask for different tables; give one");
    char *end;
    const long across = strtol(text, &end, 10);
    const long up = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : across;
    if (*end || across < 2 || up < 2 || across > MOST_POINTS / up)
        return context_fail(context, STATUS_BAD_INPUT,
                            "--grid %s: expected NxM, as in 200x200, with at least 2 points each "
                            "way and at most %d in all",
                            text, MOST_POINTS);
    counts[0] = (int)across;
    counts[1] = (int)up;
    return true;
}

static bool read_points(Context *context, const Request *request, int *points) {
    enum { MOST_POINTS = 10000 };
    if (request_value(request, &OPTION_POINTS) &&
        (request_value(request, &OPTION_GRID) || request_value(request, &OPTION_EVENTS)))
        return context_fail(
            context, STATUS_BAD_INPUT,
            "--points is for the table of curves, which --grid and --events replace");
    return request_integer(context, request, &OPTION_POINTS, 2, MOST_POINTS, points);
}

static bool read_overlay(Context *context, const Request *request, int index, Map *map) {
    const Argument argument = request->arguments[index];
    Overlay overlay = {.kind = argument.option == &OPTION_EDGE ? CURVE_EDGE : CURVE_ZERO};
    Request alone = *request;
    alone.argument_count = index + 1;
    if (overlay.kind == CURVE_ZERO) {
        const char *origin = text_format(context->arena, "--zero %s", argument.value);
        overlay.label = argument.value;
        overlay.gauge = gauge_of_formula(map->system, request->model,
                                         item_from_text(context->arena, origin, argument.value));
    } else if (request_integer(context, &alone, &OPTION_EDGE, 0, LIMIT_MODES, &overlay.mode) &&
               system_require_mode(map->system, overlay.mode)) {
        overlay.gauge = gauge_of_frequencies(map->system, overlay.mode);
    }
    *APPEND(context->arena, map->overlays, map->overlay_count) = overlay;
    return overlay.gauge != NULL;
}

/* A format that aligns nothing is written in pieces, since a cell takes more room than its text. */
static Table *list_grid(const Request *request, const Map *map, const MapGrid *grid) {
    if (!request->writer || (request->format != FORMAT_CSV && request->format != FORMAT_JSON))
        return map_grid_table(map, grid);
    const GridRows rows = grid_rows_new(map, grid);
    for (int i = 0; i < grid->counts[0]; i++) {
        grid_rows_add(&rows, i);
        table_write_piece(request->writer, rows.table);
    }
    return rows.table;
}

static bool run(Context *context, const Request *request, Result *result) {
    int counts[2] = {0, 0}, points = 0;
    Query query;
    if (!read_grid(context, request, counts) || !read_points(context, request, &points) ||
        !query_from_request(context, request, &query))
        return false;
    Map *map = map_new(&query);
    if (!map)
        return false;
    map->fewest_points = points;
    for (int k = 0; !context->error && k < request->argument_count; k++)
        if (request->arguments[k].option == &OPTION_EDGE ||
            request->arguments[k].option == &OPTION_ZERO)
            read_overlay(context, request, k, map);
    if (context->error)
        return false;
    MapGrid shading = {0}, grid = {0};
    if (counts[0] > 0)
        grid = map_user_grid(map, counts[0], counts[1], request->wants_figure, &shading);
    else
        shading = map_complete(map, request->wants_figure);
    if (context->error)
        return false;
    if (grid.sites)
        result->table = list_grid(request, map, &grid);
    map_finish(map);
    if (!result->table)
        result->table = request_value(request, &OPTION_EVENTS) ? map_event_table(map, true)
                                                               : map_curve_table(map);
    if (!request->wants_figure)
        return true;
    const MapPlane plane = {span_of_range(request->ranges[0]),
                            span_of_range(request->ranges[1]),
                            map_grid_table(map, &shading),
                            shading.counts[0],
                            shading.counts[1],
                            NULL,
                            query.selection == SELECT_INTERIOR};
    result->figure = figure_map(context->arena, request->title, plane, map_curve_table(map),
                                map_event_table(map, false));
    return true;
}

const Command COMMAND_MAP = {
    .name = "map",
    .summary = "the stability diagram in the plane of two parameters",
    .usage = "MODEL --vary NAME=FROM:TO --vary NAME=FROM:TO",
    .description =
        "Finds every Hopf, Turing, fold and transcritical (R0 = 1) curve of every mode,\n"
        "with no starting point. The rows of a curve are close enough to be joined by\n"
        "straight lines. The curves are checked against independent counts of unstable\n"
        "roots on a grid. The figure shades the stable and unstable regions; where\n"
        "equilibria coexist, the shading and --grid show the most stable one.\n",
    .example = "map fear --vary K=0:4 --vary tau=0:12 --edge 0",
    .fewest_ranges = 2,
    .most_ranges = 2,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_EVENTS, &OPTION_GRID,
                                       &OPTION_POINTS, &OPTION_EDGE, &OPTION_ZERO, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
