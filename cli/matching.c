#include "cli/matching.h"

#include "core/assignment.h"
#include "core/limits.h"
#include "models/lexer.h"
#include "models/mend.h"

#include <math.h>
#include <string.h>

static int find_column(Context *context, const Table *table, const Item *name) {
    Arena *arena = context->arena;
    int column = table_find_column(table, name->text);
    if (column < 0)
        column = table_find_column(table, lexer_spelling(arena, name->text));
    if (column >= 0)
        return column;
    const char **names = NEW(arena, const char *, table->column_count);
    for (int i = 0; i < table->column_count; i++)
        names[i] = table->columns[i].name;
    context_fail_at(context, name->place, "unknown column '%s'; the columns are %s%s", name->text,
                    text_join(arena, names, table->column_count),
                    text_suggest(arena, name->text, names, table->column_count));
    return -1;
}

static const char *number_hint(const char *word) {
    const char *comma = strchr(word, ',');
    return !comma                               ? ""
           : mend_is_decimal_comma(word, comma) ? "; " MEND_DECIMAL_COMMA
                                                : "; several values go in brackets, as in [a, b]";
}

/* A word where the column has numbers is a mistyped number, such as 1,65. */
static bool check_kind(Context *context, const Table *table, int column, Printed value,
                       Place place) {
    int numbers = 0, counts = 0, words = 0;
    for (int row = 0; row < table->row_count; row++) {
        const Cell cell = table_row(table, row)[column];
        numbers += cell_is_number(cell);
        counts += cell.kind == CELL_INTEGER;
        words += cell.kind == CELL_TEXT;
    }
    if (value.may_be_cut && numbers > counts)
        return context_fail_at(context, place,
                               "the comma after %s is in doubt: " MEND_DECIMAL_COMMA
                               "; between two values, put a space after it",
                               value.text);
    return value.kind != PRINTED_WORD || words > 0 || numbers == 0 ||
           printed_fit(value, (Cell){.kind = CELL_EMPTY}) == FIT_AGREES ||
           context_fail_at(context, place,
                           "'%s' is not a number, and the column '%s' has numbers%s", value.text,
                           table->columns[column].name, number_hint(value.text));
}

/* A whole number picks that value exactly, so that 0 does not pick 0.4. */
static bool passes(Filter filter, Cell cell) {
    for (int i = 0; i < filter.count; i++) {
        const Printed value = filter.values[i];
        const bool whole = value.kind == PRINTED_NUMBER && value.place == 0 && cell_is_number(cell);
        if (whole ? fabs(cell.value - value.value) <= 1e-9 * fabs(value.value)
                  : printed_fit(value, cell) != FIT_DIFFERS)
            return true;
    }
    return false;
}

static bool keep_rows(Context *context, Selection *selection) {
    const Table *table = selection->table;
    selection->rows = NEW(context->arena, int, table->row_count);
    for (int row = 0; row < table->row_count; row++)
        selection->rows[selection->row_count++] = row;
    for (int i = 0; i < selection->claim->filter_count; i++) {
        const Filter filter = selection->claim->filters[i];
        const int column = find_column(context, table, filter.column),
                  before = selection->row_count;
        if (column < 0)
            return false;
        for (int k = 0; k < filter.count; k++)
            if (!check_kind(context, table, column, filter.values[k], filter.column->place))
                return false;
        selection->row_count = 0;
        for (int k = 0; k < before; k++)
            if (passes(filter, table_row(table, selection->rows[k])[column]))
                selection->rows[selection->row_count++] = selection->rows[k];
    }
    return true;
}

