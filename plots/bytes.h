/* A growing run of bytes in an arena, always followed by a zero. Start with {0}. */
#ifndef PLOTS_BYTES_H
#define PLOTS_BYTES_H

#include "core/text.h"

typedef struct {
    char *start; /* NULL until something, even nothing, is appended */
    size_t length, capacity;
} Bytes;

void bytes_append(Arena *arena, Bytes *bytes, const char *start, size_t length);
void bytes_print(Arena *arena, Bytes *bytes, const char *format, ...) PRINTF_LIKE(3);

#endif
