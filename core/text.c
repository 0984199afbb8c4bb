#include "core/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_COMPARED = 64 };

char *text_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = NEW(arena, char, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *text_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

char *text_slice(Arena *arena, const char *start, size_t length) {
    return memcpy(NEW(arena, char, length + 1), start, length);
}

char *text_copy(Arena *arena, const char *text) {
    return text ? text_slice(arena, text, strlen(text)) : NULL;
}

bool text_equal(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

uint32_t text_take_character(const char **at) {
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*at)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    const int more = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3FU >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return TEXT_INVALID_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || character < SMALLEST[more] ||
        character >= TEXT_INVALID_CHARACTER || (character >= 0xD800 && character <= 0xDFFF))
        return TEXT_INVALID_CHARACTER;
    *at += more;
    return character;
}

int text_find_character(uint32_t character, const char *characters) {
    for (int i = 0; *characters; i++)
        if (text_take_character(&characters) == character)
            return i;
    return -1;
}

char *text_join(Arena *arena, const char *const *words, int count) {
    size_t size = 1;
    for (int i = 0; i < count; i++)
        size += strlen(words[i]) + 2;
    char *text = NEW(arena, char, size), *end = text;
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), words[i]);
    return text;
}

int text_find(const char *word, const char *const *words, int count) {
    for (int i = 0; i < count; i++)
        if (text_equal(word, words[i]))
            return i;
    return -1;
}

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* Damerau-Levenshtein distance, in halves: a change of letter case costs 1, any other edit 2. */
static int edit_distance(const char *a, int rows, const char *b, int columns) {
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = 2 * (i + j);
                continue;
            }
            const int x = (unsigned char)a[i - 1], y = (unsigned char)b[j - 1];
            const int change = x == y ? 0 : tolower(x) == tolower(y) ? 1 : 2;
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + change, smaller(cost[i - 1][j], cost[i][j - 1]) + 2);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 2);
        }
    return cost[rows][columns];
}

const char *text_nearest(const char *word, const char *const *candidates, int count) {
    const int length = (int)strnlen(word, LONGEST_COMPARED);
    int best = length == 1 ? 2 : 3 + 2 * (length / 5);
    const char *nearest = NULL;
    for (int i = 0; i < count; i++) {
        const int distance = edit_distance(word, length, candidates[i],
                                           (int)strnlen(candidates[i], LONGEST_COMPARED));
        if (distance < best) {
            best = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}

const char *text_suggest(Arena *arena, const char *word, const char *const *candidates, int count) {
    const char *nearest = text_nearest(word, candidates, count);
    return nearest ? text_format(arena, "; did you mean '%s'?", nearest) : "";
}
