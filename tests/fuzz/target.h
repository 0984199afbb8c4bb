/* What a target for libFuzzer defines, and what it may use. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "core/context.h"

/* Reads one input, with a fresh context. */
void fuzz_target(Context *context, const char *bytes, size_t length);

/* Ends the trial. Aborts unless a failure has a message and a success has none. The message must be
   UTF-8 if `option` is, which it may quote; for a file that is "". */
void fuzz_check(Context *context, ContextTrial trial, bool succeeded, const char *option);

#endif
