#include "cli/simulate_start.h"

#include "analysis/query.h"
#include "models/expression.h"
#include "pde/history.h"

#include <limits.h>

const Option OPTION_START = {"--equilibrium", "N",
                             "the one that the history uses, by its number in\n'equilibria' "
                             "(default: the first interior one)",
                             false};
const Option OPTION_HISTORY = {"--history", "VAR=EXPR",
                               "a variable for t <= 0, in t, x, age and eq(VAR)", true};

static bool apply_history(Context *context, Model *model, const char *text) {
    const char *name;
    const Item *formula;
    if (!split_assignment(context, OPTION_HISTORY.name, text, &name, &formula))
        return false;
    const int index = model_variable(context, model, name, formula->place);
    if (index < 0)
        return false;
    model->variables[index].history = expression_parse(context, model, formula, SCOPE_HISTORY);
    return model->variables[index].history != NODE_NONE;
}

static const double *choose_equilibrium(Context *context, const Request *request) {
    static const char *const REMEDY =
        "give each variable a history without eq(...), as in --history";
    int number = 0;
    if (!request_integer(context, request, &OPTION_START, 1, INT_MAX, &number))
        return NULL;
    System *system = system_new(context, request->model, NULL, 0);
    if (!system) {
        context_note(context, "to run without an equilibrium, %s VAR=EXPR", REMEDY);
        return NULL;
    }
    const EquilibriumList list = equilibria_find(system, NULL, number == 0);
    const Equilibrium *chosen = NULL;
    int candidates = 0;
    for (int k = list.count - 1; k >= 0; k--) {
        if (number ? list.equilibria[k].number == number : !list.equilibria[k].on_boundary) {
            chosen = &list.equilibria[k];
            candidates++;
        }
    }
    if (!chosen && number)
        query_fail_number(context, number, list.count);
    else if (!chosen)
        context_fail(context, list.incomplete ? STATUS_UNDECIDED : STATUS_BAD_INPUT,
                     "the history needs an interior equilibrium, and %s; choose another with "
                     "--equilibrium N, or %s %s=1",
                     list.continuum    ? "they are not isolated"
                     : list.incomplete ? "none was found"
                                       : "there is none",
                     REMEDY, request->model->variables[0].name);
    else if (candidates > 1 || list.incomplete)
        context_note(context,
                     "the history uses the equilibrium %s; --equilibrium N chooses another",
                     system_describe(system, chosen->point));
    return chosen ? chosen->point : NULL;
}

const Model *simulate_start(Context *context, const Request *request) {
    for (int i = 0; i < request->argument_count; i++)
        if (request->arguments[i].option == &OPTION_HISTORY &&
            !apply_history(context, request->model, request->arguments[i].value))
            return NULL;
    Model *model = model_bind(context, request->model, NULL, 0);
    if (!model)
        return NULL;
    const bool needed = history_needs_equilibrium(model);
    if (!needed && request_value(request, &OPTION_START))
        context_note(context, "%s has no effect, since no history uses eq(...)", OPTION_START.name);
    const double *equilibrium = needed ? choose_equilibrium(context, request) : NULL;
    return !context->error && history_complete(context, model, equilibrium, DEFAULT_DISTURBANCE)
               ? model
               : NULL;
}
