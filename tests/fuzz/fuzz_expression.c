/* The input is read as a formula in each scope, and as the value of --vary. */
#include "tests/fuzz/target.h"

#include "models/expression.h"
#include "models/model_read.h"
#include "models/range.h"

#include <string.h>

static const char SURROUNDINGS[] = "parameters: {a: 1, tau: 2*a, mu1: 3}\n"
                                   "functions: {g(z): a*z/(1 + z), flow: u*v}\n"
                                   "kernels: {k: exp(x - y)}\n"
                                   "ages: {n: {mortality: a, birth: total(n)}}\n"
                                   "equations: {u: v, v: u}\n"
                                   "domain: {length: pi}\n";

static void read_range(Context *context, Model *model, const char *ends) {
    const ContextTrial trial = context_begin_trial(context);
    Range range;
    fuzz_check(context, trial,
               range_parse(context, model, text_format(context->arena, "a=%s", ends), &range) &&
                   range_check_corners(context, model, &range, 1),
               ends);
}

void fuzz_target(Context *context, const char *bytes, size_t length) {
    Model *model = model_parse(context, "surroundings", SURROUNDINGS, strlen(SURROUNDINGS));
    const char *text = text_slice(context->arena, bytes, length);
    read_range(context, model, text);
    const Item *formula = item_from_text(context->arena, "input", text);
    for (Scope scope = SCOPE_CONSTANT; scope <= SCOPE_EQUILIBRIUM; scope++) {
        const ContextTrial trial = context_begin_trial(context);
        model->variables[1].rate = expression_parse(context, model, formula, scope);
        fuzz_check(context, trial,
                   model->variables[1].rate != NODE_NONE && model_bind(context, model, NULL, 0),
                   text);
    }
}
