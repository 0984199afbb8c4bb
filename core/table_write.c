#include "core/table_write.h"

#include "core/latex.h"
#include "core/text.h"

#include <ctype.h>
#include <string.h>

const char *const FORMAT_NAMES[FORMAT_COUNT] = {"table", "csv", "json", "latex", "markdown"};

static int visible_width(const char *text) {
    int width = 0;
    for (; *text; text++)
        width += ((unsigned char)*text & 0xC0) != 0x80;
    return width;
}

static bool is_control(char c) {
    return (unsigned char)c < ' ' || c == 0x7F;
}

/* Within a word, as in unstable_roots, an underscore means nothing. */
static bool is_markdown(const char *text, const char *at) {
    if (*at == '_')
        return at == text || !isalnum((unsigned char)at[-1]) || !isalnum((unsigned char)at[1]);
    return strchr("\\`*[]<>|&$~", *at) != NULL;
}

static void write_plain(FILE *stream, const char *text, bool markdown) {
    for (const char *at = text; *at; at++) {
        if (markdown && is_markdown(text, at))
            putc('\\', stream);
        putc(is_control(*at) ? ' ' : *at, stream);
    }
}

/* For a few characters fputs spends most of its time on a lock, and a stream has one writer. */
static void write_short(const char *text, FILE *stream) {
    for (; *text; text++)
        putc_unlocked(*text, stream);
}

