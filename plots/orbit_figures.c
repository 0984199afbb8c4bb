#include "plots/orbit_figures.h"

#include "plots/conventions.h"
#include "plots/run_figures.h"

#include <math.h>
#include <string.h>

enum { MOST_EVENTS_SHOWN = 30, MOST_GRAPH_PANELS = 4, MOST_MAPS = 8, MOST_ON_LINEAR_AXIS = 100 };

/* One column, less another unless that is NULL. */
typedef struct {
    const char *column, *less;
} Ordinate;

static double ordinate_at(const Table *table, int row, Ordinate y) {
    return rows_number(table, row, y.column) - (y.less ? rows_number(table, row, y.less) : 0);
}

static bool is_stable(const Table *table, int row) {
    return text_equal(rows_text(table, row, "stability"), "stable");
}

static Style pen(Style style, const char *stability) {
    const bool stable = text_equal(stability, "stable");
    style.dash = stable                              ? DASH_SOLID
                 : text_equal(stability, "unstable") ? DASH_DASHED
                                                     : DASH_DOTTED;
    style.size = stable ? 1.5 : 0.7;
    return style;
}

static void draw_curve(Panel *panel, RowGroup curve, IntegerSet modes, Ordinate y) {
    const Table *table = curve.table;
    const Style style = mode_style(modes, rows_integer(table, curve.rows[0], "mode"), SHAPE_LINE);
    Layer *layer = NULL;
    for (int k = 0; k < curve.count; k++) {
        const int row = curve.rows[k];
        const PlotPoint point = {rows_number(table, row, rows_model_column(table, 0)),
                                 ordinate_at(table, row, y)};
        Layer *next = panel_layer(panel, pen(style, rows_text(table, row, "stability")), NULL);
        if (layer && layer != next)
            layer_add(layer, point.x, point.y);
        if (layer != next)
            layer_break(next);
        layer_add(layer = next, point.x, point.y);
    }
}

/* Of many events, those on stretches that are unstable anyway would hide the curves. */
static void draw_events(Panel *panel, const Table *table, Ordinate y) {
    Table *marks = table_new(panel->arena);
    table_add_columns(marks, "x y event");
    int count = 0;
    for (int row = 0; row < table->row_count; row++)
        count += *rows_text(table, row, "event") != '\0';
    for (int row = 0; row < table->row_count; row++) {
        const char *event = rows_text(table, row, "event");
        const int curve = rows_integer(table, row, "curve");
        const bool inside = row > 0 && row + 1 < table->row_count &&
                            rows_integer(table, row - 1, "curve") == curve &&
                            rows_integer(table, row + 1, "curve") == curve;
        if (!*event || text_equal(event, "range-end") ||
            (count > MOST_EVENTS_SHOWN && inside && !is_stable(table, row) &&
             !is_stable(table, row - 1)))
            continue;
        Cell *cells = table_add_row(marks);
        cells[0] = cell_double(rows_number(table, row, rows_model_column(table, 0)), 15);
        cells[1] = cell_double(ordinate_at(table, row, y), 15);
        cells[2] = cell_text(strncmp(event, "max-", 4) == 0 ? "left at a limit" : event);
    }
    events_draw(panel, marks, "x", "y");
}

static void draw_branches(Panel *panel, const Table *table, IntegerSet modes, Ordinate y) {
    int count = 0;
    const RowGroup *curves = rows_group(panel->arena, table, "curve", &count);
    for (int i = 0; i < count; i++)
        draw_curve(panel, curves[i], modes, y);
    draw_events(panel, table, y);
}

static void add_keys(Figure *figure, const Table *table, IntegerSet modes) {
    enum { MOST_MODES_LISTED = 12 };
    const int stride = 1 + (modes.count - 1) / MOST_MODES_LISTED;
    for (int i = 0; i < modes.count && modes.values[modes.count - 1] > 0; i += stride)
        figure_add_key(figure, pen(mode_style(modes, modes.values[i], SHAPE_LINE), "stable"),
                       text_format(figure->arena, ITALIC("n") " = %d", modes.values[i]));
    const char *const words[] = {"stable", "unstable", "undecided"};
    const Style ink = modes.count == 1 && modes.values[0] == 0
                          ? mode_style(modes, 0, SHAPE_LINE)
                          : style_line(COLOUR_BLACK, DASH_SOLID);
    for (int i = 0; i < LENGTH(words); i++) {
        bool occurs = false;
        for (int row = 0; row < table->row_count; row++)
            occurs = occurs || text_equal(rows_text(table, row, "stability"), words[i]);
        if (occurs)
            figure_add_key(figure, pen(ink, words[i]), words[i]);
    }
}

/* From the column VAR_min. */
static const char *variable_label(Arena *arena, const Table *table, int variable) {
    const int column = table_find_column(table, rows_model_column(table, 1 + 2 * variable));
    const char *name = table->columns[column].symbol;
    return markup_symbol(arena, text_slice(arena, name, strlen(name) - strlen("_min")));
}

