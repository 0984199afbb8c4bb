#include "cli/evidence.h"

#include "analysis/slips.h"
#include "cli/query.h"
#include "plots/rows.h"

enum { USUAL_DIGITS = 7, EXTRA_DIGITS = 3, MOST_ROOTS_SHOWN = 6, LONGEST_LIST = 4 };

typedef struct {
    Runner *runner;
    Arena *arena;
    const Answer *answer;
    const Selection *selection;
    int tuple;
} Case;

/* Joins two phrases, of which either may be empty or NULL. */
static const char *joined(Arena *arena, const char *first, const char *between,
                          const char *second) {
    return !second || !*second ? first
           : *first            ? text_format(arena, "%s%s%s", first, between, second)
                               : second;
}

const char *evidence_values(Arena *arena, const Selection *selection, int tuple, int row) {
    const char *text = "";
    for (int i = 0; i < selection->claim->column_count; i++) {
        const int wanted =
            tuple < 0
                ? 0
                : EXTRA_DIGITS + printed_significant_digits(selection_printed(selection, tuple, i));
        text = joined(arena, text, ", ",
                      printed_rounded(arena, selection_cell(selection, row, i),
                                      wanted > USUAL_DIGITS ? wanted : USUAL_DIGITS));
    }
    return selection->claim->column_count > 1 ? text_format(arena, "(%s)", text) : text;
}

static bool is_claimed(const Selection *selection, int column) {
    for (int i = 0; i < selection->claim->column_count; i++)
        if (selection->columns[i] == column)
            return true;
    return false;
}

static bool varies(const Table *table, int column) {
    for (int row = 1; row < table->row_count; row++)
        if (table_row(table, row)[column].value != table_row(table, 0)[column].value)
            return true;
    return false;
}

const char *evidence_row(Arena *arena, const Selection *selection, int row) {
    static const char *const NAMING[] = {"equilibrium", "curve", "mode",  "winding", "event",
                                         "from",        "to",    "delay", "power",   "value"};
    const Table *table = selection->table;
    const char *text = "";
    for (int i = 0; i < table->column_count; i++) {
        const Column column = table->columns[i];
        const Cell cell = table_row(table, row)[i];
        const bool naming = column.symbol
                                ? i == 0 || text_equal(table->columns[i - 1].name, "event")
                                : text_find(column.name, NAMING, LENGTH(NAMING)) >= 0;
        const bool telling =
            cell.kind == CELL_TEXT
                ? *cell.text
                : cell.kind != CELL_EMPTY && (cell.kind != CELL_INTEGER || varies(table, i));
        if (naming && telling && !is_claimed(selection, i))
            text = joined(arena, text, ", ",
                          text_format(arena, "%s %s", column.name,
                                      printed_rounded(arena, cell, USUAL_DIGITS)));
    }
    return text;
}

static const char *value_and_row(Case c, const Selection *selection, int row) {
    const char *name = evidence_row(c.arena, selection, row);
    return text_format(c.arena, *name ? "%s (%s)" : "%s%s",
                       evidence_values(c.arena, selection, c.tuple, row), name);
}

static bool has_number(Case c) {
    for (int i = 0; i < c.selection->claim->column_count; i++)
        if (selection_printed(c.selection, c.tuple, i).kind != PRINTED_WORD)
            return true;
    return false;
}

static const char *nearest_value(Case c, int row) {
    const Selection *selection = c.selection;
    const int nearest =
        selection->claim->every ? row : selection_extreme(selection, c.tuple, false);
    if (nearest == NO_ROW)
        return joined(c.arena, "the command finds none", ": ",
                      text_join(c.arena, c.answer->notes, c.answer->note_count));
    const char *value = value_and_row(c, selection, nearest);
    if (selection_fit(selection, c.tuple, nearest) != FIT_DIFFERS)
        return text_format(c.arena, "%s is already matched to another printed value", value);
    if (has_number(c) && !selection->claim->every)
        return text_format(c.arena, "the nearest is %s", value);
    const char *found = value;
    for (int k = 0;
         !has_number(c) && k < selection->row_count && selection->row_count <= LONGEST_LIST; k++)
        found =
            joined(c.arena, k ? found : "", ", ", value_and_row(c, selection, selection->rows[k]));
    return text_format(c.arena, "found %s", found);
}