bool selection_new(Context *context, const Claim *claim, const Table *table, Selection *selection) {
    *selection = (Selection){claim, table, NEW(context->arena, int, claim->column_count),
                             .scales = NEW(context->arena, double, claim->column_count)};
    if (!keep_rows(context, selection))
        return false;
    for (int i = 0; i < claim->column_count; i++) {
        selection->columns[i] = find_column(context, table, claim->columns[i]);
        if (selection->columns[i] < 0)
            return false;
        double *scale = &selection->scales[i];
        for (int k = 0; k < selection->row_count; k++)
            *scale = fmax(*scale, fabs(selection_cell(selection, selection->rows[k], i).value));
        for (int tuple = 0; tuple < claim->count; tuple++)
            if (!check_kind(context, table, selection->columns[i],
                            selection_printed(selection, tuple, i), claim->entry.place))
                return false;
    }
    return claim->count * ((double)selection->row_count + claim->count) <= LIMIT_PAIRINGS ||
           context_fail_at(context, claim->entry.place,
                           "too many values and rows to pair; narrow the claim with 'where'");
}

Printed selection_printed(const Selection *selection, int tuple, int column) {
    return selection->claim->printed[tuple * selection->claim->column_count + column];
}

Cell selection_cell(const Selection *selection, int row, int column) {
    return table_row(selection->table, row)[selection->columns[column]];
}

Fit selection_fit(const Selection *selection, int tuple, int row) {
    Fit worst = FIT_AGREES;
    for (int i = 0; i < selection->claim->column_count; i++) {
        const Fit fit =
            printed_fit(selection_printed(selection, tuple, i), selection_cell(selection, row, i));
        worst = fit > worst ? fit : worst;
    }
    return worst;
}

/* From 0 to 1. Squares keep the order of two lists. A bound is the nearer the better it holds. */
static double distance(const Selection *selection, int tuple, int row) {
    double sum = 0;
    for (int i = 0; i < selection->claim->column_count; i++) {
        const Printed printed = selection_printed(selection, tuple, i);
        const Cell cell = selection_cell(selection, row, i);
        const double size = fmax(selection->scales[i], fabs(printed.value));
        const double gap = size > 0 ? (cell.value - printed.value) / size / 2 : 0;
        if (printed.kind == PRINTED_WORD || !cell_is_number(cell) || !isfinite(gap))
            sum += printed_fit(printed, cell) == FIT_DIFFERS;
        else
            sum += printed.side ? (1 - printed.side * gap) / 2 : gap * gap;
    }
    return sum / selection->claim->column_count;
}

/* Each kind of fit outweighs all the better ones together. */
static double cost_of_fit(const Selection *selection, Fit fit) {
    const double step = selection->claim->count + 1;
    return fit == FIT_AGREES    ? 0
           : fit == FIT_DIFFERS ? 2 * step * step
                                : step * (1 + (fit == FIT_UNDECIDED));
}

static double cost(const Selection *selection, int tuple, int row) {
    return cost_of_fit(selection, selection_fit(selection, tuple, row)) +
           distance(selection, tuple, row);
}

int selection_extreme(const Selection *selection, int tuple, bool worst) {
    int chosen = NO_ROW;
    double least = INFINITY;
    for (int k = 0; k < selection->row_count; k++) {
        const double own = (worst ? -1 : 1) * cost(selection, tuple, selection->rows[k]);
        if (own < least) {
            least = own;
            chosen = selection->rows[k];
        }
    }
    return chosen;
}

int *selection_match(Arena *arena, const Selection *selection) {
    const int count = selection->claim->count, kept = selection->row_count;
    const int width = kept > count ? kept : count;
    Arena *scratch = arena_open(arena);
    double *costs = NEW(scratch, double, count *width);
    for (int tuple = 0; tuple < count; tuple++)
        for (int k = 0; k < width; k++)
            costs[tuple * width + k] = k < kept ? cost(selection, tuple, selection->rows[k])
                                                : cost_of_fit(selection, FIT_DIFFERS);
    int *rows = assignment_solve(arena, costs, count, width);
    for (int tuple = 0; tuple < count; tuple++)
        rows[tuple] = rows[tuple] < kept ? selection->rows[rows[tuple]] : NO_ROW;
    arena_close(scratch);
    return rows;
}