/* A spreadsheet would run a text that starts like a formula; an apostrophe keeps it text. */
static void write_csv_text(FILE *stream, const char *text) {
    const char first = text[strspn(text, " \n")];
    const bool formula = first && strchr("=+-@\t\r", first);
    const bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    if (!formula && !quoted) {
        write_short(text, stream);
        return;
    }
    fprintf(stream, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            putc('"', stream);
        putc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

static void write_json_text(FILE *stream, const char *text) {
    putc('"', stream);
    for (const char *next = text; *text; text = next) {
        if (text_take_character(&next) == TEXT_INVALID_CHARACTER) {
            fputs("\\ufffd", stream);
        } else if (is_control(*text)) {
            fprintf(stream, "\\u%04x", (unsigned)*text);
        } else {
            if (*text == '"' || *text == '\\')
                putc('\\', stream);
            fwrite(text, 1, (size_t)(next - text), stream);
        }
    }
    putc('"', stream);
}

static void write_blanks(FILE *stream, int count) {
    for (int k = 0; k < count; k++)
        putc_unlocked(' ', stream);
}

static void write_aligned(const TableWriter *writer, int column, bool last, const char *text) {
    const int gap = writer->widths[column] - visible_width(text);
    const bool markdown = writer->format == FORMAT_MARKDOWN;
    if (writer->numeric[column])
        write_blanks(writer->stream, gap);
    write_plain(writer->stream, text, markdown);
    if (!writer->numeric[column] && (markdown || !last))
        write_blanks(writer->stream, gap);
}

static void write_cell(const TableWriter *writer, const Table *table, int column, bool last,
                       Cell cell) {
    FILE *stream = writer->stream;
    char buffer[CELL_BUFFER_SIZE];
    const char *text = cell_format(cell, buffer);
    if (writer->format == FORMAT_JSON) {
        write_json_text(stream, table->columns[column].name);
        fputs(": ", stream);
        if (cell.kind == CELL_TEXT)
            write_json_text(stream, text);
        else
            fputs(cell.kind == CELL_EMPTY ? "null" : text, stream);
    } else if (writer->format == FORMAT_LATEX) {
        (cell_is_number(cell) ? latex_write_number : latex_write_text)(stream, text);
    } else if (writer->format != FORMAT_CSV) {
        write_aligned(writer, column, last, text);
    } else if (cell.kind == CELL_TEXT) {
        write_csv_text(stream, text);
    } else {
        write_short(text, stream);
    }
}

/* With no cells, the header. */
static void write_line(const TableWriter *writer, const Table *table, const Cell *cells) {
    static const struct {
        const char *start, *between, *end;
    } PUNCTUATION[FORMAT_COUNT] = {
        [FORMAT_TABLE] = {"", "  ", "\n"},         [FORMAT_CSV] = {"", ",", "\n"},
        [FORMAT_JSON] = {"  {", ", ", "}"},        [FORMAT_LATEX] = {"  ", " & ", " \\\\\n"},
        [FORMAT_MARKDOWN] = {"| ", " | ", " |\n"},
    };
    int count = table->column_count;
    while (writer->format == FORMAT_TABLE && cells && count > 1 &&
           cells[count - 1].kind == CELL_EMPTY)
        count--;
    write_short(PUNCTUATION[writer->format].start, writer->stream);
    for (int i = 0; i < count; i++) {
        write_short(i ? PUNCTUATION[writer->format].between : "", writer->stream);
        if (!cells && writer->format == FORMAT_LATEX)
            latex_write_header(writer->stream, table->arena, table->columns[i]);
        else
            write_cell(writer, table, i, i + 1 == count,
                       cells ? cells[i] : cell_text(table->columns[i].name));
    }
    write_short(PUNCTUATION[writer->format].end, writer->stream);
}

bool table_write_is_aligned(const TableWriter *writer) {
    return writer->format != FORMAT_CSV && writer->format != FORMAT_JSON;
}

void table_write_expect(TableWriter *writer, const Table *table) {
    const bool aligned = table_write_is_aligned(writer);
    if (!writer->widths) {
        writer->widths = NEW(table->arena, int, table->column_count);
        writer->numeric = NEW(table->arena, bool, table->column_count);
        for (int i = 0; i < table->column_count; i++)
            writer->widths[i] = visible_width(table->columns[i].name);
    }
    for (int i = 0; i < table->column_count; i++) {
        for (int row = 0; row < table->row_count; row++) {
            char buffer[CELL_BUFFER_SIZE];
            const Cell cell = table_row(table, row)[i];
            const int width = aligned ? visible_width(cell_format(cell, buffer)) : 0;
            writer->widths[i] = width > writer->widths[i] ? width : writer->widths[i];
            writer->numeric[i] = writer->numeric[i] || cell_is_number(cell);
        }
    }
}

static void write_markdown_rule(const TableWriter *writer, const Table *table) {
    for (int i = 0; i < table->column_count; i++) {
        putc('|', writer->stream);
        for (int k = 0; k <= writer->widths[i]; k++)
            putc('-', writer->stream);
        putc(writer->numeric[i] ? ':' : '-', writer->stream);
    }
    fputs("|\n", writer->stream);
}

static void write_start(TableWriter *writer, const Table *table) {
    table_write_expect(writer, table);
    writer->started = true;
    if (writer->format == FORMAT_JSON) {
        putc('[', writer->stream);
        return;
    }
    if (writer->format == FORMAT_LATEX) {
        fputs("\\begin{tabular}{", writer->stream);
        for (int i = 0; i < table->column_count; i++)
            putc(writer->numeric[i] ? 'r' : 'l', writer->stream);
        fputs("}\n  \\hline\n", writer->stream);
    }
    write_line(writer, table, NULL);
    if (writer->format == FORMAT_LATEX)
        fputs("  \\hline\n", writer->stream);
    if (writer->format == FORMAT_MARKDOWN)
        write_markdown_rule(writer, table);
}

static void write_rows(TableWriter *writer, const Table *table) {
    if (!writer->started)
        write_start(writer, table);
    for (int row = 0; row < table->row_count; row++, writer->rows_written++) {
        if (writer->format == FORMAT_JSON)
            fputs(writer->rows_written ? ",\n" : "\n", writer->stream);
        write_line(writer, table, table_row(table, row));
    }
}

void table_write_piece(TableWriter *writer, Table *table) {
    write_rows(writer, table);
    table->row_count = 0;
}

void table_write_end(TableWriter *writer, const Table *table) {
    write_rows(writer, table);
    if (writer->format == FORMAT_JSON)
        fputs(writer->rows_written ? "\n]\n" : "]\n", writer->stream);
    if (writer->format == FORMAT_LATEX)
        fputs("  \\hline\n\\end{tabular}\n", writer->stream);
}

void table_write(FILE *stream, Format format, const Table *table) {
    TableWriter writer = {.stream = stream, .format = format};
    table_write_end(&writer, table);
}
