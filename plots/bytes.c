#include "plots/bytes.h"

#include <stdio.h>
#include <string.h>

static void reserve(Arena *arena, Bytes *bytes, size_t more) {
    if (bytes->length + more < bytes->capacity)
        return;
    bytes->capacity = 2 * (bytes->length + more) + 64;
    char *larger = NEW(arena, char, bytes->capacity);
    if (bytes->start)
        memcpy(larger, bytes->start, bytes->length);
    bytes->start = larger;
}

void bytes_append(Arena *arena, Bytes *bytes, const char *start, size_t length) {
    reserve(arena, bytes, length);
    memcpy(bytes->start + bytes->length, start, length);
    bytes->length += length;
    bytes->start[bytes->length] = '\0';
}

void bytes_print(Arena *arena, Bytes *bytes, const char *format, ...) {
    size_t length = 0;
    do {
        reserve(arena, bytes, length);
        va_list arguments;
        va_start(arguments, format);
        length = (size_t)vsnprintf(bytes->start + bytes->length, bytes->capacity - bytes->length,
                                   format, arguments);
        va_end(arguments);
    } while (bytes->length + length >= bytes->capacity);
    bytes->length += length;
}
