/* A file that appears whole or not at all: it is written under no name, or a temporary one, and
   takes its place by a rename. A device or a pipe, such as /dev/stdout, is written directly.
   One that is still open when its context is freed, as after running out of memory, is discarded.
 */
#ifndef CORE_OUTPUT_FILE_H
#define CORE_OUTPUT_FILE_H

#include "core/context.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;    /* as the user gave it */
    const char *target;  /* the same with links followed; NULL when written directly */
    struct Draft *draft; /* what must be closed and removed */
} OutputFile;

bool output_file_open(Context *context, OutputFile *file, const char *path);

/* Each of these closes the stream. After a failure, an earlier file is as it was. */
bool output_file_commit(Context *context, OutputFile *file);
void output_file_discard(OutputFile *file);

#endif