static const char *slips_of_the_pen(Case c, int row) {
    const char *text = "";
    for (int i = 0; row != NO_ROW && i < c.selection->claim->column_count; i++)
        text = joined(c.arena, text, "; ",
                      printed_slip(c.arena, selection_printed(c.selection, c.tuple, i),
                                   selection_cell(c.selection, row, i)));
    return text;
}

/* A mistyped number may lie nearer to another true value than to its own. */
static const char *slip_in_any_row(Case c, int row) {
    const char *own = slips_of_the_pen(c, row);
    for (int k = 0; !*own && c.selection->claim->column_count == 1 && k < c.selection->row_count;
         k++) {
        const int other = c.selection->rows[k];
        const char *slip = slips_of_the_pen(c, other);
        if (*slip && printed_significant_digits(selection_printed(c.selection, c.tuple, 0)) > 3)
            return text_format(c.arena, "it is %s if %s", value_and_row(c, c.selection, other),
                               slip);
    }
    return own;
}

/* Whether no row of the claim has this row's value in the column. */
static bool is_other(const Selection *selection, const Table *table, int row, const char *column) {
    for (int k = 0; k < selection->row_count; k++)
        if (rows_integer(selection->table, selection->rows[k], column) ==
            rows_integer(table, row, column))
            return false;
    return table_find_column(table, column) >= 0;
}

/* Among the rows that the claim's `where` leaves out, or those of another table. */
static const char *other_row(Case c, const Table *table) {
    Selection all = *c.selection;
    all.table = table;
    for (int row = 0; row < table->row_count; row++) {
        if (selection_fit(&all, c.tuple, row) != FIT_AGREES)
            continue;
        const char *what = is_other(c.selection, table, row, "equilibrium") ? "equilibrium"
                           : is_other(c.selection, table, row, "mode")      ? "mode"
                                                                            : "row";
        return text_format(c.arena, "it holds for another %s: %s", what,
                           value_and_row(c, &all, row));
    }
    return NULL;
}

static const char *other_mode_or_equilibrium(Case c) {
    const Selection *selection = c.selection;
    const bool telling = selection->claim->column_count > 1 ||
                         printed_significant_digits(selection_printed(selection, c.tuple, 0)) > 1;
    if (!telling || selection->claim->every ||
        (selection->row_count > 0 &&
         selection_fit(selection, c.tuple, selection_extreme(selection, c.tuple, false)) !=
             FIT_DIFFERS))
        return NULL;
    const char *found = other_row(c, selection->table);
    if (found || !command_takes(c.answer->command, &OPTION_EQUILIBRIUM))
        return found;
    const Answer *wider = runner_run(
        c.runner, command_line_with(c.arena, c.answer->line, OPTION_EQUILIBRIUM.name, "all"),
        (Wishes){.digits = c.answer->wishes.digits});
    return wider->table && wider->table->column_count == selection->table->column_count
               ? other_row(c, wider->table)
               : NULL;
}

static const char *root_in_words(Arena *arena, const Table *roots, int row) {
    const double re = rows_number(roots, row, "re"), im = rows_number(roots, row, "im");
    const char *whose = roots->row_count > 1 ? text_format(arena, "equilibrium %d, ",
                                                           rows_integer(roots, row, "equilibrium"))
                                             : "";
    return text_format(arena, "%.4g%s (%smode %d)", re,
                       im == 0 ? "" : text_format(arena, " ± %.4gi", im), whose,
                       rows_integer(roots, row, "mode"));
}

/* With a `setting` of the varied parameter, and of the chosen `equilibrium`; either may be NULL. */
static const char *rightmost_roots(Case c, const char *setting, const char *equilibrium) {
    CommandLine line =
        command_line_derive(c.arena, c.answer->line, "roots",
                            (const Option *const[]){&OPTION_SET, &OPTION_MODES, NULL});
    if (setting)
        line = command_line_with(c.arena, line, OPTION_SET.name, setting);
    if (equilibrium)
        line = command_line_with(c.arena, line, OPTION_EQUILIBRIUM.name, equilibrium);
    const Answer *roots =
        runner_run(c.runner, command_line_with(c.arena, line, "--count", "1"), (Wishes){0});
    if (roots->trouble)
        return NULL;
    const char *text = "";
    for (int row = 0; row < roots->table->row_count && row < MOST_ROOTS_SHOWN; row++)
        text = joined(c.arena, text, ", ", root_in_words(c.arena, roots->table, row));
    return text_format(c.arena, "%s%s%s", setting ? text_format(c.arena, "at %s ", setting) : "",
                       *text ? "the rightmost root is " : "there is no interior equilibrium", text);
}

