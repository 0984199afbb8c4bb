/* The input is read as a model file, and its ages are reduced to delay equations. */
#include "tests/fuzz/target.h"

#include "models/dynamics.h"
#include "models/model_read.h"

void fuzz_target(Context *context, const char *bytes, size_t length) {
    const ContextTrial trial = context_begin_trial(context);
    const Model *model = model_parse(context, "input", bytes, length);
    const Model *bound = model ? model_bind(context, model, NULL, 0) : NULL;
    fuzz_check(context, trial, bound && dynamics_new(context, bound), "");
}
