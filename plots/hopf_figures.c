#include "plots/hopf_figures.h"

#include "plots/conventions.h"

#include <math.h>

static const struct {
    const char *legend;
    Marker marker;
    bool hollow;
} DIRECTIONS[] = {
    {"destabilising", MARKER_UP, false},
    {"stabilising", MARKER_DOWN, true},
    {"no direction", MARKER_CIRCLE, true},
};

static int direction_index(const Table *table, int row) {
    const double direction = rows_number(table, row, "direction");
    return direction > 0 ? 0 : direction < 0 ? 1 : 2;
}

/* The legend explains mode and direction apart; this name is for the script's reader. */
static Layer *crossings_layer(Panel *panel, Style style, const Table *table, int row) {
    Layer *layer =
        panel_layer(panel, style,
                    text_format(panel->arena, "mode %d, %s", rows_integer(table, row, "mode"),
                                DIRECTIONS[direction_index(table, row)].legend));
    layer->unlisted = true;
    return layer;
}

static void add_mode_keys(Figure *figure, Panel *panel, IntegerSet modes, Shape shape) {
    for (int i = 0; i < modes.count; i++) {
        const Layer *layer = mode_usual_layer(panel, modes, modes.values[i], shape);
        if (layer->legend && !layer->unlisted)
            figure_add_key(figure, layer->style, layer->legend);
    }
}

/* A graph's zeros have its colour, and the shape of their direction. */
static void draw_zeros(Figure *figure, Panel *panel, const Table *zeros, IntegerSet modes) {
    for (int i = 0; i < LENGTH(DIRECTIONS); i++) {
        const Style key = style_marker(COLOUR_BLACK, DIRECTIONS[i].marker, DIRECTIONS[i].hollow);
        for (int row = 0; row < rows_count(zeros); row++) {
            if (direction_index(zeros, row) != i)
                continue;
            Style style = mode_style(modes, rows_integer(zeros, row, "mode"), SHAPE_MARKER);
            style.marker = key.marker;
            style.hollow = key.hollow;
            style.size = rows_count(zeros) > 60 ? 0.6 : 0.95;
            layer_add(crossings_layer(panel, style, zeros, row),
                      rows_number(zeros, row, rows_model_column(zeros, 0)), 0);
            figure_add_key(figure, key, DIRECTIONS[i].legend);
        }
    }
}

/* Every summit that rises above 0 is shown, and the highest that does not if it is near. The fall
   to minus infinity is cut off. */
static Span height_of_graphs(const RowGroup *graphs, int count) {
    double top = 0, nearest_miss = -INFINITY, lowest = 0;
    for (int i = 0; i < count; i++) {
        const Span values = group_span(graphs[i], "S");
        top = fmax(top, values.to);
        lowest = fmin(lowest, values.from);
        if (values.to < 0)
            nearest_miss = fmax(nearest_miss, values.to);
    }
    double depth = top > 0 ? 0.6 * top : -3 * nearest_miss;
    if (-nearest_miss < 4 * top)
        depth = fmax(depth, -1.3 * nearest_miss);
    depth = fmin(depth, -1.05 * lowest);
    if (!(top + depth > 0))
        return (Span){-1, 1};
    const double room = 0.1 * (top + depth);
    return (Span){-fmax(depth, room), top + room};
}

static Span width_of_graphs(const Table *samples, Span range) {
    Span used = span_empty();
    const char *parameter = rows_model_column(samples, 0);
    for (int row = 0; row < rows_count(samples); row++)
        if (isfinite(rows_number(samples, row, "S")))
            span_include(&used, rows_number(samples, row, parameter));
    if (!span_is_set(used))
        return range;
    used = span_padded(used, 0.03);
    return span_is_set(range) ? (Span){fmax(used.from, range.from), fmin(used.to, range.to)} : used;
}

/* Whether another graph has this one's mode and a different value in the column. */
static bool needs_telling_apart(const RowGroup *graphs, int count, int index, const char *column) {
    const Table *table = graphs[index].table;
    const int row = graphs[index].rows[0];
    for (int i = 0; i < count; i++)
        if (rows_integer(table, graphs[i].rows[0], "mode") == rows_integer(table, row, "mode") &&
            rows_integer(table, graphs[i].rows[0], column) != rows_integer(table, row, column))
            return true;
    return false;
}

static const char *graph_label(Arena *arena, const RowGroup *graphs, int count, int index) {
    const Table *table = graphs[index].table;
    const int row = graphs[index].rows[0];
    const int mode = rows_integer(table, row, "mode");
    const char *below = text_format(arena, "%d", mode < 0 ? 0 : mode);
    if (needs_telling_apart(graphs, count, index, "branch"))
        below = text_format(arena, "%s,%d", below, rows_integer(table, row, "branch"));
    const char *above = markup_number(arena, rows_number(table, row, "winding"), 9);
    const char *label = markup_stacked(arena, ITALIC("S"), below, above);
    if (!needs_telling_apart(graphs, count, index, "equilibrium"))
        return label;
    return text_format(arena, "%s(%s)", label,
                       equilibrium_label(arena, rows_integer(table, row, "equilibrium")));
}

