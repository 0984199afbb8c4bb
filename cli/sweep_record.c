#include "cli/sweep_record.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const POINT_STATUS_NAMES[POINT_STATUS_COUNT] = {"ok", "empty", "against", "undecided",
                                                            "failed"};

/* The fields with which the line of a point starts. */
enum { AT_KIND, AT_POINT, AT_STATUS, AT_REASON, AT_COLUMNS, AT_NOTE_COUNT, AT_NOTES };

uint32_t record_checksum(const char *bytes, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 16777619U;
    return hash;
}

static void spell_checksum(const char *line, size_t length, char text[CHECKSUM_LENGTH + 1]) {
    snprintf(text, CHECKSUM_LENGTH + 1, "%08" PRIx32,
             record_checksum(line + CHECKSUM_LENGTH, length - CHECKSUM_LENGTH));
}

static size_t begin_line(Arena *arena, Bytes *out) {
    bytes_append(arena, out, "00000000", CHECKSUM_LENGTH);
    return out->length - CHECKSUM_LENGTH;
}

static void add_field(Arena *arena, Bytes *out, const char *prefix, const char *text) {
    bytes_append(arena, out, "\t", 1);
    bytes_append(arena, out, prefix, strlen(prefix));
    for (;; text++) {
        const size_t plain = strcspn(text, "\\\t\n");
        bytes_append(arena, out, text, plain);
        text += plain;
        if (!*text)
            return;
        bytes_append(arena, out, *text == '\t' ? "\\t" : *text == '\n' ? "\\n" : "\\\\", 2);
    }
}

static void end_line(Arena *arena, Bytes *out, size_t start) {
    char checksum[CHECKSUM_LENGTH + 1];
    bytes_append(arena, out, "\n", 1);
    spell_checksum(out->start + start, out->length - start, checksum);
    memcpy(out->start + start, checksum, CHECKSUM_LENGTH);
}

void record_write_line(Arena *arena, Bytes *out, Fields fields) {
    const size_t start = begin_line(arena, out);
    for (int i = 0; i < fields.count; i++)
        add_field(arena, out, "", fields.texts[i]);
    end_line(arena, out, start);
}

Fields record_read_line(Arena *arena, char *line, size_t length) {
    char checksum[CHECKSUM_LENGTH + 1];
    if (length < CHECKSUM_LENGTH + 2 || line[CHECKSUM_LENGTH] != '\t' || line[length - 1] != '\n')
        return (Fields){0};
    spell_checksum(line, length, checksum);
    if (memcmp(line, checksum, CHECKSUM_LENGTH) != 0)
        return (Fields){0};
    const char **texts = NULL;
    int count = 0;
    char *to = line + CHECKSUM_LENGTH;
    for (const char *at = to, *end = line + length - 1; at < end; at++, to++) {
        if (*at == '\t') {
            *to = '\0';
            *APPEND(arena, texts, count) = to + 1;
        } else if (*at == '\\' && ++at < end) {
            *to = (char)(*at == 't' ? '\t' : *at == 'n' ? '\n' : *at);
        } else {
            *to = *at;
        }
    }
    *to = '\0';
    return (Fields){texts, count};
}

static void add_cells(Arena *arena, Bytes *out, const Cell *cells, int count) {
    static const char *const PREFIXES[] = {[CELL_EMPTY] = "",
                                           [CELL_INTEGER] = "i",
                                           [CELL_DOUBLE] = "n",
                                           [CELL_DECIMAL] = "n",
                                           [CELL_TEXT] = "t"};
    char buffer[CELL_BUFFER_SIZE];
    for (int i = 0; i < count; i++)
        add_field(arena, out, PREFIXES[cells[i].kind], cell_format(cells[i], buffer));
}

