#include "cli/sweep_sketch.h"

#include "plots/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Further words are shown as one. */
enum { MOST_WORDS = 16 };

struct Sketch {
    Arena *arena;
    const FigureChoice *choice;
    const Table *header;
    int *drawn, *tested; /* columns of the table */
    int key;             /* the one that tells a graph's series apart, or -1 */
    Pick *picks;         /* for each drawn column: the rule, if it ever had a choice to make */
    bool *begun;         /* for each drawn column: whether it has had a value */
    SweepGrid grid;
    GridSeries *series;
    GridInterval *intervals;
    int series_count, interval_count;
    int next_point; /* of the grid, which may be a slice of the sweep's */
};

static int find_key(const Sketch *sketch) {
    static const char *const KEYS[] = {"stability", "outcome", "expression", "mode", "equilibrium"};
    for (int i = 0; i < LENGTH(KEYS); i++) {
        const int column = table_find_column(sketch->header, KEYS[i]);
        if (column >= 0 && !sketch->header->columns[column].symbol && column != sketch->drawn[0])
            return column;
    }
    return -1;
}

Sketch *sketch_new(Context *context, const FigureChoice *choice, const SweepTable *table) {
    Arena *arena = context->arena;
    Sketch *sketch = NEW(arena, Sketch, 1);
    *sketch = (Sketch){.arena = arena, .choice = choice, .header = table->header};
    SweepGrid *grid = &sketch->grid;
    *grid = (SweepGrid){choice->axes, choice->axis_count, 1, .caption = choice->caption};
    if (!figure_choice_locate(context, choice, table, &sketch->drawn, &grid->column_count,
                              &sketch->tested))
        return NULL;
    for (int k = 0; k < grid->axis_count; k++)
        grid->point_count *= grid->axes[k].count;
    grid->gaps = NEW(arena, unsigned char, grid->point_count);
    grid->columns = NEW(arena, GridColumn, grid->column_count);
    sketch->begun = NEW(arena, bool, grid->column_count);
    sketch->picks = NEW(arena, Pick, grid->column_count);
    for (int i = 0; i < grid->column_count; i++) {
        sketch->picks[i] = PICK_ALL;
        grid->columns[i].values = NEW(arena, double, grid->axis_count > 1 ? grid->point_count : 0);
    }
    sketch->key = find_key(sketch);
    return sketch;
}

static bool is_in_slice(const FigureChoice *choice, int point) {
    for (int k = choice->plan->axis_count - 1; k >= 0; k--) {
        const int count = choice->plan->axes[k].count;
        if (choice->fixed_at[k] >= 0 && choice->fixed_at[k] != point % count)
            return false;
        point /= count;
    }
    return true;
}

static bool meets_conditions(const Sketch *sketch, const Cell *row) {
    for (int i = 0; i < sketch->choice->condition_count; i++) {
        const char *wanted = sketch->choice->conditions[i].value;
        char buffer[CELL_BUFFER_SIZE], *end;
        const Cell cell = row[sketch->tested[i]];
        const double number = strtod(wanted, &end);
        if (!text_equal(cell_format(cell, buffer), wanted) &&
            !(cell_is_number(cell) && end > wanted && !*end && number == cell.value))
            return false;
    }
    return true;
}

static int word_position(Sketch *sketch, const char *word) {
    SweepGrid *grid = &sketch->grid;
    const int known = text_find(word, grid->words, grid->word_count);
    if (known >= 0 || grid->word_count > MOST_WORDS)
        return known >= 0 ? known : MOST_WORDS;
    const char *kept = grid->word_count < MOST_WORDS ? word : "others";
    *APPEND(sketch->arena, grid->words, grid->word_count) = text_copy(sketch->arena, kept);
    return grid->word_count - 1;
}

