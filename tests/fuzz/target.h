/* What a target for libFuzzer defines, and what it may use. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "core/context.h"

/* Reads one input, with a fresh context. */
void fuzz_target(Context *context, const char *bytes, size_t length);

bool fuzz_is_text(const char *bytes); /* in UTF-8 */

/* Aborts unless a failure has a message, in UTF-8, and a success has none. Ends the trial. */
void fuzz_check(Context *context, ContextTrial trial, bool succeeded);

#endif