static Cell *read_cells(Arena *arena, const char *const *texts, int count) {
    Cell *cells = NEW(arena, Cell, count);
    for (int i = 0; i < count; i++)
        if (texts[i][0] == 'i')
            cells[i] = cell_integer(strtol(texts[i] + 1, NULL, 10));
        else if (texts[i][0])
            cells[i] = texts[i][0] == 'n' ? cell_decimal(texts[i] + 1) : cell_text(texts[i] + 1);
    return cells;
}

/* Returns the line's checksum. */
static const char *write_columns(Arena *arena, Bytes *out, const Table *table) {
    const size_t start = begin_line(arena, out);
    add_field(arena, out, "", "columns");
    for (int i = 0; i < table->column_count; i++) {
        const Column column = table->columns[i];
        add_field(arena, out, column.symbol ? "m" : "f",
                  column.symbol ? column.symbol : column.name);
    }
    end_line(arena, out, start);
    return text_slice(arena, out->start + start, CHECKSUM_LENGTH);
}

void record_write(Arena *arena, Bytes *out, const Record *record, int axis_count,
                  const Table *table) {
    const char *const leading[AT_NOTES] = {
        [AT_KIND] = "point",
        [AT_POINT] = text_format(arena, "%d", record->point),
        [AT_STATUS] = POINT_STATUS_NAMES[record->status],
        [AT_REASON] = record->reason,
        [AT_COLUMNS] = table ? write_columns(arena, out, table) : "",
        [AT_NOTE_COUNT] = text_format(arena, "%d", record->notes.count)};
    const size_t start = begin_line(arena, out);
    for (int i = 0; i < AT_NOTES; i++)
        add_field(arena, out, "", leading[i]);
    for (int i = 0; i < record->notes.count; i++)
        add_field(arena, out, "", record->notes.texts[i]);
    add_cells(arena, out, record->values, axis_count);
    add_cells(arena, out, record->cells, record->cell_count);
    end_line(arena, out, start);
}

size_t record_columns_length(const char *bytes, size_t length) {
    const size_t first = (size_t)((const char *)memchr(bytes, '\n', length) + 1 - bytes);
    return first < length ? first : 0;
}

/* -1 unless the text is a whole number from 0 to `most`. */
static int read_count(const char *text, int most) {
    char *end;
    const long number = strtol(text, &end, 10);
    return end == text || *end || number < 0 || number > most ? -1 : (int)number;
}

bool record_read(Arena *arena, Fields fields, int axis_count, Record *record) {
    const char *const *texts = fields.texts;
    if (fields.count < AT_NOTES || !text_equal(texts[AT_KIND], "point"))
        return false;
    const int point = read_count(texts[AT_POINT], INT_MAX);
    const int status = text_find(texts[AT_STATUS], POINT_STATUS_NAMES, POINT_STATUS_COUNT);
    const int note_count = read_count(texts[AT_NOTE_COUNT], fields.count - AT_NOTES - axis_count);
    if (point < 0 || status < 0 || note_count < 0)
        return false;
    const int cell_count = fields.count - AT_NOTES - note_count - axis_count;
    Cell *values = read_cells(arena, texts + AT_NOTES + note_count, axis_count + cell_count);
    *record = (Record){.point = point,
                       .values = values,
                       .status = (PointStatus)status,
                       .reason = texts[AT_REASON],
                       .notes = {texts + AT_NOTES, note_count},
                       .cells = values + axis_count,
                       .cell_count = cell_count,
                       .columns = texts[AT_COLUMNS]};
    return true;
}

bool record_read_columns(Arena *arena, Fields fields, Column **columns, int *count) {
    if (fields.count < 2 || !text_equal(fields.texts[AT_KIND], "columns"))
        return false;
    *count = fields.count - 1;
    *columns = NEW(arena, Column, *count);
    for (int i = 0; i < *count; i++) {
        const char *text = fields.texts[i + 1];
        if (!text[0] || !text[1])
            return false;
        const char *name = text_copy(arena, text + 1);
        (*columns)[i] = (Column){name, text[0] == 'm' ? name : NULL};
    }
    return true;
}
