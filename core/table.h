/* The result of every command: named columns and rows of cells. */
#ifndef CORE_TABLE_H
#define CORE_TABLE_H

#include "core/arena.h"

#include <stdbool.h>

typedef enum { CELL_EMPTY, CELL_INTEGER, CELL_DOUBLE, CELL_DECIMAL, CELL_TEXT } CellKind;

typedef struct {
    CellKind kind;
    int digits;       /* CELL_DOUBLE: how many significant digits to print */
    double value;     /* every kind of number */
    const char *text; /* CELL_TEXT, and the digits of a CELL_DECIMAL; not owned */
} Cell;

typedef struct {
    const char *name;   /* the header */
    const char *symbol; /* the model's own name for it, or NULL in a fixed column */
} Column;

typedef struct {
    Arena *arena;
    Column *columns;
    int column_count;
    Cell *cells; /* row after row */
    int row_count;
} Table;

enum { CELL_BUFFER_SIZE = 32 };

Cell cell_integer(long value);
Cell cell_double(double value, int digits); /* empty unless finite */
Cell cell_decimal(const char *digits);
Cell cell_text(const char *text);
bool cell_is_number(Cell cell);

/* The cell as it is printed; `buffer` may hold the result. */
const char *cell_format(Cell cell, char buffer[CELL_BUFFER_SIZE]);

Table *table_new(Arena *arena);

/* Adds fixed columns, named with spaces between: "mode omega period". */
void table_add_columns(Table *table, const char *names);

/* Adds a column named by the model. If a fixed column has that name, this one gets `_` added. */
void table_add_model_column(Table *table, const char *name);

/* Adds a fixed column to a table that may have rows already; each gets this cell. */
void table_append_column(Table *table, const char *name, Cell cell);

/* A row of empty cells, valid until the next row is added. Add all columns first. */
Cell *table_add_row(Table *table);
Cell *table_row(const Table *table, int row);

/* Adds the rows of a table with the same columns, and copies their texts. */
void table_add_copies(Table *table, const Table *rows);

/* The index of the column with this header, or -1. */
int table_find_column(const Table *table, const char *name);

/* Sorts the rows by a column of numbers, rising; equal rows keep their order. */
void table_sort(Table *table, int column);

#endif
