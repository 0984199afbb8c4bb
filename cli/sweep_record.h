/* The lines of a saved sweep, which docs/sweep.md describes. Each is a checksum and some fields,
   with tabs between. This form is fixed: every later release must read it. */
#ifndef CLI_SWEEP_RECORD_H
#define CLI_SWEEP_RECORD_H

#include "core/table.h"
#include "plots/bytes.h"

typedef struct {
    const char *const *texts;
    int count;
} Fields;

enum { CHECKSUM_LENGTH = 8 };

/* FNV-1a, of 32 bits. */
uint32_t record_checksum(const char *bytes, size_t length);

void record_write_line(Arena *arena, Bytes *out, Fields fields);

/* Splits a line that ends in a newline, in place. It has no fields if its checksum is wrong. */
Fields record_read_line(Arena *arena, char *line, size_t length);

typedef enum {
    POINT_OK,
    POINT_EMPTY,   /* the table has no rows */
    POINT_AGAINST, /* a check came out against */
    POINT_UNDECIDED,
    POINT_FAILED,
    POINT_STATUS_COUNT
} PointStatus;

extern const char *const POINT_STATUS_NAMES[POINT_STATUS_COUNT];

/* What a command gave at one point. */
typedef struct {
    int point;
    Cell *values; /* one for each axis */
    PointStatus status;
    const char *reason; /* "" for none */
    Fields notes;
    Cell *cells; /* row after row */
    int cell_count;
    const char *columns; /* when read: the checksum of its line of columns, or "" for none */
} Record;

/* The line of the table's columns, unless it is NULL, and then the line of the point. */
void record_write(Arena *arena, Bytes *out, const Record *record, int axis_count,
                  const Table *table);

/* The length of the line of columns with which such bytes start, or 0. */
size_t record_columns_length(const char *bytes, size_t length);

/* False unless the fields are those of a point, or of columns. They point into the fields. */
bool record_read(Arena *arena, Fields fields, int axis_count, Record *record);
bool record_read_columns(Arena *arena, Fields fields, Column **columns, int *count);

#endif
