#include "plots/markup.h"

#include "core/symbol.h"
#include "plots/bytes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Appends one character so that it shows as itself, and returns the bytes used. */
static size_t append_literal(Arena *arena, Bytes *markup, const char *text) {
    const char *next = text;
    const uint32_t code = text_take_character(&next);
    const size_t length = (size_t)(next - text);
    if (code == TEXT_INVALID_CHARACTER || code == 0xFFFE || code == 0xFFFF) /* XML bars these */
        bytes_print(arena, markup, "�");
    else if (*text == '\\') /* the terminals disagree on how to escape one; this is U+2216 */
        bytes_print(arena, markup, "∖");
    else if (length == 1 && iscntrl((unsigned char)*text))
        bytes_print(arena, markup, *text == '\n' ? "\n" : " ");
    else
        bytes_print(arena, markup, "%s%.*s", strchr("^_@&~{}", *text) ? "\\" : "", (int)length,
                    text);
    return length;
}

const char *markup_text(Arena *arena, const char *text) {
    Bytes markup = {0};
    while (*text)
        text += append_literal(arena, &markup, text);
    return markup.start ? markup.start : "";
}

const char *markup_symbol(Arena *arena, const char *name) {
    const Symbol symbol = symbol_split(arena, name);
    if (!*symbol.base)
        return markup_text(arena, name);
    const char *base = symbol.greek ? symbol.greek : symbol.base;
    if (symbol_is_letter(symbol))
        base = text_format(arena, ITALIC("%s"), base);
    if (!*symbol.subscript)
        return base;
    const bool is_index = isalpha((unsigned char)symbol.subscript[0]) && !symbol.subscript[1];
    return text_format(arena, is_index ? "%s_" ITALIC("%s") : "%s_{%s}", base,
                       markup_text(arena, symbol.subscript));
}

/* The length of "^2" or "^0.5" if that is the whole exponent, else 0. */
static size_t plain_power_length(const char *caret) {
    const size_t length = 1 + strspn(caret + 1, "0123456789.");
    const char next = caret[length + strspn(caret + length, " ")];
    return length > 1 && next != '^' && next != 'e' && next != 'E' ? length : 0;
}

const char *markup_expression(Arena *arena, const char *text, int most) {
    Bytes markup = {0};
    const char *at = text;
    while (*at && at - text < most) {
        size_t length = 0;
        if (isalpha((unsigned char)*at) && (at == text || !isdigit((unsigned char)at[-1])))
            while (isalnum((unsigned char)at[length]) || at[length] == '_')
                length++;
        if (length > 0)
            bytes_print(arena, &markup, "%s", markup_symbol(arena, text_slice(arena, at, length)));
        else if (*at == '^' && (length = plain_power_length(at)) > 0)
            bytes_print(arena, &markup, "^{%.*s}", (int)length - 1, at + 1);
        else if (*at == '-')
            bytes_print(arena, &markup, "−");
        else if (*at == '*' && at[1] != '*' && (at == text || at[-1] != '*'))
            bytes_print(arena, &markup, "·");
        else
            length = append_literal(arena, &markup, *at == '\n' ? " " : at);
        at += length ? length : 1;
    }
    bytes_print(arena, &markup, "%s", *at ? "…" : "");
    return markup.start;
}

const char *markup_number(Arena *arena, double value, int digits) {
    const char *sign = value < 0 ? "−" : "";
    char *text = text_format(arena, "%.*g", digits, value < 0 ? -value : value + 0.0);
    char *exponent = strchr(text, 'e');
    if (!exponent)
        return text_format(arena, "%s%s", sign, text);
    *exponent = '\0';
    const long power = strtol(exponent + 1, NULL, 10);
    return text_format(arena, "%s%s10^{%s%ld}", sign,
                       text_equal(text, "1") ? "" : text_format(arena, "%s×", text),
                       power < 0 ? "−" : "", labs(power));
}

