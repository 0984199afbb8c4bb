#include "analysis/turing.h"
#include "cli/command.h"
#include "cli/query.h"
#include "curves/dispersion.h"
#include "plots/turing_figures.h"

static bool run_at_point(const Request *request, const Query *query, Result *result) {
    EquilibriumList list;
    if (!query_equilibria(query, &list))
        return false;
    result->table = turing_bands(query, list);
    if (result->table && request->wants_figure) {
        const Dispersion curves = dispersion_relation(query, list);
        result->figure = figure_dispersion(query->system->arena, request->title, curves.samples,
                                           curves.modes, result->table);
    }
    return result->table != NULL;
}

static bool run_along_range(const Request *request, const Query *query, Result *result) {
    ArcList arcs;
    if (!arcs_select(query, &arcs))
        return false;
    result->table = turing_critical_values(query, arcs);
    if (request->wants_figure)
        result->figure = figure_turing_band(query->system->arena, request->title,
                                            dispersion_band_edges(query, arcs), result->table,
                                            span_of_range(request->ranges[0]));
    return true;
}

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    return query_from_request(context, request, &query) && turing_require_diffusion(query.system) &&
           (request->range_count ? run_along_range : run_at_point)(request, &query, result);
}

const Command COMMAND_TURING = {
    .name = "turing",
    .summary = "the Turing band and its modes, or the critical values of a parameter",
    .usage = "MODEL [--vary NAME=FROM:TO]",
    .description =
        "Gives the band of Laplacian eigenvalues sigma on which the characteristic\n"
        "determinant at lambda = 0 is negative, and the domain's modes inside it; the\n"
        "figure is the dispersion relation. With --vary, lists the values at which a real\n"
        "root of a mode n >= 1 passes 0; the figure is the band against the parameter.\n",
    .example = "turing brusselator",
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
