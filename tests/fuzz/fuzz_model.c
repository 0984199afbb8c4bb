/* libFuzzer's target: the input is read as a model file, and as a formula in each scope. */
#include "models/expression.h"

#include <stdlib.h>
#include <string.h>

static const char SURROUNDINGS[] = "parameters: {a: 1, tau: 2*a, mu1: 3}\n"
                                   "functions: {g(z): a*z/(1 + z), flow: u*v}\n"
                                   "kernels: {k: exp(x - y)}\n"
                                   "ages: {n: {mortality: a, birth: total(n)}}\n"
                                   "equations: {u: v, v: u}\n"
                                   "domain: {length: pi}\n";

typedef struct {
    Job job;
    const char *bytes;
    size_t length;
} Input;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* Every failure has a message, and no success has one. */
static void check(Context *context, bool succeeded) {
    if (succeeded == (context->error != NULL))
        abort();
    context->error = NULL;
}

static void read_input(Job *job, Context *context) {
    const Input *input = (const Input *)job;
    Model *model = model_parse(context, "input", input->bytes, input->length);
    check(context, model && model_bind(context, model, NULL, 0));

    model = model_parse(context, "surroundings", SURROUNDINGS, strlen(SURROUNDINGS));
    const char *text = text_slice(context->arena, input->bytes, input->length);
    const Item *formula = item_from_text(context->arena, "input", text);
    for (Scope scope = SCOPE_CONSTANT; scope <= SCOPE_EQUILIBRIUM; scope++) {
        model->variables[1].rate = expression_parse(context, model, formula, scope);
        check(context,
              model->variables[1].rate != NODE_NONE && model_bind(context, model, NULL, 0));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Context *context = context_new();
    Input input = {{read_input}, (const char *)bytes, length};
    if (!context || context_guard(context, &input.job) == STATUS_UNDECIDED)
        abort();
    context_free(context);
    return 0;
}