static GridSeries *find_series(Sketch *sketch, int column, const char *word) {
    for (GridSeries *at = sketch->series; at < sketch->series + sketch->series_count; at++)
        if (at->column == column && text_equal(at->word, word))
            return at;
    GridSeries *series = APPEND(sketch->arena, sketch->series, sketch->series_count);
    *series = (GridSeries){column, *word ? sketch->header->columns[sketch->key].name : "",
                           .word = text_copy(sketch->arena, word)};
    return series;
}

/* `row` is the one that the cell stands in, or NULL. A column's first value decides whether it is
   one of words or of numbers. */
static void put(Sketch *sketch, int index, Cell cell, const Cell *row) {
    GridColumn *column = &sketch->grid.columns[index];
    if (!sketch->begun[index])
        column->has_words = cell.kind == CELL_TEXT;
    sketch->begun[index] = true;
    if (!column->has_words && cell.kind == CELL_TEXT)
        return;
    char buffer[CELL_BUFFER_SIZE];
    column->has_fractions = column->has_fractions || cell.kind != CELL_INTEGER;
    const double value =
        column->has_words ? word_position(sketch, cell_format(cell, buffer)) : cell.value;
    if (sketch->grid.axis_count > 1) {
        column->values[sketch->next_point] = value;
        return;
    }
    const bool keyed = row && sketch->key >= 0 && !column->has_words;
    GridSeries *series =
        find_series(sketch, index, keyed ? cell_format(row[sketch->key], buffer) : "");
    *APPEND(sketch->arena, series->samples, series->count) =
        (GridSample){sketch->next_point, value};
}

