#include "library/table.h"

#include "core/surroundings.h"
#include "core/text.h"

#include <math.h>

typedef struct {
    const char *text;
    double value; /* NaN unless it is a number */
} PrintedCell;

struct hl_table {
    const char **names;
    int column_count, row_count;
    PrintedCell *cells; /* row after row */
};

const hl_table *table_for_caller(Arena *arena, const Table *table) {
    const size_t count = (size_t)table->row_count * (size_t)table->column_count;
    hl_table *copy = NEW(arena, hl_table, 1);
    *copy = (hl_table){NEW(arena, const char *, table->column_count), table->column_count,
                       table->row_count, NEW(arena, PrintedCell, count)};
    for (int i = 0; i < table->column_count; i++)
        copy->names[i] = text_copy(arena, table->columns[i].name);
    for (size_t i = 0; i < count; i++) {
        const Cell cell = table->cells[i];
        char buffer[CELL_BUFFER_SIZE];
        copy->cells[i] = (PrintedCell){text_copy(arena, cell_format(cell, buffer)),
                                       cell_is_number(cell) ? cell.value : NAN};
    }
    return copy;
}

int hl_table_rows(const hl_table *table) {
    return table ? table->row_count : 0;
}

int hl_table_columns(const hl_table *table) {
    return table ? table->column_count : 0;
}

const char *hl_table_column_name(const hl_table *table, int index) {
    return index >= 0 && index < hl_table_columns(table) ? table->names[index] : NULL;
}

static PrintedCell find_cell(const hl_table *table, int row, const char *column) {
    const int index = column && row >= 0 && row < hl_table_rows(table)
                          ? text_find(column, table->names, table->column_count)
                          : -1;
    return index < 0 ? (PrintedCell){NULL, NAN}
                     : table->cells[(size_t)row * (size_t)table->column_count + (size_t)index];
}

const char *hl_table_text(const hl_table *table, int row, const char *column) {
    return find_cell(table, row, column).text;
}

double hl_table_double(const hl_table *table, int row, const char *column) {
    return find_cell(table, row, column).value;
}

hl_status hl_table_mpfr(const hl_table *table, int row, const char *column, mpfr_ptr value) {
    Surroundings callers;
    surroundings_enter(&callers);
    const PrintedCell cell = find_cell(table, row, column);
    const bool is_number = !isnan(cell.value);
    /* The value must lie in the caller's range of exponents. */
    mpfr_set_emin(callers.least_exponent);
    mpfr_set_emax(callers.greatest_exponent);
    if (is_number)
        mpfr_set_str(value, cell.text, 10, MPFR_RNDN);
    else
        mpfr_set_nan(value);
    surroundings_leave(&callers);
    return is_number ? HL_OK : HL_BAD_INPUT;
}
