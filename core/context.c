#include "core/context.h"

#include <stdlib.h>

Context *context_new(void) {
    Context *context = calloc(1, sizeof *context);
    if (context)
        context->arena = arena_new(&context->exhausted);
    if (context && context->arena)
        return context;
    free(context);
    return NULL;
}

void context_free(Context *context) {
    arena_close(context->arena);
    free(context);
}

Status context_guard(Context *context, Job *job) {
    if (setjmp(context->exhausted) == 0) {
        job->run(job, context);
    } else {
        context->status = STATUS_UNDECIDED;
        context->error = "out of memory";
    }
    return context->status;
}

bool context_fail(Context *context, Status status, const char *format, ...) {
    if (context->error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    context->error = text_vformat(context->arena, format, arguments);
    va_end(arguments);
    context->status = status;
    return false;
}

bool context_fail_at(Context *context, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = text_vformat(context->arena, format, arguments);
    va_end(arguments);
    if (place.line == 0)
        return context_fail(context, STATUS_BAD_INPUT, "%s: %s", place.file, cause);
    return context_fail(context, STATUS_BAD_INPUT, "%s:%d:%d: %s", place.file, place.line,
                        place.column, cause);
}

static void add_note(Context *context, const char *note) {
    if (text_find(note, context->notes, context->note_count) < 0)
        *APPEND(context->arena, context->notes, context->note_count) = note;
}

void context_note(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(context, text_vformat(context->arena, format, arguments));
    va_end(arguments);
}

void context_undecided(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *reason = text_vformat(context->arena, format, arguments);
    va_end(arguments);
    add_note(context, text_format(context->arena, "undecided: %s", reason));
    context_worsen(context, STATUS_UNDECIDED);
}

void context_worsen(Context *context, Status status) {
    static const int GRAVITY[] = {
        [STATUS_OK] = 0, [STATUS_UNDECIDED] = 1, [STATUS_CHECK_FAILED] = 2, [STATUS_BAD_INPUT] = 3};
    if (GRAVITY[status] > GRAVITY[context->status])
        context->status = status;
}

ContextTrial context_begin_trial(Context *context) {
    const ContextTrial trial = {context->status, context->error};
    context->error = NULL;
    return trial;
}

const char *context_end_trial(Context *context, ContextTrial trial) {
    const char *error = context->error;
    context->status = trial.status;
    context->error = trial.error;
    return error;
}
