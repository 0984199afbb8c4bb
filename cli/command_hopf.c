#include "analysis/range_tables.h"
#include "analysis/sfunctions.h"
#include "cli/certify.h"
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

static const Option OPTION_NORMAL_FORM = {"--normal-form", NULL,
                                          "add c1, and the side, amplitude and period of\n"
                                          "the cycle that is born",
                                          false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (!query_for_crossings(context, request, &query, &arcs))
        return false;
    result->table = request_value(request, &OPTION_NORMAL_FORM)
                        ? hopf_table_with_normal_form(&query, arcs)
                        : hopf_table(&query, arcs);
    if (!certify_if_asked(request, &query,
                          (ClaimedTable){.kind = CLAIM_HOPF, .table = result->table, .arcs = arcs}))
        return false;
    if (request->wants_figure)
        result->figure = draw(request, query_for_figure(query), arcs, result->table);
    return !context->error;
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
        "the model has them, and otherwise the frequencies.\n"
        "\n"
        "'l1' is the first Lyapunov coefficient, Re c1 / omega, with |q| = 1 and time not\n"
        "rescaled by the delay; negative is supercritical. With --normal-form, the cycle\n"
        "exists on the 'side' above or below the Hopf value P0, where a variable u swings\n"
        "by u_amplitude sqrt|P - P0| each way and the period changes by period_slope\n"
        "(P - P0); mu_2, beta_2 and T_2 are those of Hassard, Kazarinoff and Wan.\n",
    .example = "hopf fear-b --vary tau=0:40",
    .fewest_ranges = 1,
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, &OPTION_NORMAL_FORM,
                                       CERTIFY_OPTIONS, PLOT_OPTIONS, NULL},
    .run = run,
};
