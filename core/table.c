#include "core/table.h"

#include "core/decimal.h"
#include "core/text.h"

#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Cell cell_integer(long value) {
    return (Cell){.kind = CELL_INTEGER, .value = (double)value};
}

Cell cell_double(double value, int digits) {
    if (!isfinite(value))
        return (Cell){.kind = CELL_EMPTY};
    const int held = digits < 1 ? 1 : digits > 17 ? 17 : digits;
    return (Cell){.kind = CELL_DOUBLE, .digits = held, .value = value == 0 ? 0 : value};
}

Cell cell_decimal(const char *digits) {
    return (Cell){.kind = CELL_DECIMAL, .value = strtod(digits, NULL), .text = digits};
}

Cell cell_text(const char *text) {
    return (Cell){.kind = CELL_TEXT, .text = text};
}

bool cell_is_number(Cell cell) {
    return cell.kind != CELL_EMPTY && cell.kind != CELL_TEXT;
}

/* In a long table snprintf would take longer than the computation. */
static const char *format_integer(long value, char buffer[CELL_BUFFER_SIZE]) {
    char *at = buffer + CELL_BUFFER_SIZE;
    *--at = '\0';
    for (long rest = value; rest != 0 || *at == '\0'; rest /= 10)
        *--at = (char)('0' + labs(rest % 10));
    if (value < 0)
        *--at = '-';
    return at;
}

const char *cell_format(Cell cell, char buffer[CELL_BUFFER_SIZE]) {
    switch (cell.kind) {
    case CELL_EMPTY:
        return "";
    case CELL_INTEGER:
        return format_integer((long)cell.value, buffer);
    case CELL_DOUBLE:
        decimal_format(buffer, cell.value, cell.digits);
        return buffer;
    case CELL_DECIMAL:
    case CELL_TEXT:
        break;
    }
    return cell.text;
}

Table *table_new(Arena *arena) {
    Table *table = NEW(arena, Table, 1);
    table->arena = arena;
    return table;
}

int table_find_column(const Table *table, const char *name) {
    for (int i = 0; i < table->column_count; i++)
        if (text_equal(table->columns[i].name, name))
            return i;
    return -1;
}

static const char *unused_name(const Table *table, const char *name) {
    while (table_find_column(table, name) >= 0)
        name = text_format(table->arena, "%s_", name);
    return name;
}

void table_add_columns(Table *table, const char *names) {
    while (*names) {
        const size_t length = strcspn(names, " ");
        const char *name = text_slice(table->arena, names, length);
        const int clash = table_find_column(table, name);
        if (clash >= 0)
            table->columns[clash].name = unused_name(table, name);
        *APPEND(table->arena, table->columns, table->column_count) = (Column){.name = name};
        names += length + strspn(names + length, " ");
    }
}

void table_add_model_column(Table *table, const char *name) {
    const Column column = {.name = unused_name(table, name), .symbol = name};
    *APPEND(table->arena, table->columns, table->column_count) = column;
}

Cell *table_row(const Table *table, int row) {
    return table->cells + (size_t)row * (size_t)table->column_count;
}

Cell *table_add_row(Table *table) {
    table->cells = arena_grow(table->arena, table->cells, table->row_count,
                              (size_t)table->column_count * sizeof(Cell));
    return table_row(table, table->row_count++);
}

void table_add_copies(Table *table, const Table *rows) {
    for (int row = 0; row < rows->row_count; row++) {
        Cell *cells = table_add_row(table);
        for (int i = 0; i < table->column_count; i++) {
            cells[i] = table_row(rows, row)[i];
            if (cells[i].text)
                cells[i].text = text_slice(table->arena, cells[i].text, strlen(cells[i].text));
        }
    }
}

void table_append_column(Table *table, const char *name, Cell cell) {
    const Table before = *table;
    table->cells = NULL;
    table->row_count = 0;
    table_add_columns(table, name);
    for (int i = 0; i < before.row_count; i++) {
        Cell *row = table_add_row(table);
        memcpy(row, table_row(&before, i), (size_t)before.column_count * sizeof(Cell));
        row[before.column_count] = cell;
    }
}

typedef struct {
    Cell key;
    int row;
} SortKey;

/* Decimals may differ beyond what a double holds. */
static int compare_digits(const char *a, const char *b) {
    mpfr_t x, y;
    mpfr_inits2((mpfr_prec_t)(4 * (strlen(a) + strlen(b))), x, y, (mpfr_ptr)NULL);
    mpfr_set_str(x, a, 10, MPFR_RNDN);
    mpfr_set_str(y, b, 10, MPFR_RNDN);
    const int order = mpfr_cmp(x, y);
    mpfr_clears(x, y, (mpfr_ptr)NULL);
    return order;
}

static int compare_keys(const void *left, const void *right) {
    const SortKey *a = left, *b = right;
    int order = (a->key.value > b->key.value) - (a->key.value < b->key.value);
    if (order == 0 && a->key.kind == CELL_DECIMAL && b->key.kind == CELL_DECIMAL)
        order = compare_digits(a->key.text, b->key.text);
    return order ? order : a->row - b->row;
}

void table_sort(Table *table, int column) {
    Arena *scratch = arena_open(table->arena);
    const int rows = table->row_count, width = table->column_count;
    SortKey *keys = NEW(scratch, SortKey, rows);
    const Cell *before = COPY(scratch, Cell, table->cells, rows * width);
    for (int i = 0; i < rows; i++)
        keys[i] = (SortKey){table_row(table, i)[column], i};
    qsort(keys, (size_t)rows, sizeof *keys, compare_keys);
    for (int i = 0; i < rows; i++)
        memcpy(table_row(table, i), before + keys[i].row * width, (size_t)width * sizeof(Cell));
    arena_close(scratch);
}
