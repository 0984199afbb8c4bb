#include "core/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 100, NEW_FILE_MODE = 0666 };

/* It lives in the context's arena, since the OutputFile may be on a stack that is abandoned. */
typedef struct Draft {
    FILE *stream;
    const char *temporary; /* NULL while the file has no name */
} Draft;

static void release(void *items, size_t count) {
    (void)count;
    Draft *draft = items;
    if (draft->stream)
        fclose(draft->stream);
    if (draft->temporary)
        unlink(draft->temporary);
    *draft = (Draft){0};
}

static bool fail_to_write(Context *context, OutputFile *file, Status status) {
    const int cause = errno;
    output_file_discard(file);
    return context_fail(context, status, "%s: cannot be written: %s", file->path, strerror(cause));
}

/* Creates a file beside the target: a new one, or a name for the nameless one open as `source`.
   Returns its descriptor, or -1. */
static int create_beside(Context *context, OutputFile *file, int source) {
    const char *handle = text_format(context->arena, "/proc/self/fd/%d", source);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        const char *name =
            text_format(context->arena, "%s.%ld-%d.part", file->target, (long)getpid(), attempt);
        int descriptor = source;
        if (source < 0)
            descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        else if (linkat(AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
            descriptor = -1;
        if (descriptor >= 0)
            file->draft->temporary = name;
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

/* A nameless file leaves nothing behind, however the program ends. */
static int create_hidden(Context *context, OutputFile *file) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0) {
        const char *folder = dirname(text_copy(context->arena, file->target));
        const int descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
        if (descriptor >= 0)
            return descriptor;
    }
#endif
    return create_beside(context, file, -1);
}

bool output_file_open(Context *context, OutputFile *file, const char *path) {
    *file = (OutputFile){.path = path,
                         .draft = arena_allocate_owning(context->arena, 1, sizeof(Draft), release)};
    struct stat earlier;
    const bool exists = stat(path, &earlier) == 0;
    if (exists && (!S_ISREG(earlier.st_mode) || text_equal(path, "/dev/stdout"))) {
        file->stream = file->draft->stream = fopen(path, "a");
        return file->stream || fail_to_write(context, file, STATUS_BAD_INPUT);
    }
    if (exists && access(path, W_OK) != 0)
        return fail_to_write(context, file, STATUS_BAD_INPUT);
    char resolved[PATH_MAX];
    file->target = realpath(path, resolved) ? text_copy(context->arena, resolved) : path;
    const int descriptor = create_hidden(context, file);
    if (descriptor >= 0 && exists)
        fchmod(descriptor, earlier.st_mode & 0777);
    file->stream = file->draft->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (descriptor >= 0 && !file->stream)
        close(descriptor);
    return file->stream || fail_to_write(context, file, STATUS_BAD_INPUT);
}

bool output_file_commit(Context *context, OutputFile *file) {
    const int descriptor = fileno(file->stream);
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    if (written && file->target)
        written = fsync(descriptor) == 0 &&
                  (file->draft->temporary || create_beside(context, file, descriptor) >= 0) &&
                  rename(file->draft->temporary, file->target) == 0;
    if (!written)
        return fail_to_write(context, file, STATUS_UNDECIDED);
    file->draft->temporary = NULL;
    output_file_discard(file);
    return true;
}

void output_file_discard(OutputFile *file) {
    if (file->draft)
        release(file->draft, 1);
    file->stream = NULL;
}
