#include "models/encoding.h"

#include <iconv.h>
#include <string.h>

#define LEGACY "WINDOWS-1252"

enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_FILE_MARK = 0x1A, MOST_BYTES_PER_BYTE = 3 };

bool encoding_is_space(uint32_t character) {
    return character == ' ' || character == 0xA0 || (character >= 0x2000 && character <= 0x200B) ||
           character == 0x202F || character == 0x205F || character == 0x3000;
}

/* Without a byte-order mark, wide text shows in the zero bytes of its first character. */
static const char *detect(const char *bytes, size_t length) {
    const bool little = length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || (*bytes && !bytes[1]));
    if (little)
        return length >= 4 && !bytes[2] && !bytes[3] ? "UTF-32LE" : "UTF-16LE";
    if (length >= 2 && (memcmp(bytes, "\xFE\xFF", 2) == 0 || !*bytes))
        return bytes[1] ? "UTF-16BE" : "UTF-32BE";
    if (strncmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        return NULL;
    /* A stray byte in a file that is mostly UTF-8 is a fault, and does not change the rest. */
    int invalid = 0, wide = 0;
    for (const char *at = bytes; at < bytes + length;) {
        const uint32_t character = text_take_character(&at);
        invalid += character == TEXT_INVALID_CHARACTER;
        wide += character >= 0x80 && character != TEXT_INVALID_CHARACTER;
    }
    return invalid > 0 && invalid >= wide ? LEGACY : NULL;
}

/* What cannot be converted ends the result with a byte that is not UTF-8. */
static char *convert(Arena *arena, const char *encoding, char *bytes, size_t *length) {
    size_t room = MOST_BYTES_PER_BYTE * *length;
    char *text = NEW(arena, char, room + 2), *end = text;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        iconv(converter, &bytes, length, &end, &room);
        iconv_close(converter);
    }
    if (*length > 0)
        *end++ = '\xFF';
    *length = (size_t)(end - text);
    return text;
}

static bool is_line_break(uint32_t character) {
    return character == '\n' || character == '\r' || character == '\f' || character == 0x85 ||
           character == 0x2028 || character == 0x2029;
}

bool encoding_is_printable(uint32_t character) {
    return character == '\t' || (character >= ' ' && character < 0x7F) ||
           (character >= 0xA0 && character < TEXT_INVALID_CHARACTER && character != 0xFFFE &&
            character != 0xFFFF);
}

char *encoding_normalise(Context *context, const char *file, const char *bytes, size_t length) {
    char *copy = text_slice(context->arena, bytes, length);
    const char *encoding = detect(copy, length);
    const char *at = encoding ? convert(context->arena, encoding, copy, &length) : copy;
    char *text = NEW(context->arena, char, length + 3), *end = text;
    *end++ = '\n';
    Place place = {file, 1, 1};
    for (const char *last = at + length; at < last;) {
        const char *start = at;
        const uint32_t character = text_take_character(&at);
        if (character == BYTE_ORDER_MARK || (character == '\r' && *at == '\n') ||
            (character == END_OF_FILE_MARK && at == last))
            continue;
        if (is_line_break(character)) {
            *end++ = '\n';
            place = (Place){file, place.line + 1, 0};
        } else if (encoding_is_space(character)) {
            *end++ = ' ';
        } else if (encoding_is_printable(character)) {
            while (start < at)
                *end++ = *start++;
        } else {
            context_fail_at(context, place, "this is not text; save the file as plain UTF-8 text");
            return NULL;
        }
        place.column++;
    }
    if (encoding && text_equal(encoding, LEGACY))
        context_note(context, "%s is not UTF-8, and was read as Windows-1252", file);
    return text + 1;
}
