#include "cli/sweep_choice.h"

#include "models/lexer.h"
#include "models/program.h"

#include <math.h>
#include <string.h>

enum { MOST_PANELS = 12 };

const Option OPTION_COLUMN = {"--column", "NAME",
                              "a column to draw (default: the command's chief one)", true};
const Option OPTION_WHERE = {"--where", "COLUMN=VALUE", "draw only such rows, or such points",
                             true};
const Option OPTION_PICK = {"--pick", "RULE",
                            "of a point's rows, draw the first, last, min or max,\n"
                            "or their count",
                            false};

static bool check_column(Context *context, const Option *option, const Table *table,
                         const char *name) {
    if (table_find_column(table, name) >= 0)
        return true;
    const char **names = NEW(context->arena, const char *, table->column_count);
    for (int i = 0; i < table->column_count; i++)
        names[i] = table->columns[i].name;
    return context_fail(context, STATUS_BAD_INPUT, "%s: there is no column '%s'; there are %s",
                        option->name, name, text_join(context->arena, names, table->column_count));
}

static bool check_columns(const Inspector *inspector, Context *context, const Table *table) {
    const FigureChoice *choice = (const FigureChoice *)inspector;
    for (int i = 0; i < choice->column_count; i++)
        if (!check_column(context, &OPTION_COLUMN, table, choice->columns[i]))
            return false;
    for (int i = 0; i < choice->condition_count; i++)
        if (!check_column(context, &OPTION_WHERE, table, choice->conditions[i].column))
            return false;
    return true;
}

static GridAxis grid_axis(Arena *arena, const SweepPlan *plan, const SweepAxis *axis) {
    const GridAxis grid = {axis->range.name, axis->spacing, NEW(arena, double, axis->count),
                           axis->count};
    for (int i = 0; i < axis->count; i++) {
        Arena *scratch = arena_open(arena);
        Tape *tape = tape_copy(scratch, plan->request.model->tape);
        grid.values[i] = tape_value(tape, sweep_axis_value(axis, tape, i));
        arena_close(scratch);
    }
    return grid;
}

/* The value may be given as the table prints it. */
static bool fix_axis(Context *context, FigureChoice *choice, int k, const Item *formula) {
    const GridAxis *axis = &choice->axes[k];
    double value;
    if (!range_parse_value(context, model_copy(context->arena, choice->plan->request.model),
                           formula->place, formula->text, &(Node){0}, &value))
        return false;
    int nearest = 0;
    for (int i = 1; i < axis->count; i++)
        if (fabs(axis->values[i] - value) < fabs(axis->values[nearest] - value))
            nearest = i;
    choice->fixed_at[k] = nearest;
    return fabs(axis->values[nearest] - value) <= 1e-9 * fabs(value) ||
           context_fail_at(context, formula->place,
                           "the axis has no such value; the nearest is %.10g",
                           axis->values[nearest]);
}

static void add_to_caption(Arena *arena, FigureChoice *choice, const char *markup) {
    choice->caption =
        text_format(arena, "%s%s%s", choice->caption, *choice->caption ? ", " : "", markup);
}

static bool read_condition(Context *context, FigureChoice *choice, const char *text) {
    Arena *arena = context->arena;
    const char *name;
    const Item *value;
    if (!split_assignment(context, OPTION_WHERE.name, text, &name, &value))
        return false;
    int k = choice->plan->axis_count - 1;
    while (k >= 0 && !text_equal(choice->axes[k].name, name))
        k--;
    add_to_caption(arena, choice,
                   text_format(arena, "%s = %s", (k < 0 ? markup_text : markup_symbol)(arena, name),
                               markup_text(arena, value->text)));
    if (k >= 0)
        return fix_axis(context, choice, k, value);
    *APPEND(arena, choice->conditions, choice->condition_count) = (Condition){name, value->text};
    return true;
}

