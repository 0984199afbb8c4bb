#include "analysis/value_tables.h"
#include "cli/command.h"
#include "cli/query.h"

static const Option OPTION_MODE = {"--mode", "N", "the spatial mode (default 0)", false};

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    int mode = 0;
    if (request_integer(context, request, &OPTION_MODE, 0, LIMIT_MODES, &mode) &&
        query_from_request(context, request, &query))
        result->table = characteristic_table(&query, mode);
    return result->table != NULL;
}

const Command COMMAND_CHARACTERISTIC = {
    .name = "characteristic",
    .summary = "the coefficients of a mode's characteristic equation",
    .usage = "MODEL",
    .description = "Multiplies the characteristic equation out, as papers print it: the sum over\n"
                   "all rows of coefficient * lambda^power * exp(-lambda*delay) is 0.\n",
    .example = "characteristic two-delays",
    .options = (const Option *const[]){&OPTION_MODE, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, NULL},
    .run = run,
};
