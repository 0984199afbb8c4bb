#include "cli/command.h"
#include "cli/query.h"
#include "curves/map_search.h"
#include "curves/map_tables.h"
#include "curves/switching_tables.h"
#include "plots/map_figures.h"

static const Option OPTION_CROSSING_SET = {
    "--intervals", NULL, "list the crossing set: the frequencies that occur", false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    Map *map = query_from_request(context, request, &query) ? map_new(&query) : NULL;
    if (!map)
        return false;
    const bool intervals = request_value(request, &OPTION_CROSSING_SET) != NULL;
    const TwoDelayList list = switching_equations(map);
    MapGrid grid = {0};
    if (!intervals || list.obstacle || request->wants_figure) {
        grid = switching_complete(map, list, request->wants_figure);
        map_finish(map);
    }
    if (context->error)
        return false;
    result->table = intervals ? switching_set_table(map, list) : switching_curve_table(map);
    if (!request->wants_figure)
        return true;
    const MapPlane plane = {span_of_range(request->ranges[0]),
                            span_of_range(request->ranges[1]),
                            map_grid_table(map, &grid),
                            grid.counts[0],
                            grid.counts[1],
                            map_curve_table(map),
                            query.selection == SELECT_INTERIOR};
    result->figure = figure_switching(context->arena, request->title, plane,
                                      switching_curve_table(map), switching_sample_table(map, list),
                                      list.obstacle ? NULL : switching_set_table(map, list));
    return true;
}

const Command COMMAND_SWITCHING = {
    .name = "switching",
    .summary = "the stability switching curves of two delays",
    .usage = "MODEL --vary NAME=FROM:TO --vary NAME=FROM:TO",
    .description =
        "Finds the crossing set and the switching curves of every mode, by the method of\n"
        "Lin and Wang. 'unstable_side' is the side, going down the rows, that has two\n"
        "more unstable roots. Where the coefficients depend on the delays, or the\n"
        "equation has another form, the curves come from continuation. The figure shows\n"
        "F(omega), and the curves with their crossing directions.\n",
    .example = "switching age-structured --vary tau1=0:20 --vary tau2=0:20",
    .fewest_ranges = 2,
    .most_ranges = 2,
    .options =
        (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_CROSSING_SET, &OPTION_DIGITS,
                                &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
