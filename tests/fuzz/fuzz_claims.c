/* The input is read as a claims file, and each claim is matched with one fixed table. No command is
   run and no file is opened. */
#include "tests/fuzz/target.h"

#include "cli/matching.h"

static const Table *sample_results(Arena *arena) {
    Table *table = table_new(arena);
    table_add_model_column(table, "tau");
    table_add_columns(table, "mode omega stability");
    for (int k = 0; k < 3; k++) {
        Cell *row = table_add_row(table);
        row[0] = cell_decimal(k ? "1.570796327" : "0");
        row[1] = cell_integer(k);
        row[2] = cell_double(-2e-7 / k, 6);
        row[3] = cell_text("stable");
    }
    return table;
}

static void match(Context *context, const Claim *claim, const Table *table) {
    const ContextTrial trial = context_begin_trial(context);
    Selection selection;
    const bool selected = selection_new(context, claim, table, &selection);
    fuzz_check(context, trial, selected, "");
    if (!selected || claim->column_count == 0)
        return;
    const int *rows = selection_match(context->arena, &selection);
    for (int tuple = 0; tuple < claim->count; tuple++)
        if (rows[tuple] != NO_ROW)
            printed_slip(context->arena, selection_printed(&selection, tuple, 0),
                         selection_cell(&selection, rows[tuple], 0));
}

void fuzz_target(Context *context, const char *bytes, size_t length) {
    const ContextTrial trial = context_begin_trial(context);
    const Paper *paper = paper_parse(context, "input", NULL, bytes, length);
    fuzz_check(context, trial, paper != NULL, "");
    const Table *table = sample_results(context->arena);
    for (int i = 0; paper && i < paper->claim_count; i++)
        if (!paper->claims[i].entry.fault)
            match(context, &paper->claims[i], table);
}
