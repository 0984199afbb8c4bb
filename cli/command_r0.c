#include "analysis/r0.h"
#include "cli/command.h"
#include "cli/query.h"
#include "plots/equilibrium_figures.h"

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs = {0};
    if (request->wants_figure && request->range_count == 0)
        return context_fail(context, STATUS_BAD_INPUT, "the figure of 'r0' needs --vary");
    if (!query_from_request(context, request, &query))
        return false;
    query_include_boundary(&query);
    if (request->range_count == 0)
        result->table = r0_table(&query);
    else if (system_require_roots(query.system) && arcs_select(&query, &arcs))
        result->table = r0_thresholds(&query, arcs);
    if (result->table && request->wants_figure)
        result->figure = figure_r0(context->arena, request->title, r0_samples(&query, arcs),
                                   result->table, span_of_range(request->ranges[0]));
    return !context->error;
}

const Command COMMAND_R0 = {
    .name = "r0",
    .summary = "the basic reproduction number, or where it equals 1",
    .usage = "MODEL [--vary NAME=FROM:TO]",
    .description = "Gives R0, the spectral radius of the next-generation matrix, at each\n"
                   "equilibrium that lacks the invaders and is stable without them. The model's\n"
                   "'births' say which terms are new invaders. With --vary, lists the values at\n"
                   "which R0 = 1; the figure is R0 against the parameter.\n",
    .example = "r0 fear --vary tau=0:11",
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
