#include "plots/rows.h"

#include <limits.h>
#include <math.h>
#include <string.h>

int rows_count(const Table *table) {
    return table ? table->row_count : 0;
}

static Cell cell_at(const Table *table, int row, const char *column) {
    const int index = column ? table_find_column(table, column) : -1;
    return index < 0 ? (Cell){.kind = CELL_EMPTY} : table_row(table, row)[index];
}

double rows_number(const Table *table, int row, const char *column) {
    const Cell cell = cell_at(table, row, column);
    return cell_is_number(cell) ? cell.value : NAN;
}

int rows_integer(const Table *table, int row, const char *column) {
    const double value = rows_number(table, row, column);
    return fabs(value) < INT_MAX ? (int)value : -1;
}

const char *rows_text(const Table *table, int row, const char *column) {
    const Cell cell = cell_at(table, row, column);
    return cell.kind == CELL_TEXT && cell.text ? cell.text : "";
}

static Column model_column(const Table *table, int index) {
    for (int i = 0; table && i < table->column_count; i++)
        if (table->columns[i].symbol && index-- == 0)
            return table->columns[i];
    return (Column){0};
}

const char *rows_model_column(const Table *table, int index) {
    return model_column(table, index).name;
}

const char *rows_model_label(Arena *arena, const Table *table, int index) {
    const char *symbol = model_column(table, index).symbol;
    return symbol ? markup_symbol(arena, symbol) : "";
}

Span rows_span(const Table *table, const char *column) {
    Span span = span_empty();
    for (int row = 0; row < rows_count(table); row++)
        span_include(&span, rows_number(table, row, column));
    return span;
}

void rows_draw(Layer *layer, const Table *table, const char *x, const char *y, int first) {
    for (int row = first; row < table->row_count; row++)
        layer_add(layer, rows_number(table, row, x), rows_number(table, row, y));
}

int integer_set_rank(IntegerSet set, int value) {
    int low = 0, high = set.count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (set.values[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void integer_set_add(Arena *arena, IntegerSet *set, int value) {
    const int rank = integer_set_rank(*set, value);
    if (rank < set->count && set->values[rank] == value)
        return;
    *APPEND(arena, set->values, set->count) = value;
    memmove(set->values + rank + 1, set->values + rank,
            (size_t)(set->count - 1 - rank) * sizeof value);
    set->values[rank] = value;
}

void rows_collect(Arena *arena, const Table *table, const char *column, IntegerSet *set) {
    for (int row = 0; row < rows_count(table); row++)
        integer_set_add(arena, set, rows_integer(table, row, column));
}

RowGroup *rows_group(Arena *arena, const Table *table, const char *column, int *count) {
    IntegerSet keys = {0};
    rows_collect(arena, table, column, &keys);
    RowGroup *groups = NEW(arena, RowGroup, keys.count);
    for (int row = 0; row < rows_count(table); row++) {
        const int key = rows_integer(table, row, column);
        RowGroup *group = &groups[integer_set_rank(keys, key)];
        group->table = table;
        group->key = key;
        *APPEND(arena, group->rows, group->count) = row;
    }
    *count = keys.count;
    return groups;
}

RowGroup rows_where(Arena *arena, const Table *table, const char *column, int key) {
    RowGroup group = {.table = table, .key = key};
    for (int row = 0; row < rows_count(table); row++)
        if (rows_integer(table, row, column) == key)
            *APPEND(arena, group.rows, group.count) = row;
    return group;
}

Span group_span(RowGroup group, const char *column) {
    Span span = span_empty();
    for (int i = 0; i < group.count; i++)
        span_include(&span, rows_number(group.table, group.rows[i], column));
    return span;
}

int group_draw(RowGroup group, const char *x, const char *y, Layer *layer) {
    layer_break(layer);
    const int first = layer->point_count;
    for (int i = 0; i < group.count; i++)
        layer_add(layer, rows_number(group.table, group.rows[i], x),
                  rows_number(group.table, group.rows[i], y));
    return first;
}
