#include "models/mend.h"

#include <ctype.h>
#include <string.h>

static const char *line_start(const char *at) {
    while (at[-1] != '\n')
        at--;
    return at;
}

static const char *offer(Arena *arena, const char *line) {
    return strlen(line) > LONGEST_MENDED ? "" : text_format(arena, "\n    write: %s", line);
}

/* The file's line with `removed` bytes at `at` replaced. */
static const char *mend_line(Arena *arena, const char *at, size_t removed, const char *inserted) {
    const char *start = line_start(at), *rest = at + removed;
    return offer(arena, text_format(arena, "%.*s%s%.*s", (int)(at - start), start, inserted,
                                    (int)strcspn(rest, "\n"), rest));
}

const char *mend_line_of(Arena *arena, const Item *item, const char *text) {
    const char *at = item->source;
    const size_t length = strlen(item->text);
    if (at && (*at == '"' || *at == '\''))
        at++;
    if (at && strncmp(at, item->text, length) == 0)
        return mend_line(arena, at, length, text);
    char *line = text_format(arena, "%s", text);
    for (char *gap = strchr(line, '\n'); gap; gap = strchr(gap, '\n'))
        *gap = gap[1] ? ' ' : '\0';
    return offer(arena, line);
}

static const char *mend_separator(Arena *arena, const char *start) {
    const char *sign = start + strcspn(start, "=:\n"), *gap = sign;
    if (*sign != '=' && (*sign != ':' || isspace((unsigned char)sign[1]) || !sign[1]))
        return "";
    while (gap > start && gap[-1] == ' ')
        gap--;
    return mend_line(arena, gap, (size_t)(sign - gap) + 1 + strspn(sign + 1, " "), ": ");
}

const char *mend_entry(Arena *arena, const Item *item) {
    return item->source && strpbrk(item->text, "=:") ? mend_separator(arena, item->source) : "";
}

bool mend_is_decimal_comma(const char *start, const char *at) {
    return at > start && *at == ',' && isdigit((unsigned char)at[-1]) &&
           isdigit((unsigned char)at[1]);
}

bool mend_may_part_thousands(const char *start, const char *comma) {
    const char *first = comma;
    while (first > start && isdigit((unsigned char)first[-1]))
        first--;
    return *first != '0' && comma - first <= 3 && strspn(comma + 1, "0123456789") == 3;
}

/* The end of the unquoted value at `start`, were commas and colons in brackets part of it. NULL if
   the brackets do not close on the line. */
static const char *value_end(const char *start, const char *stops) {
    int depth = 0;
    const char *at = start;
    for (; *at && *at != '\n' && strncmp(at, " #", 2) != 0; at++) {
        if (depth == 0 && strchr(stops, *at))
            break;
        if (at - start > LONGEST_MENDED)
            return NULL;
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    }
    while (at > start && at[-1] == ' ')
        at--;
    return depth == 0 ? at : NULL;
}

static const char *mend_by_quotes(Arena *arena, const char *start, const char *end) {
    const size_t length = end ? (size_t)(end - start) : 0;
    if (length == 0 || strcspn(start, "\"\\") < length)
        return "";
    return mend_line(arena, start, length, text_format(arena, "\"%.*s\"", (int)length, start));
}

/* Where the value after the last ": " before `at` starts, on the same line; NULL if none does. */
static const char *value_start(const char *at) {
    const char *start = line_start(at);
    for (const char *colon = at - 1; colon >= start; colon--)
        if (colon[0] == ':' && colon[1] == ' ')
            return colon + 1 + strspn(colon + 1, " ");
    return NULL;
}

const char *mend_explain_syntax(Arena *arena, const char *at) {
    const char *line = line_start(at), *value = value_start(at);
    const size_t indentation = strspn(line, " \t");
    if (memchr(line, '\t', indentation))
        return text_format(arena, "indent with spaces, not tabs%s",
                           mend_line(arena, line, indentation, "  "));
    if (strncmp(line + indentation, "```", 3) == 0)
        return "``` is Markdown, not YAML; delete the lines that start with it";
    if (!value || !*at)
        return NULL;
    if (at == value && *at == '-')
        return text_format(arena, "YAML takes '- ' for the start of a list%s",
                           mend_line(arena, at, 1 + strspn(at + 1, " "), "-"));
    if (*value == '>')
        return text_format(arena, "a value that starts with '>' needs quotes%s",
                           mend_by_quotes(arena, value, value_end(value, ",}")));
    if (*at == ':' && !memchr(line, '{', (size_t)(at - line)))
        return text_format(arena,
                           "each entry needs its own line, and a text with ': ' needs quotes%s",
                           mend_by_quotes(arena, value, value_end(value, "")));
    if (at > value && strchr("[{", *at) && !strchr("{\"'", *value) &&
        !memchr(value, ',', (size_t)(at - value)))
        return text_format(arena, "here a formula with '%c' needs quotes%s", *at,
                           mend_by_quotes(arena, value, value_end(value, ",}")));
    return NULL;
}

const char *mend_explain_comma(Arena *arena, const Item *item, bool in_map) {
    const size_t length = strlen(item->text);
    const char *start = item->source;
    if (length == 0 || strncmp(start, item->text, length) != 0 || start[length] != ',')
        return NULL;
    const char *end = value_end(start, ",:]}");
    if (end && end > start + length && !memchr(start, ':', (size_t)(end - start)))
        return text_format(arena, "inside {...} or [...], a formula with a comma needs quotes%s",
                           mend_by_quotes(arena, start, end));
    if (in_map && mend_is_decimal_comma(start, start + length))
        return text_format(arena, MEND_DECIMAL_COMMA "%s",
                           mend_may_part_thousands(start, start + length)
                               ? ""
                               : mend_line(arena, start + length, 1, "."));
    return NULL;
}

static void round_brackets(char *open) {
    const char *close = value_end(open + 1, "]");
    if (!close)
        return;
    close += strspn(close, " ");
    const char *next = *close == ']' ? close + 1 + strspn(close + 1, " \t") : "";
    if (*next && !strchr(",]}#\n", *next)) {
        *open = '(';
        open[close - open] = ')';
    }
}

void mend_leading_brackets(char *text) {
    for (char *line = text; *line; line += *line == '\n') {
        char *colon = line + strcspn(line, ":{[#\"'\n");
        if (colon[0] == ':' && colon[1] == ' ' && colon[1 + strspn(colon + 1, " ")] == '[')
            round_brackets(colon + 1 + strspn(colon + 1, " "));
        line += strcspn(line, "\n");
    }
}
