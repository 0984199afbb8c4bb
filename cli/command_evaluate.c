#include "analysis/value_tables.h"
#include "cli/command.h"
#include "cli/query.h"

static const Option OPTION_EXPRESSION = {
    "--expression", "FORMULA", "a formula, or a comparison of two; may be repeated", true};

static bool run(Context *context, const Request *request, Result *result) {
    const Item **formulas = NULL;
    int count = 0;
    for (int k = 0; k < request->argument_count; k++) {
        const Argument argument = request->arguments[k];
        if (argument.option == &OPTION_EXPRESSION)
            *APPEND(context->arena, formulas, count) = item_from_text(
                context->arena, text_format(context->arena, "--expression %s", argument.value),
                argument.value);
    }
    if (count == 0)
        return context_fail(context, STATUS_BAD_INPUT, "'evaluate' needs --expression FORMULA");
    Query query;
    if (query_from_request(context, request, &query))
        result->table = expression_table(&query, request->model, formulas, count);
    return result->table != NULL;
}

const Command COMMAND_EVALUATE = {
    .name = "evaluate",
    .summary = "the value of a formula at an equilibrium",
    .usage = "MODEL --expression FORMULA",
    .description =
        "Evaluates formulas in the parameters, the model's functions and the equilibrium's\n"
        "values. For a comparison such as 'a < b', 'value' is a - b and 'holds' says\n"
        "whether it is true. A formula in the parameters alone needs no equilibrium.\n",
    .example = "evaluate fear --expression r*K*exp(-K*v)",
    .options = (const Option *const[]){&OPTION_EXPRESSION, &OPTION_SET, &OPTION_DIGITS,
                                       &OPTION_EQUILIBRIUM, NULL},
    .run = run,
};
