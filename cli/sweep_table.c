#include "cli/sweep_table.h"

#include <limits.h>

static bool is_same_column(Column saved, Column column) {
    return !saved.symbol == !column.symbol &&
           text_equal(saved.name, column.symbol ? column.symbol : column.name);
}

/* Adds those of the heading's columns that the table lacks so far. */
static int *merge_heading(Table *header, int first, const Heading *heading) {
    int *targets = NEW(header->arena, int, heading->count);
    bool *taken = NEW(header->arena, bool, header->column_count + heading->count);
    for (int i = 0; i < heading->count; i++) {
        const Column column = heading->columns[i];
        int at = first;
        while (at < header->column_count &&
               (taken[at] || !is_same_column(column, header->columns[at])))
            at++;
        if (at == header->column_count)
            (column.symbol ? table_add_model_column
                           : table_add_columns)(header, text_copy(header->arena, column.name));
        taken[at] = true;
        targets[i] = at;
    }
    return targets;
}

/* In the order of the points, which unlike that of the file is the same in every run. */
static int earliest_unmerged(const Journal *journal, int *const *targets) {
    int earliest = -1, point = INT_MAX;
    for (int i = 0; i < journal->heading_count; i++)
        if (!targets[i] && journal->headings[i].first_point < point) {
            earliest = i;
            point = journal->headings[i].first_point;
        }
    return earliest;
}

SweepTable sweep_table_new(Arena *arena, Journal *journal, bool with_notes) {
    const SweepPlan *plan = journal->plan;
    Table *header = table_new(arena);
    for (int k = 0; k < plan->axis_count; k++)
        table_add_model_column(header, plan->axes[k].range.name);
    int **targets = NEW(arena, int *, journal->heading_count);
    for (int i; (i = earliest_unmerged(journal, targets)) >= 0;)
        targets[i] = merge_heading(header, plan->axis_count, &journal->headings[i]);
    const int status_column = header->column_count;
    table_add_columns(header, with_notes ? "status reason notes" : "status reason");
    return (SweepTable){journal, header, targets, status_column, with_notes};
}

static Cell text_or_empty(const char *text) {
    return *text ? cell_text(text) : (Cell){.kind = CELL_EMPTY};
}

static Cell notes_cell(Arena *arena, Fields notes) {
    Bytes text = {0};
    for (int i = 0; i < notes.count; i++)
        bytes_print(arena, &text, "%s%s", i ? "; " : "", notes.texts[i]);
    return text_or_empty(text.start ? text.start : "");
}

Table *sweep_table_rows(Context *context, Arena *scratch, const SweepTable *table, int point,
                        Record *record) {
    Journal *journal = table->journal;
    int heading;
    if (!journal_read(context, scratch, journal, point, record, &heading))
        return NULL;
    Table *rows = COPY(scratch, Table, table->header, 1);
    rows->arena = scratch;
    const int width = record->cell_count > 0 ? journal->headings[heading].count : 0;
    const Cell notes = notes_cell(scratch, table->with_notes ? record->notes : (Fields){0});
    int used = 0;
    do {
        Cell *row = table_add_row(rows), *last = row + table->status_column;
        for (int k = 0; k < journal->plan->axis_count; k++)
            row[k] = record->values[k];
        for (int i = 0; i < width; i++)
            row[table->targets[heading][i]] = record->cells[used++];
        last[0] = cell_text(POINT_STATUS_NAMES[record->status]);
        last[1] = text_or_empty(record->reason);
        if (table->with_notes)
            last[2] = notes;
    } while (used < record->cell_count);
    return rows;
}