/* An axis with one value is no axis of the figure, unless it is the only one. */
static bool keep_free_axes(Context *context, FigureChoice *choice) {
    const int count = choice->plan->axis_count;
    long panels = choice->column_count > 0 ? choice->column_count : 1;
    for (int k = 0; k < count; k++) {
        GridAxis axis = choice->axes[k];
        const bool is_only = k == count - 1 && choice->axis_count == 0;
        if (choice->fixed_at[k] >= 0) {
            axis.values += choice->fixed_at[k];
            axis.count = 1;
        }
        if (axis.count == 1 && !is_only)
            continue;
        panels *= choice->axis_count >= 2 ? axis.count : 1;
        choice->axes[choice->axis_count++] = axis;
    }
    return panels <= MOST_PANELS ||
           context_fail(context, STATUS_BAD_INPUT,
                        "the figure would have %ld panels, and holds %d; draw fewer columns, or "
                        "one value of an axis with --where NAME=VALUE",
                        panels, MOST_PANELS);
}

static bool read_pick(Context *context, const Request *request, FigureChoice *choice) {
    static const char *const NAMES[PICK_ALL] = {"first", "last", "min", "max", "count"};
    const char *name = request_value(request, &OPTION_PICK);
    const int pick = name ? text_find(name, NAMES, PICK_ALL) : PICK_ALL;
    if (pick < 0)
        return context_fail(context, STATUS_BAD_INPUT, "--pick %s: the rules are %s", name,
                            text_join(context->arena, NAMES, PICK_ALL));
    choice->pick = (Pick)pick;
    return true;
}

/* Along one axis, no single column of `stability` tells what its rows do. */
static bool choose_intervals(Context *context, FigureChoice *choice) {
    const Request *swept = &choice->plan->request;
    const char *range = request_value(swept, &OPTION_VARY);
    if (!range || !text_equal(swept->command->name, "stability") || choice->axis_count > 1 ||
        choice->column_count > 0 || choice->pick != PICK_ALL)
        return true;
    return split_assignment(context, OPTION_VARY.name, range, &choice->ranged, &(const Item *){0});
}

bool figure_choice_read(Context *context, const Request *request, const SweepPlan *plan,
                        FigureChoice *choice) {
    Arena *arena = context->arena;
    *choice = (FigureChoice){.inspector = {check_columns}, .plan = plan, .caption = ""};
    const Option *const options[] = {&OPTION_COLUMN, &OPTION_WHERE, &OPTION_PICK};
    for (int i = 0; i < LENGTH(options) && !request->wants_figure; i++)
        if (request_value(request, options[i]))
            return context_fail(context, STATUS_BAD_INPUT, "%s is for the figure, and needs --plot",
                                options[i]->name);
    if (!request->wants_figure)
        return true;
    choice->axes = NEW(arena, GridAxis, plan->axis_count);
    choice->fixed_at = NEW(arena, int, plan->axis_count);
    for (int k = 0; k < plan->axis_count; k++) {
        choice->axes[k] = grid_axis(arena, plan, &plan->axes[k]);
        choice->fixed_at[k] = -1;
    }
    for (int i = 0; i < request->argument_count; i++) {
        const Argument argument = request->arguments[i];
        if (argument.option == &OPTION_COLUMN)
            *APPEND(arena, choice->columns, choice->column_count) =
                lexer_spelling(arena, argument.value);
        if (argument.option == &OPTION_WHERE && !read_condition(context, choice, argument.value))
            return false;
    }
    /* It is the one command with a row for every equilibrium, and the boundary ones would hide the
     * rest. */
    if (text_equal(plan->request.command->name, "equilibria") && choice->condition_count == 0 &&
        !request_value(&plan->request, &OPTION_EQUILIBRIUM)) {
        *APPEND(arena, choice->conditions, choice->condition_count) =
            (Condition){"kind", "interior"};
        add_to_caption(arena, choice, "interior equilibria");
    }
    return read_pick(context, request, choice) && keep_free_axes(context, choice) &&
           choose_intervals(context, choice);
}

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), tail = strlen(ending);
    return length > tail && text_equal(text + length - tail, ending);
}