/* Numbers change along a range, so a claim that chooses an equilibrium is shown them all. */
static const char *equilibria_to_show(Case c) {
    const CommandLine choice = command_line_derive(
        c.arena, c.answer->line, "roots", (const Option *const[]){&OPTION_EQUILIBRIUM, NULL});
    return choice.count > 1 ? "all" : NULL;
}

static bool tabulate_slips(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (query_along_range(context, request, &query, &arcs))
        result->table = slips_of_quadrant(&query, arcs);
    return result->table != NULL;
}

/* Only arccos is common enough to be named for a value that is off in the last digit. */
static const char *slip_of_quadrant(Case c, Printed printed) {
    const Table *slips =
        runner_run(c.runner, c.answer->line, (Wishes){.instead = tabulate_slips})->table;
    for (Fit fit = FIT_AGREES; fit <= FIT_LAST_DIGIT; fit++)
        for (int row = 0; row < rows_count(slips); row++) {
            const char *rule = rows_text(slips, row, "rule");
            if (printed_fit(printed, table_row(slips, row)[0]) == fit &&
                (fit == FIT_AGREES || text_equal(rule, "arccos")))
                return text_format(
                    c.arena,
                    "theta from %s alone gives %.7g (mode %d: theta is %.4g there, not %.4g)", rule,
                    rows_number(slips, row, "value"), rows_integer(slips, row, "mode"),
                    rows_number(slips, row, "theta"), rows_number(slips, row, "theta_taken"));
        }
    return NULL;
}

static bool is_threshold(const Answer *answer, Column column) {
    const char *command = answer->command->name;
    if (text_equal(command, "stability"))
        return text_equal(column.name, "from") || text_equal(column.name, "to");
    return text_equal(command, "hopf") && column.symbol &&
           text_equal(column.symbol, answer->varied);
}

static const char *about_roots(Case c, int row) {
    const Selection *selection = c.selection;
    const char *text = "";
    for (int i = 0; i < selection->claim->column_count; i++) {
        const Column column = selection->table->columns[selection->columns[i]];
        const Printed printed = selection_printed(selection, c.tuple, i);
        if (row != NO_ROW && printed_fit(printed, selection_cell(selection, row, i)) != FIT_DIFFERS)
            continue;
        if (row != NO_ROW && text_equal(c.answer->command->name, "equilibria") &&
            text_equal(column.name, "stability"))
            return rightmost_roots(
                c, NULL,
                text_format(c.arena, "%d", rows_integer(selection->table, row, "equilibrium")));
        if (printed.kind != PRINTED_NUMBER || !is_threshold(c.answer, column))
            continue;
        const char *setting =
            text_format(c.arena, "%s=%s", c.answer->varied, printed_decimal(c.arena, printed));
        text = joined(c.arena, text, "; ", rightmost_roots(c, setting, equilibria_to_show(c)));
        if (printed_significant_digits(printed) > 1)
            text = joined(c.arena, text, "; ", slip_of_quadrant(c, printed));
    }
    return text;
}

/* A name of the model that is also a fixed column's has "_" added, which is easily overlooked. */
static const char *renamed_column(Case c) {
    const Table *table = c.selection->table;
    for (int k = 0; k < table->column_count; k++) {
        const Column column = table->columns[k];
        if (column.symbol && !is_claimed(c.selection, k) &&
            is_claimed(c.selection, table_find_column(table, column.symbol)))
            return text_format(c.arena, "the model's own %s is in the column %s", column.symbol,
                               column.name);
    }
    return NULL;
}

const char *evidence_against(Runner *runner, const Answer *answer, const Selection *selection,
                             int tuple, int row) {
    const Case c = {runner, runner->arena, answer, selection, tuple};
    const char *text = nearest_value(c, row);
    text = joined(c.arena, text, "; ", about_roots(c, row));
    text = joined(c.arena, text, "; ", slip_in_any_row(c, row));
    text = joined(c.arena, text, "; ", other_mode_or_equilibrium(c));
    text = joined(c.arena, text, "; ", renamed_column(c));
    const char *assumed = selection->claim->entry.assumed;
    return *assumed ? text_format(c.arena, "%s. Assumed: %s", text, assumed) : text;
}
