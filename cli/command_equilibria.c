#include "analysis/point_tables.h"
#include "cli/command.h"
#include "cli/query.h"

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    if (!query_from_request(context, request, &query))
        return false;
    if (query.selection == SELECT_INTERIOR)
        query.selection = SELECT_ALL;
    result->table = equilibria_table(&query);
    return result->table != NULL;
}

const Command COMMAND_EQUILIBRIA = {
    .name = "equilibria",
    .summary = "all equilibria, with their stability",
    .usage = "MODEL",
    .description = "Finds every uniform equilibrium within the model's bounds, with no starting\n"
                   "guess, and counts the characteristic roots with positive real part over all\n"
                   "spatial modes. Other commands know an equilibrium by its number here.\n",
    .example = "equilibria antipredator --set r1=0.15",
    .options = (const Option *const[]){&OPTION_SET, &OPTION_DIGITS, &OPTION_EQUILIBRIUM,
                                       &OPTION_MODES, NULL},
    .run = run,
};
