#include "analysis/point_tables.h"
#include "cli/certify.h"
#include "cli/command.h"
#include "cli/query.h"
#include "curves/nullclines.h"
#include "plots/equilibrium_figures.h"

#include <stdlib.h>

static const Option OPTION_WINDOW = {"--window", "VAR=FROM:TO",
                                     "the part of a variable that the figure shows", true};

static bool read_window(Context *context, const Request *request, const char *text,
                        Interval *window) {
    const char *name;
    const Item *ends;
    if (!split_assignment(context, OPTION_WINDOW.name, text, &name, &ends))
        return false;
    const int variable = model_variable(context, request->model, name, ends->place);
    if (variable < 0)
        return false;
    char *colon, *end = NULL;
    window[variable].low = strtod(ends->text, &colon);
    if (*colon == ':')
        window[variable].high = strtod(colon + 1, &end);
    const double width = interval_width(window[variable]);
    return (end && !*end && width > 0 && width < INFINITY) ||
           context_fail_at(context, ends->place, "expected two rising numbers, as in %s=0:10",
                           name);
}

static bool draw(Context *context, const Request *request, System *system, Result *result) {
    Interval window[2] = {{0, 0}, {0, 0}};
    for (int i = 0; i < system->variable_count; i++)
        window[i] = nullclines_window(system, result->table, i);
    for (int k = 0; k < request->argument_count; k++)
        if (request->arguments[k].option == &OPTION_WINDOW &&
            !read_window(context, request, request->arguments[k].value, window))
            return false;
    const Span x = {window[0].low, window[0].high}, y = {window[1].low, window[1].high};
    result->figure = system->variable_count == 1
                         ? figure_rate(context->arena, request->title,
                                       nullclines_rate(system, window[0]), result->table, x)
                         : figure_nullclines(context->arena, request->title,
                                             nullclines_table(system, window), result->table, x, y);
    return true;
}

static bool run(Context *context, const Request *request, Result *result) {
    Query query;
    if (!query_from_request(context, request, &query))
        return false;
    if (request->wants_figure && query.system->variable_count > 2)
        return context_fail(context, STATUS_BAD_INPUT,
                            "nullclines are drawn for one or two variables, and this model has %d",
                            query.system->variable_count);
    query_include_boundary(&query);
    result->table = equilibria_table(&query);
    return result->table &&
           certify_if_asked(request, &query,
                            (ClaimedTable){.kind = CLAIM_EQUILIBRIA, .table = result->table}) &&
           (!request->wants_figure || draw(context, request, query.system, result));
}

const Command COMMAND_EQUILIBRIA = {
    .name = "equilibria",
    .summary = "all equilibria, with their stability",
    .usage = "MODEL",
    .description =
        "Finds every uniform equilibrium within the model's bounds, with no starting\n"
        "guess, and counts the characteristic roots with positive real part over all\n"
        "spatial modes. Other commands know an equilibrium by its number here. The figure\n"
        "shows the nullclines of two variables, or the rate of one.\n",
    .example = "equilibria antipredator --set r1=0.15",
    .options =
        (const Option *const[]){&OPTION_SET, &OPTION_DIGITS, &OPTION_EQUILIBRIUM, &OPTION_MODES,
                                CERTIFY_OPTIONS, PLOT_OPTIONS, &OPTION_WINDOW, NULL},
    .run = run,
};
