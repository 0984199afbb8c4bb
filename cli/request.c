#include "cli/request.h"

#include "models/expression.h"
#include "models/model_read.h"
#include "models/program.h"

#include <math.h>
#include <stdlib.h>

const Option OPTION_SET = {"--set", "NAME=VALUE", "give a parameter another value", true};
const Option OPTION_VARY = {"--vary", "NAME=FROM:TO", "the parameter to vary, and its range", true};
const Option OPTION_DIGITS = {"--digits", "N", "significant digits, 1 to 1000 (default 10)", false};
const Option OPTION_EQUILIBRIUM = {"--equilibrium", "N|all",
                                   "one equilibrium, by its number in 'equilibria',\n"
                                   "or all (default: the interior ones)",
                                   false};
const Option OPTION_FORMAT = {"--format", "FORMAT", "table (default), csv, json, latex or markdown",
                              false};
const Option OPTION_OUTPUT = {
    "--output", "FILE",
    "write the result to FILE; a name ending in .csv,\n.json, .tex or .md sets the format", false};
const Option OPTION_THREADS = {"--threads", "N",
                               "the most threads to use (default: OMP_NUM_THREADS,\n"
                               "or one for each core)",
                               false};
const Option OPTION_PLOT = {"--plot", "FILE", "draw the figure into FILE (.png, .svg or .pdf)",
                            false};
const Option OPTION_PLOT_SCRIPT = {"--plot-script", "FILE",
                                   "keep the gnuplot script and its data in FILE", false};
const Option OPTION_TITLE = {"--title", "TEXT", "a title above the figure", false};

const char *request_value(const Request *request, const Option *option) {
    for (int i = request->argument_count - 1; i >= 0; i--)
        if (request->arguments[i].option == option)
            return request->arguments[i].value;
    return NULL;
}

bool request_integer(Context *context, const Request *request, const Option *option, int low,
                     int high, int *value) {
    const char *text = request_value(request, option);
    if (!text)
        return true;
    char *end;
    const long number = strtol(text, &end, 10);
    if (end == text || *end || number < low || number > high)
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s %s: expected a whole number from %d to %d", option->name, text, low,
                            high);
    *value = (int)number;
    return true;
}

bool request_number(Context *context, const Request *request, const Option *option, double *value) {
    const char *text = request_value(request, option);
    if (!text)
        return true;
    const char *origin = text_format(context->arena, "%s %s", option->name, text);
    Node node = expression_parse(context, request->model,
                                 item_from_text(context->arena, origin, text), SCOPE_CONSTANT);
    if (node == NODE_NONE)
        return false;
    model_resolve(request->model, NULL, 0, &node, 1);
    *value = tape_value(request->model->tape, node);
    return isfinite(*value) ||
           context_fail(context, STATUS_BAD_INPUT, "%s: not a finite number", origin);
}

bool request_apply_settings(Context *context, const Request *request, Model *model) {
    for (int i = 0; i < request->argument_count; i++) {
        const Argument argument = request->arguments[i];
        const char *name;
        const Item *value;
        if (argument.option == &OPTION_SET &&
            !(split_assignment(context, OPTION_SET.name, argument.value, &name, &value) &&
              model_set(context, model, name, value)))
            return false;
    }
    return true;
}