bool columns_are_extremes(const char *first, const char *second) {
    if (text_equal(first, "sigma_from"))
        return text_equal(second, "sigma_to");
    return ends_with(first, "_min") && ends_with(second, "_max") &&
           strlen(first) == strlen(second) && strncmp(first, second, strlen(first) - 2) == 0;
}

static int find_among(const SweepTable *table, const char *const *names, int count) {
    for (int i = 0; i < count; i++) {
        const int column = table_find_column(table->header, names[i]);
        if (column >= 0 && !table->header->columns[column].symbol)
            return column;
    }
    return -1;
}

/* A verdict if there is one. Else, a map shows the varied parameter or the stability, and a graph
   the first of the model's quantities. */
static int chief_column(const SweepTable *table, bool is_map) {
    static const char *const CHIEF[] = {"outcome", "verdict", "R0", "re", "value", "sigma_from"};
    static const char *const LABELS[] = {"equilibrium", "curve", "mode", "branch", "t", "x", "age"};
    const Column *columns = table->header->columns;
    const int first = table->journal->plan->axis_count, end = table->status_column;
    int column = find_among(table, CHIEF, LENGTH(CHIEF));
    if (column < 0 && is_map && !columns[first].symbol)
        column = find_among(table, (const char *[]){"stability"}, 1);
    for (int i = first; column < 0 && i < end; i++)
        column = columns[i].symbol ? i : -1;
    for (int i = first; column < 0; i++)
        column = i == end || text_find(columns[i].name, LABELS, LENGTH(LABELS)) < 0 ? i : -1;
    return column;
}

static void choose_columns(Arena *arena, const FigureChoice *choice, const SweepTable *table,
                           int **drawn, int *count) {
    const Column *columns = table->header->columns;
    const bool is_map = choice->axis_count > 1;
    for (int i = choice->plan->axis_count; i + 1 < table->status_column; i++)
        if (!is_map && choice->pick != PICK_COUNT &&
            columns_are_extremes(columns[i].name, columns[i + 1].name)) {
            *APPEND(arena, *drawn, *count) = i;
            *APPEND(arena, *drawn, *count) = i + 1;
            return;
        }
    *APPEND(arena, *drawn, *count) = chief_column(table, is_map);
}

/* Where every point failed there are no columns, and the figure shows just that. */
bool figure_choice_locate(Context *context, const FigureChoice *choice, const SweepTable *table,
                          int **drawn, int *drawn_count, int **tested) {
    Arena *arena = context->arena;
    const bool has_columns = table->status_column > choice->plan->axis_count;
    if (has_columns && !check_columns(&choice->inspector, context, table->header))
        return false;
    *tested = NEW(arena, int, choice->condition_count);
    for (int i = 0; has_columns && i < choice->condition_count; i++)
        (*tested)[i] = table_find_column(table->header, choice->conditions[i].column);
    for (int i = 0; has_columns && i < choice->column_count; i++)
        *APPEND(arena, *drawn, *drawn_count) = table_find_column(table->header, choice->columns[i]);
    if (*drawn_count == 0)
        choose_columns(arena, choice, table, drawn, drawn_count);
    return true;
}

Pick figure_choice_pick(const FigureChoice *choice, const char *column, bool is_text) {
    if (choice->pick != PICK_ALL || is_text)
        return choice->pick;
    if (text_equal(column, "re"))
        return PICK_MAX;
    if (choice->axis_count == 1)
        return PICK_ALL;
    return text_equal(column, "R0") || ends_with(column, "_max") ? PICK_MAX
           : ends_with(column, "_min")                           ? PICK_MIN
                                                                 : PICK_FIRST;
}
