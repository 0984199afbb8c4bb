#include "core/context.h"

#include <stdlib.h>
#include <string.h>

const char CONTEXT_OUT_OF_MEMORY[] = "out of memory";
static const char UNDECIDED[] = "undecided: ";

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

static void close_root(void *items, size_t count) {
    (void)count;
    Arena *root = ((Context *)items)->arena;
    if (root)
        arena_close(root);
}

Context *context_open(Arena *arena) {
    Context *context = arena_allocate_owning(arena, 1, sizeof *context, close_root);
    context->arena = arena_new(&context->exhausted);
    if (!context->arena)
        arena_give_up(arena);
    return context;
}

Status context_guard(Context *context, Job *job) {
    if (setjmp(context->exhausted) == 0) {
        job->run(job, context);
    } else {
        context->status = STATUS_UNDECIDED;
        context->error = CONTEXT_OUT_OF_MEMORY;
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

const char *context_undecided_part(const char *note) {
    return strncmp(note, UNDECIDED, strlen(UNDECIDED)) == 0 ? note + strlen(UNDECIDED) : NULL;
}

void context_undecided(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *reason = text_vformat(context->arena, format, arguments);
    va_end(arguments);
    add_note(context, text_format(context->arena, "%s%s", UNDECIDED, reason));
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
