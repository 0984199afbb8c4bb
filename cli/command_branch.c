#include "cli/command.h"
#include "cli/query.h"
#include "curves/branch.h"
#include "plots/equilibrium_figures.h"

static const Option OPTION_EVENTS = {"--events", NULL, "keep only the rows with an event", false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (!query_from_request(context, request, &query))
        return false;
    query_include_boundary(&query);
    if (!system_require_roots(query.system) || !arcs_select(&query, &arcs))
        return false;
    Table *branches = branch_table(&query, arcs);
    result->table = request_value(request, &OPTION_EVENTS) ? branch_events(branches) : branches;
    if (request->wants_figure)
        result->figure = figure_branches(context->arena, request->title, branches,
                                         span_of_range(request->ranges[0]));
    return !context->error;
}

const Command COMMAND_BRANCH = {
    .name = "branch",
    .summary = "equilibria against a parameter, with folds and other events",
    .usage = "MODEL --vary NAME=FROM:TO",
    .description =
        "Follows every equilibrium, those on the boundary too, round its folds, and marks\n"
        "the events: fold, transcritical (where two branches meet), hopf and turing.\n"
        "The figure draws stable parts solid and unstable parts dashed.\n",
    .example = "branch antipredator --vary r1=0.05:0.4 --events",
    .fewest_ranges = 1,
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_EVENTS, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
