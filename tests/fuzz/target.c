#include "tests/fuzz/target.h"

#include <stdlib.h>

typedef struct {
    Job job;
    const char *bytes;
    size_t length;
} Input;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static bool is_text(const char *bytes) {
    while (*bytes)
        if (text_take_character(&bytes) == TEXT_INVALID_CHARACTER)
            return false;
    return true;
}

void fuzz_check(Context *context, ContextTrial trial, bool succeeded, const char *option) {
    const char *error = context_end_trial(context, trial);
    if (succeeded == (error != NULL) || (error && is_text(option) && !is_text(error)))
        abort();
}

static void read_input(Job *job, Context *context) {
    const Input *input = (const Input *)job;
    fuzz_target(context, input->bytes, input->length);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Context *context = context_new();
    Input input = {{read_input}, (const char *)bytes, length};
    if (!context || context_guard(context, &input.job) != STATUS_OK)
        abort();
    context_free(context);
    return 0;
}
