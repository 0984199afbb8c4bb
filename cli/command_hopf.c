#include "analysis/range_tables.h"
#include "analysis/sfunctions.h"
#include "cli/command.h"
#include "cli/query.h"
#include "plots/hopf_figures.h"

static Figure *draw(const Request *request, Query query, ArcList arcs, const Table *points) {
    Arena *arena = query.system->arena;
    const Span range = span_of_range(request->ranges[0]);
    const Table *graphs = sfunctions_exist(&query, arcs) ? sfunctions_table(&query, arcs) : NULL;
    return graphs ? figure_sfunctions(arena, request->title, graphs, points, range)
                  : figure_hopf_points(arena, request->title, points, range);
}

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (!query_along_range(context, request, &query, &arcs))
        return false;
    result->table = hopf_table(&query, arcs);
    if (request->wants_figure)
        result->figure = draw(request, query_for_figure(query), arcs, result->table);
    return true;
}

const Command COMMAND_HOPF = {
    .name = "hopf",
    .summary = "every Hopf value of every mode along a parameter",
    .usage = "MODEL --vary NAME=FROM:TO",
    .description =
        "Lists every value at which a pair of roots crosses the imaginary axis, for any\n"
        "parameter, delay or not. 'direction' is 1 where the pair moves right as the\n"
        "parameter grows, and 'winding' is the k of S_n^k. The list is checked against\n"
        "independent counts of unstable roots. The figure shows the graphs of S_n^k where\n"
        "the model has them, and otherwise the frequencies.\n",
    .example = "hopf fear-b --vary tau=0:40",
    .fewest_ranges = 1,
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
