#include "analysis/point_tables.h"
#include "cli/certify.h"
#include "cli/command.h"
#include "cli/query.h"
#include "plots/equilibrium_figures.h"

enum { DEFAULT_COUNT = 10, LARGEST_COUNT = 10000 };

static const Option OPTION_MODE = {"--mode", "N", "only this spatial mode (default: all)", false};
static const Option OPTION_COUNT = {"--count", "N", "how many roots to list (default 10)", false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    int mode = ALL_MODES, count = DEFAULT_COUNT;
    if (!request_integer(context, request, &OPTION_MODE, 0, LIMIT_MODES, &mode) ||
        !request_integer(context, request, &OPTION_COUNT, 1, LARGEST_COUNT, &count) ||
        !query_from_request(context, request, &query))
        return false;
    result->table = roots_table(&query, mode, count);
    if (!result->table ||
        !certify_if_asked(
            request, &query,
            (ClaimedTable){.kind = CLAIM_ROOTS, .table = result->table, .mode = mode}))
        return false;
    if (request->wants_figure)
        result->figure = figure_spectrum(context->arena, request->title, result->table);
    return !context->error;
}

const Command COMMAND_ROOTS = {
    .name = "roots",
    .summary = "the rightmost characteristic roots",
    .usage = "MODEL",
    .description = "Lists the characteristic roots of each equilibrium from the right, a complex\n"
                   "pair once. No root further right than the last one listed is missing.\n"
                   "The figure is the spectrum.\n",
    .example = "roots fear --count 6",
    .options = (const Option *const[]){&OPTION_SET, &OPTION_MODE, &OPTION_COUNT, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, &OPTION_MODES, CERTIFY_OPTIONS,
                                       PLOT_OPTIONS, NULL},
    .run = run,
};
