/* A table as text, CSV, JSON, LaTeX or Markdown. The caller checks the stream for errors. */
#ifndef CORE_TABLE_WRITE_H
#define CORE_TABLE_WRITE_H

#include "core/table.h"

#include <stdio.h>

typedef enum {
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_JSON,
    FORMAT_LATEX,
    FORMAT_MARKDOWN,
    FORMAT_COUNT
} Format;

extern const char *const FORMAT_NAMES[FORMAT_COUNT];

/* Writes a long table piece by piece. Start it as {stream, format}. */
typedef struct {
    FILE *stream;
    Format format;
    int *widths; /* set by the first piece, or by those that were expected */
    bool *numeric;
    bool started;
    long rows_written;
} TableWriter;

/* Whether the format aligns its columns, and so gains from knowing all the pieces beforehand. */
bool table_write_is_aligned(const TableWriter *writer);

/* Makes room in the columns for a piece to come. The first one's arena must last to the end. */
void table_write_expect(TableWriter *writer, const Table *table);

/* Writes the table's rows, after the header if this is the first piece, and empties the table. */
void table_write_piece(TableWriter *writer, Table *table);

/* Writes the remaining rows and the end. */
void table_write_end(TableWriter *writer, const Table *table);

void table_write(FILE *stream, Format format, const Table *table);

#endif
