#include "analysis/range_tables.h"
#include "analysis/sfunctions.h"
#include "cli/certify.h"
#include "cli/command.h"
#include "cli/query.h"
#include "plots/hopf_figures.h"

static const Option OPTION_INTERVALS = {"--intervals", NULL, "list the sets I_n instead", false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    const bool intervals = request_value(request, &OPTION_INTERVALS) != NULL;
    if (request_value(request, &OPTION_CERTIFY) && !intervals)
        return context_fail(context, STATUS_BAD_INPUT,
                            "--certify proves the sets I_n, not the graphs: add --intervals");
    if (!query_along_range(context, request, &query, &arcs))
        return false;
    result->table = (intervals ? sfunctions_intervals : sfunctions_table)(&query, arcs);
    if (!result->table ||
        !certify_if_asked(
            request, &query,
            (ClaimedTable){.kind = CLAIM_INTERVALS, .table = result->table, .arcs = arcs}))
        return false;
    if (request->wants_figure) {
        const Query drawing = query_for_figure(query);
        const Table *graphs = intervals ? sfunctions_table(&drawing, arcs) : result->table;
        result->figure =
            figure_sfunctions(context->arena, request->title, graphs, hopf_table(&drawing, arcs),
                              span_of_range(request->ranges[0]));
    }
    return true;
}

const Command COMMAND_SFUNCTIONS = {
    .name = "sfunctions",
    .summary = "omega_n, theta_n, the functions S_n^k and the sets I_n",
    .usage = "MODEL --vary NAME=FROM:TO",
    .description =
        "For a characteristic equation P + Q exp(-lambda tau) = 0, tabulates omega_n (the\n"
        "roots of |P| = |Q|, the largest being branch 1), the angle theta_n, and\n"
        "S_n^k = tau - (theta_n + 2 pi k)/omega_n, whose zeros are the Hopf values. I_n\n"
        "is the set on which omega_n exists. The figure shows the graphs and their zeros.\n",
    .example = "sfunctions fear --vary tau=0:11 --intervals",
    .fewest_ranges = 1,
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_INTERVALS, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, CERTIFY_OPTIONS,
                                       PLOT_OPTIONS, NULL},
    .run = run,
};
