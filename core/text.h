/* Strings that live in an arena. */
#ifndef CORE_TEXT_H
#define CORE_TEXT_H

#include "core/arena.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

char *text_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *text_vformat(Arena *arena, const char *format, va_list arguments);
char *text_slice(Arena *arena, const char *start, size_t length);
char *text_copy(Arena *arena, const char *text); /* NULL stays NULL */
bool text_equal(const char *a, const char *b);

enum { TEXT_INVALID_CHARACTER = 0x110000 };

/* The code point at *at, which moves past it. A byte that is not UTF-8 is TEXT_INVALID_CHARACTER.
 */
uint32_t text_take_character(const char **at);

/* The position of a character in a UTF-8 text, counted in characters, or -1. */
int text_find_character(uint32_t character, const char *characters);

/* "a, b, c" */
char *text_join(Arena *arena, const char *const *words, int count);

/* The position of `word` among `words`, or -1. */
int text_find(const char *word, const char *const *words, int count);

/* The candidate that `word` most likely misspells, or NULL. */
const char *text_nearest(const char *word, const char *const *candidates, int count);

/* "; did you mean 'gamma'?" for the nearest candidate, or "" if none is near. */
const char *text_suggest(Arena *arena, const char *word, const char *const *candidates, int count);

#endif
