#include "core/html.h"

#include "core/resource.h"
#include "core/text.h"

void html_begin(FILE *stream, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          stream);
    html_element(stream, "title", NULL, title);
    fprintf(stream, "<style>\n%s</style>\n</head>\n<body>\n", resource_text("core/page.css"));
}

void html_end(FILE *stream) {
    fputs("</body>\n</html>\n", stream);
}

void html_text(FILE *stream, const char *text) {
    while (*text) {
        const char *start = text;
        const uint32_t c = text_take_character(&text);
        if (c == '<')
            fputs("&lt;", stream);
        else if (c == '>')
            fputs("&gt;", stream);
        else if (c == '&')
            fputs("&amp;", stream);
        else if (c == '"')
            fputs("&quot;", stream);
        else if (c == TEXT_INVALID_CHARACTER || (c < ' ' && c != '\n' && c != '\t' && c != '\r'))
            fputs("\uFFFD", stream);
        else
            fwrite(start, 1, (size_t)(text - start), stream);
    }
}

void html_element(FILE *stream, const char *tag, const char *class, const char *text) {
    if (!*text)
        return;
    if (class)
        fprintf(stream, "<%s class=\"%s\">", tag, class);
    else
        fprintf(stream, "<%s>", tag);
    html_text(stream, text);
    fprintf(stream, "</%s>\n", tag);
}

void html_cell(FILE *stream, Cell cell) {
    char buffer[CELL_BUFFER_SIZE];
    fputs(cell_is_number(cell) ? "<td class=\"number\">" : "<td>", stream);
    html_text(stream, cell_format(cell, buffer));
    fputs("</td>", stream);
}

static bool has_numbers(const Table *table, int column) {
    for (int row = 0; row < table->row_count; row++)
        if (cell_is_number(table_row(table, row)[column]))
            return true;
    return false;
}

void html_table(FILE *stream, const Table *table) {
    fputs("<div class=\"wide\"><table>\n<thead><tr>", stream);
    for (int i = 0; i < table->column_count; i++)
        html_element(stream, "th", has_numbers(table, i) ? "number" : NULL, table->columns[i].name);
    fputs("</tr></thead>\n<tbody>\n", stream);
    for (int row = 0; row < table->row_count; row++) {
        fputs("<tr>", stream);
        for (int i = 0; i < table->column_count; i++)
            html_cell(stream, table_row(table, row)[i]);
        fputs("</tr>\n", stream);
    }
    fputs("</tbody>\n</table></div>\n", stream);
}

static void write_base64(FILE *stream, const unsigned char *bytes, size_t length) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < length ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            putc(at + i <= length ? DIGITS[group >> (18 - 6 * i) & 63] : '=', stream);
    }
}

void html_image(FILE *stream, const char *format, const char *bytes, size_t length,
                const char *description) {
    fputs("<img alt=\"", stream);
    html_text(stream, description);
    fprintf(stream, "\" src=\"data:image/%s;base64,",
            text_equal(format, "svg") ? "svg+xml" : "png");
    write_base64(stream, (const unsigned char *)bytes, length);
    fputs("\">\n", stream);
}