/* The whole range, unless the branches fill less than half of it. */
static Span occupied_part(const Table *branches, Span range) {
    const Span used = rows_span(branches, rows_model_column(branches, 0));
    if (!span_is_set(used) || used.to - used.from > (range.to - range.from) / 2)
        return range;
    const Span padded = span_padded(used, 0.06);
    return (Span){fmax(padded.from, range.from), fmin(padded.to, range.to)};
}

Figure *figure_orbit_branches(Arena *arena, const char *title, const Table *branches, Span range) {
    Figure *figure = figure_new(arena, title, 1);
    figure->shared_x = true;
    const bool steady = table_find_column(branches, "period") < 0;
    const char *parameter = rows_model_label(arena, branches, 0);
    IntegerSet modes = {0};
    rows_collect(arena, branches, "mode", &modes);
    add_keys(figure, branches, modes);
    for (int i = 0; i < (steady ? 2 : 1) && rows_model_column(branches, 1 + 2 * i); i++) {
        const char *name = variable_label(arena, branches, i);
        const char *low = rows_model_column(branches, 1 + 2 * i);
        const char *high = rows_model_column(branches, 2 + 2 * i);
        Panel *panel = figure_add_panel(
            figure, parameter,
            text_format(arena, steady ? "min %s and max %s" : "max %s − min %s", name, name));
        draw_branches(panel, branches, modes, (Ordinate){high, steady ? NULL : low});
        if (steady)
            draw_branches(panel, branches, modes, (Ordinate){low, NULL});
    }
    if (!steady) {
        Panel *panel = figure_add_panel(figure, parameter, "period");
        const Span periods = rows_span(branches, "period");
        panel->y.logarithmic =
            span_is_set(periods) && periods.to > MOST_ON_LINEAR_AXIS * periods.from;
        draw_branches(panel, branches, modes, (Ordinate){"period", NULL});
    }
    for (int i = 0; i < figure->panel_count; i++)
        figure->panels[i]->x.span = occupied_part(branches, range);
    if (branches->row_count == 0)
        figure->panels[0]->notice =
            steady ? "no patterns in this range" : "no cycles in this range";
    return figure;
}

static const char *solution_caption(Arena *arena, RowGroup solution) {
    return text_format(arena, "curve %d, %s",
                       rows_integer(solution.table, solution.rows[0], "curve"),
                       rows_text(solution.table, solution.rows[0], "stability"));
}

static void add_map(Figure *figure, RowGroup solution) {
    const Table *table = solution.table;
    const char *const names[] = {"t", "x", rows_model_column(table, 0)};
    Table *field = table_new(figure->arena);
    table_add_columns(field, "t x");
    table_add_model_column(field, table->columns[table_find_column(table, names[2])].symbol);
    for (int k = 0; k < solution.count; k++) {
        Cell *cells = table_add_row(field);
        for (int i = 0; i < LENGTH(names); i++)
            cells[i] = cell_double(rows_number(table, solution.rows[k], names[i]), 15);
    }
    const bool aged = false;
    Panel *map =
        figure_run_map(figure->arena, NULL, (RunTables){.field = field, .aged = &aged})->panels[0];
    map->caption = solution_caption(figure->arena, solution);
    *APPEND(figure->arena, figure->panels, figure->panel_count) = map;
}

static void add_graphs(Figure *figure, const RowGroup *solutions, int count, int variable) {
    const Table *table = solutions->table;
    const bool steady = table_find_column(table, "t") < 0;
    Panel *panel = figure_add_panel(figure, steady ? ITALIC("x") : ITALIC("t"),
                                    rows_model_label(figure->arena, table, variable));
    for (int i = 0; i < count; i++)
        group_draw(solutions[i], steady ? "x" : "t", rows_model_column(table, variable),
                   panel_layer(panel, style_series(SHAPE_LINE, i, count),
                               solution_caption(figure->arena, solutions[i])));
}

Figure *figure_orbit_profiles(Arena *arena, const char *title, const Table *profiles) {
    int count = 0, graph_count = 0;
    const RowGroup *solutions = rows_group(arena, profiles, "solution", &count);
    RowGroup *graphs = NEW(arena, RowGroup, count);
    const bool steady = table_find_column(profiles, "t") < 0;
    for (int i = 0; i < count; i++)
        if (steady || rows_integer(profiles, solutions[i].rows[0], "mode") == 0)
            graphs[graph_count++] = solutions[i];
    Figure *figure = figure_new(arena, title, graph_count < count && count > 1 ? 2 : 1);
    figure->shared_x = graph_count == count;
    const int most_panels = graph_count < count ? 2 : MOST_GRAPH_PANELS;
    for (int i = 0; graph_count > 0 && i < most_panels && rows_model_column(profiles, i); i++)
        add_graphs(figure, graphs, graph_count, i);
    for (int i = 0, maps = 0; !steady && i < count; i++)
        if (rows_integer(profiles, solutions[i].rows[0], "mode") > 0 && maps++ < MOST_MAPS)
            add_map(figure, solutions[i]);
    if (count == 0)
        figure_add_panel(figure, steady ? ITALIC("x") : ITALIC("t"),
                         rows_model_label(arena, profiles, 0))
            ->notice = "no solution at this value";
    return figure;
}