static int compare_texts(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Each of the words once: "stable, unstable". */
static Cell all_words(Arena *arena, const Cell *const *rows, int count, int column) {
    const char **words = NEW(arena, const char *, count);
    int distinct = 0;
    for (int i = 0; i < count; i++)
        if (rows[i][column].text && text_find(rows[i][column].text, words, distinct) < 0)
            words[distinct++] = rows[i][column].text;
    qsort(words, (size_t)distinct, sizeof *words, compare_texts);
    return cell_text(text_join(arena, words, distinct));
}

static const Cell *picked_row(const Cell *const *rows, int count, int column, Pick pick) {
    const Cell *best = rows[pick == PICK_LAST ? count - 1 : 0];
    for (int i = 1; i < count; i++)
        if ((pick == PICK_MIN && rows[i][column].value < best[column].value) ||
            (pick == PICK_MAX && rows[i][column].value > best[column].value))
            best = rows[i];
    return best;
}

static void add_column(Sketch *sketch, int index, const Table *table, bool has_rows) {
    const int column = sketch->drawn[index];
    const Cell **rows = NEW(table->arena, const Cell *, table->row_count);
    int count = 0;
    for (int i = 0; has_rows && i < table->row_count; i++)
        if (table_row(table, i)[column].kind != CELL_EMPTY &&
            meets_conditions(sketch, table_row(table, i)))
            rows[count++] = table_row(table, i);
    const bool is_text = count > 0 && rows[0][column].kind == CELL_TEXT;
    const Pick pick = figure_choice_pick(sketch->choice, table->columns[column].name, is_text);
    if (count > 1 || pick == PICK_COUNT)
        sketch->picks[index] = pick;
    if (pick == PICK_COUNT) {
        put(sketch, index, cell_integer(count), NULL);
    } else if (count > 0 && pick != PICK_ALL) {
        const Cell *row = picked_row(rows, count, column, pick);
        put(sketch, index, row[column], row);
    } else if (is_text && sketch->grid.axis_count > 1) {
        put(sketch, index, all_words(table->arena, rows, count, column), NULL);
    } else {
        for (int i = 0; i < count; i++)
            put(sketch, index, rows[i][column], rows[i]);
    }
}

static void add_intervals(Sketch *sketch, const Table *rows) {
    for (int i = 0; i < rows->row_count; i++)
        if (meets_conditions(sketch, table_row(rows, i)))
            *APPEND(sketch->arena, sketch->intervals, sketch->interval_count) =
                (GridInterval){sketch->next_point,
                               rows_integer(rows, i, "equilibrium"),
                               {rows_number(rows, i, "from"), rows_number(rows, i, "to")},
                               text_copy(sketch->arena, rows_text(rows, i, "stability"))};
}

void sketch_add(Sketch *sketch, const Record *record, const Table *rows) {
    if (!is_in_slice(sketch->choice, record->point))
        return;
    SweepGrid *grid = &sketch->grid;
    const Gap gap = record->status == POINT_FAILED      ? GAP_FAILED
                    : record->status == POINT_UNDECIDED ? GAP_UNDECIDED
                                                        : GAP_NONE;
    grid->gaps[sketch->next_point] = (unsigned char)gap;
    if (sketch->choice->ranged && record->cell_count > 0)
        add_intervals(sketch, rows);
    for (int i = 0; i < grid->column_count && !sketch->choice->ranged; i++) {
        if (grid->axis_count > 1)
            grid->columns[i].values[sketch->next_point] = NAN;
        if (gap == GAP_NONE || (gap == GAP_UNDECIDED && grid->axis_count == 1))
            add_column(sketch, i, rows, record->cell_count > 0);
    }
    sketch->next_point++;
}

static const char *with_spaces(Arena *arena, const char *name) {
    char *words = text_copy(arena, name);
    for (char *at = words; (at = strchr(at, '_'));)
        *at = ' ';
    return words;
}

static const char *column_label(const Sketch *sketch, int index) {
    static const char *const RULES[] = {
        [PICK_FIRST] = "first ", [PICK_LAST] = "last ", [PICK_MIN] = "least ",
        [PICK_MAX] = "largest ", [PICK_COUNT] = "",     [PICK_ALL] = ""};
    static const char *const SYMBOLS[] = {"omega",    "theta", "sigma", "sigma_from",
                                          "sigma_to", "l1",    "R0",    "S"};
    Arena *arena = sketch->arena;
    const Column column = sketch->header->columns[sketch->drawn[index]];
    if (sketch->picks[index] == PICK_COUNT)
        return "number of rows";
    const char *name =
        column.symbol ? markup_symbol(arena, column.symbol)
        : text_find(column.name, SYMBOLS, LENGTH(SYMBOLS)) >= 0 ? markup_symbol(arena, column.name)
        : text_equal(column.name, "re")                         ? "Re " ITALIC("λ")
        : text_equal(column.name, "im")                         ? "Im " ITALIC("λ")
                                        : markup_text(arena, with_spaces(arena, column.name));
    return text_format(arena, "%s%s", RULES[sketch->picks[index]], name);
}

Figure *sketch_figure(Sketch *sketch, const char *title) {
    SweepGrid *grid = &sketch->grid;
    const Column *columns = sketch->header->columns;
    if (sketch->choice->ranged) {
        grid->columns[0] = (GridColumn){markup_symbol(sketch->arena, sketch->choice->ranged),
                                        .has_fractions = true};
        return figure_sweep_intervals(sketch->arena, title, grid, sketch->intervals,
                                      sketch->interval_count);
    }
    for (int i = 0; i < grid->column_count; i++) {
        const Column column = columns[sketch->drawn[i]];
        const bool is_r0 = text_equal(column.name, "R0");
        grid->columns[i].label = column_label(sketch, i);
        grid->columns[i].has_threshold = !column.symbol && sketch->picks[i] != PICK_COUNT &&
                                         (is_r0 || text_equal(column.name, "re"));
        grid->columns[i].threshold = is_r0 ? 1 : 0;
        grid->columns[i].joins_previous =
            i > 0 && columns_are_extremes(columns[sketch->drawn[i - 1]].name,
                                          columns[sketch->drawn[i]].name);
    }
    return grid->axis_count > 1 ? figure_sweep_map(sketch->arena, title, grid)
                                : figure_sweep_graph(sketch->arena, title, grid, sketch->series,
                                                     sketch->series_count);
}
