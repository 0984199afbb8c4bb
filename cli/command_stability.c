#include "analysis/range_tables.h"
#include "cli/certify.h"
#include "cli/command.h"
#include "cli/query.h"
#include "plots/hopf_figures.h"

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (!query_for_crossings(context, request, &query, &arcs))
        return false;
    result->table = stability_table(&query, arcs);
    if (!certify_if_asked(
            request, &query,
            (ClaimedTable){.kind = CLAIM_STABILITY, .table = result->table, .arcs = arcs}))
        return false;
    if (request->wants_figure)
        result->figure =
            figure_stability(context->arena, request->title, result->table, request->ranges[0].name,
                             span_of_range(request->ranges[0]));
    return !context->error;
}

const Command COMMAND_STABILITY = {
    .name = "stability",
    .summary = "the intervals of a parameter on which an equilibrium is stable",
    .usage = "MODEL --vary NAME=FROM:TO",
    .description =
        "Lists, for each equilibrium, the longest intervals on which the number of roots\n"
        "with positive real part stays the same, over all modes. An interval also ends\n"
        "where the equilibrium does. The figure shows that number against the parameter.\n",
    .example = "stability fear --vary tau=0:11",
    .fewest_ranges = 1,
    .most_ranges = 1,
    .options =
        (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS, &OPTION_EQUILIBRIUM,
                                &OPTION_MODES, CERTIFY_OPTIONS, PLOT_OPTIONS, NULL},
    .run = run,
};