Figure *figure_sfunctions(Arena *arena, const char *title, const Table *samples, const Table *zeros,
                          Span range) {
    enum { MOST_LABELLED = 200 };
    Figure *figure = figure_new(arena, title, 1);
    figure->panel_height = 280;
    Panel *panel = figure_add_panel(figure, rows_model_label(arena, samples ? samples : zeros, 0),
                                    markup_stacked(arena, ITALIC("S"), "n", "k"));
    int count = 0;
    const RowGroup *graphs = rows_group(arena, samples, "curve", &count);
    panel->x.span = width_of_graphs(samples, range);
    panel->y.span = height_of_graphs(graphs, count);
    panel->labels_at_summits = true;
    panel_add_horizontal(panel, 0, DASH_SOLID);
    IntegerSet modes = {0};
    rows_collect(arena, samples, "mode", &modes);
    rows_collect(arena, zeros, "mode", &modes);
    add_mode_keys(figure, panel, modes, SHAPE_LINE);
    for (int i = 0; i < count; i++) {
        if (axis_share(&panel->y, group_span(graphs[i], "S").to) < 0.03) /* a mere sliver */
            continue;
        const int mode = rows_integer(samples, graphs[i].rows[0], "mode");
        Layer *layer = mode_usual_layer(panel, modes, mode, SHAPE_LINE);
        const int first = group_draw(graphs[i], rows_model_column(samples, 0), "S", layer);
        if (panel->curve_label_count < MOST_LABELLED)
            panel_label_curve(panel, layer, first, graph_label(arena, graphs, count, i));
    }
    draw_zeros(figure, panel, zeros, modes);
    if (count == 0)
        panel->notice = "no crossing frequency in this range";
    return figure;
}

/* Here the marker's shape tells the mode, and its filling the direction. */
Figure *figure_hopf_points(Arena *arena, const char *title, const Table *points, Span range) {
    Figure *figure = figure_new(arena, title, 1);
    Panel *panel = figure_add_panel(figure, rows_model_label(arena, points, 0), ITALIC("ω"));
    panel->x.span = range;
    const Span frequencies = rows_span(points, "omega");
    if (rows_count(points) == 0)
        panel->notice = "no Hopf points in this range";
    else
        panel->y.span = span_padded((Span){0, frequencies.to}, 0.08);
    IntegerSet modes = {0};
    rows_collect(arena, points, "mode", &modes);
    add_mode_keys(figure, panel, modes, SHAPE_MARKER);
    for (int i = 0; i < LENGTH(DIRECTIONS); i++)
        for (int row = 0; row < rows_count(points); row++) {
            if (direction_index(points, row) != i)
                continue;
            Style style = mode_style(modes, rows_integer(points, row, "mode"), SHAPE_MARKER);
            style.hollow = DIRECTIONS[i].hollow;
            Style key = style_marker(COLOUR_BLACK, MARKER_CIRCLE, style.hollow);
            key.size = style.size = i < 2 ? 1 : 0.5;
            layer_add(crossings_layer(panel, style, points, row),
                      rows_number(points, row, rows_model_column(points, 0)),
                      rows_number(points, row, "omega"));
            figure_add_key(figure, key, DIRECTIONS[i].legend);
        }
    return figure;
}

static void shade_interval(Panel *panel, Span interval, const char *stability) {
    if (interval.to - interval.from > 1e-9 * (panel->x.span.to - panel->x.span.from))
        layer_add_box(stability_layer(panel, stability, SHAPE_AREA), interval,
                      (Span){-INFINITY, INFINITY});
}

static void draw_intervals(Panel *panel, RowGroup intervals) {
    const Table *table = intervals.table;
    Layer *steps = panel_layer(panel, style_line(COLOUR_BLACK, DASH_SOLID), NULL);
    double reached = panel->x.span.from;
    for (int i = 0; i < intervals.count; i++) {
        const int row = intervals.rows[i];
        const Span interval = {rows_number(table, row, "from"), rows_number(table, row, "to")};
        const double roots = rows_number(table, row, "unstable_roots");
        if (interval.from > reached) {
            shade_interval(panel, (Span){reached, interval.from}, "none");
            layer_break(steps);
        }
        shade_interval(panel, interval, rows_text(table, row, "stability"));
        layer_add(steps, interval.from, roots);
        layer_add(steps, interval.to, roots);
        reached = fmax(reached, interval.to);
    }
    shade_interval(panel, (Span){reached, panel->x.span.to}, "none");
    const double most = fmax(group_span(intervals, "unstable_roots").to, 2);
    panel->y.span = (Span){-0.08 * most, 1.1 * most};
}

Figure *figure_stability(Arena *arena, const char *title, const Table *intervals,
                         const char *parameter, Span range) {
    Figure *figure = figure_new(arena, title, 1);
    int count = 0;
    const RowGroup *equilibria = rows_group(arena, intervals, "equilibrium", &count);
    figure->shared_x = true;
    figure->panel_height = count > 1 ? 90 : 170;
    if (!span_is_set(range))
        range = span_padded(
            (Span){rows_span(intervals, "from").from, rows_span(intervals, "to").to}, 0);
    for (int i = 0; i < count || i == 0; i++) {
        Panel *panel = figure_add_panel(figure, markup_symbol(arena, parameter), "unstable roots");
        panel->x.span = range;
        panel->y.whole = true;
        if (count == 0) {
            panel->notice = "no equilibrium in this range";
            break;
        }
        draw_intervals(panel, equilibria[i]);
        if (count > 1)
            panel->caption = equilibrium_caption(arena, equilibria[i].key);
    }
    return figure;
}