static const char *script_of(Arena *arena, char place, const char *text, const char *size) {
    const char *font =
        text_format(arena, "%s%s", isalpha((unsigned char)*text) ? ":Italic" : "", size);
    return text_format(arena, *font ? "%c{/%s %s}" : "%c{%s%s}", place, font, text);
}

/* After @ a script takes no room, so the narrower one goes there. In SVG the second one comes out
   at full size unless its size differs from the first's. */
const char *markup_stacked(Arena *arena, const char *base, const char *below, const char *above) {
    const bool wide_above = markup_width(above) > markup_width(below);
    return text_format(
        arena, "%s@%s%s", base,
        script_of(arena, wide_above ? '_' : '^', wide_above ? below : above, ""),
        script_of(arena, wide_above ? '^' : '_', wide_above ? above : below, "*0.99"));
}

/* Roughly as in Times. */
static double character_width(char first_byte) {
    const unsigned char byte = (unsigned char)first_byte;
    if (byte >= 0x80)
        return is_continuation(first_byte) ? 0 : byte > 0xE2 ? 1 : 0.58;
    if (strchr(" .,:;'()[]-/|!fijlrtI", byte))
        return 0.3;
    return isupper(byte) || strchr("mw@%&", byte) ? 0.75 : 0.5;
}

/* Measures one character or one group in braces, with any ^, _ or @ before it, and steps past. */
static double measure(const char **text) {
    double scale = 1, width = 0;
    const char *at = *text;
    for (; *at && strchr("^_@", *at); at++)
        scale *= *at == '@' ? 0 : 0.8;
    if (*at == '{') {
        at = at[1] == '/' && strchr(at, ' ') ? strchr(at, ' ') + 1 : at + 1;
        while (*at && *at != '}')
            width += measure(&at);
    } else if (*at) {
        at += *at == '\\' && at[1];
        width = character_width(*at);
    }
    *text = at + (*at != '\0');
    return scale * width;
}

double markup_width(const char *markup) {
    double widest = 0, width = 0;
    while (*markup) {
        const bool ends_line = *markup == '\n';
        width += measure(&markup);
        width = ends_line ? 0 : width;
        widest = width > widest ? width : widest;
    }
    return widest;
}

const char *markup_wrap(Arena *arena, const char *markup, double width) {
    char *text = text_format(arena, "%s", markup);
    char *line = text, *last_space = NULL;
    int depth = 0;
    for (char *at = text;; at++) {
        const char byte = *at;
        if (byte == '\\' && at[1])
            at++;
        depth += (byte == '{') - (byte == '}');
        if (byte && (depth > 0 || (byte != ' ' && byte != '\n')))
            continue;
        *at = '\0';
        if (last_space && markup_width(line) > width) {
            *last_space = '\n';
            line = last_space + 1;
        }
        if (!byte)
            return text;
        *at = byte;
        last_space = byte == ' ' ? at : NULL;
        line = byte == ' ' ? line : at + 1;
    }
}

int markup_line_count(const char *markup) {
    int count = *markup != '\0';
    for (; *markup; markup++)
        count += *markup == '\n';
    return count;
}

const char *markup_quote(Arena *arena, const char *text) {
    Bytes quoted = {0};
    bytes_print(arena, &quoted, "\"");
    for (; *text; text++) {
        if (*text == '\n')
            bytes_print(arena, &quoted, "\\n");
        else if (*text == '"' || *text == '\\')
            bytes_print(arena, &quoted, "\\%c", *text);
        else if (*text == '`') /* would run a command, even between quotes */
            bytes_print(arena, &quoted, "\\140");
        else if (iscntrl((unsigned char)*text)) /* after a leading 0, gnuplot reads four digits */
            bytes_print(arena, &quoted, *text < 0100 ? "\\%04o" : "\\%o", (unsigned)*text);
        else
            bytes_append(arena, &quoted, text, 1);
    }
    bytes_print(arena, &quoted, "\"");
    return quoted.start;
}
