#include "plots/sweep_figures.h"

#include "plots/conventions.h"

#include <math.h>
#include <stdlib.h>

/* With more points than these, a curve has no markers, and bars have no gaps. */
enum { MOST_MARKED = 40, MOST_PARTED_BARS = 20 };
static const double WIDEST_BAR = 0.15;

/* Positive listed values that span more than this ratio get a logarithmic scale. */
static const double WIDEST_RATIO = 50;

typedef struct {
    const SweepGrid *grid;
    IntegerSet modes;
    const char **words; /* that tell the series apart */
    int word_count;
    IntegerSet levels; /* the grid's words that the present column has */
} Graph;

static Layer *series_layer(Panel *panel, const Graph *graph, const GridSeries *series, Shape shape,
                           bool listed) {
    Arena *arena = panel->arena;
    Layer *layer;
    if (text_equal(series->key, "stability")) {
        layer = stability_layer(panel, series->word, shape);
    } else if (text_equal(series->key, "mode") && *series->word) {
        layer = mode_usual_layer(panel, graph->modes, (int)strtol(series->word, NULL, 10), shape);
    } else {
        const int rank = text_find(series->word, graph->words, graph->word_count);
        const char *legend = text_equal(series->key, "equilibrium")
                                 ? equilibrium_label(arena, (int)strtol(series->word, NULL, 10))
                                 : markup_text(arena, series->word);
        layer = panel_layer(panel, style_series(shape, rank, graph->word_count),
                            *series->word && graph->word_count > 1 ? legend : NULL);
    }
    layer->unlisted = layer->unlisted || !listed;
    return layer;
}

static bool has_one_sample_a_point(const GridSeries *series) {
    for (int i = 1; i < series->count; i++)
        if (series->samples[i].point == series->samples[i - 1].point)
            return false;
    return true;
}

/* Only samples at neighbouring points are joined, and only where no other could be meant. */
static void draw_series(Panel *panel, const Graph *graph, const GridSeries *series, bool joined) {
    const GridAxis *axis = graph->grid->axes;
    const bool marked = !joined || axis->count <= MOST_MARKED;
    Layer *markers = series_layer(panel, graph, series, SHAPE_MARKER, marked);
    Layer *line = series_layer(panel, graph, series, SHAPE_LINE, !marked);
    for (int i = 0; i < series->count; i++) {
        const GridSample sample = series->samples[i];
        const bool follows = i > 0 && series->samples[i - 1].point == sample.point - 1;
        const bool leads =
            i + 1 < series->count && series->samples[i + 1].point == sample.point + 1;
        const double y = graph->levels.count > 0
                             ? integer_set_rank(graph->levels, (int)sample.value)
                             : sample.value;
        if (!follows)
            layer_break(line);
        if (joined)
            layer_add(line, axis->values[sample.point], y);
        if (marked || !(follows || leads))
            layer_add(markers, axis->values[sample.point], y);
    }
}

/* Half way from a point to the one before. */
static double edge_before(const Panel *panel, const GridAxis *axis, int point) {
    if (point == 0 || point == axis->count)
        return point == 0 ? -INFINITY : INFINITY;
    const double a = axis->values[point - 1], b = axis->values[point];
    return panel->x.logarithmic ? sqrt(a) * sqrt(b) : a / 2 + b / 2;
}

static void shade_gaps(Panel *panel, const SweepGrid *grid) {
    for (int first = 0, end = 0; first < grid->point_count; first = end) {
        const int gap = grid->gaps[first];
        while (end < grid->point_count && grid->gaps[end] == gap)
            end++;
        if (gap < GAP_UNDECIDED)
            continue;
        Layer *layer = gap == GAP_FAILED ? panel_layer(panel, style_area(COLOUR_ABSENT), "failed")
                                         : stability_layer(panel, "undecided", SHAPE_AREA);
        layer_add_box(
            layer,
            (Span){edge_before(panel, grid->axes, first), edge_before(panel, grid->axes, end)},
            (Span){-INFINITY, INFINITY});
    }
}

static Axis sweep_axis(Arena *arena, const GridAxis *axis) {
    const double from = axis->values[0], to = axis->values[axis->count - 1], margin = 0.02;
    const bool logarithmic =
        axis->spacing == SPACING_LOGARITHMIC ||
        (axis->spacing == SPACING_LISTED && from > 0 && to > WIDEST_RATIO * from);
    return (Axis){.label = markup_symbol(arena, axis->name),
                  .logarithmic = logarithmic,
                  .span = logarithmic
                              ? (Span){from / pow(to / from, margin), to * pow(to / from, margin)}
                              : span_padded((Span){from, to}, margin)};
}

static Panel *add_panel(Figure *figure, const SweepGrid *grid, const GridColumn *column) {
    Arena *arena = figure->arena;
    Panel *panel = figure_add_panel(figure, NULL, column->label);
    panel->x = sweep_axis(arena, grid->axes);
    panel->y.whole = !column->has_fractions;
    if (column->has_threshold)
        panel_add_horizontal(panel, column->threshold, DASH_DOTTED);
    if (figure->panel_count == 1 && *grid->caption)
        panel->caption = grid->caption;
    panel->notice = "no values";
    shade_gaps(panel, grid);
    return panel;
}

/* Gives the y axis a level for each word of this column. */
static IntegerSet name_levels(Panel *panel, const SweepGrid *grid, int column,
                              const GridSeries *series, int series_count) {
    IntegerSet levels = {0};
    for (const GridSeries *at = series; at < series + series_count; at++)
        for (int i = 0; at->column == column && i < at->count; i++)
            integer_set_add(panel->arena, &levels, (int)at->samples[i].value);
    const char **names = NEW(panel->arena, const char *, levels.count);
    for (int i = 0; i < levels.count; i++)
        names[i] = markup_text(panel->arena, grid->words[levels.values[i]]);
    panel->y = axis_of_names(panel->y.label, names, levels.count);
    return levels;
}

Figure *figure_sweep_graph(Arena *arena, const char *title, const SweepGrid *grid,
                           const GridSeries *series, int series_count) {
    Graph graph = {.grid = grid};
    bool joined = true;
    for (const GridSeries *at = series; at < series + series_count; at++) {
        joined = joined && has_one_sample_a_point(at);
        if (text_equal(at->key, "mode") && *at->word)
            integer_set_add(arena, &graph.modes, (int)strtol(at->word, NULL, 10));
        if (text_find(at->word, graph.words, graph.word_count) < 0)
            *APPEND(arena, graph.words, graph.word_count) = at->word;
    }
    Figure *figure = figure_new(arena, title, 1);
    figure->shared_x = true;
    Panel *panel = NULL;
    for (int i = 0; i < grid->column_count; i++) {
        const GridColumn *column = &grid->columns[i];
        if (panel && column->joins_previous)
            panel->y.label = text_format(arena, "%s, %s", panel->y.label, column->label);
        else
            panel = add_panel(figure, grid, column);
        graph.levels =
            column->has_words ? name_levels(panel, grid, i, series, series_count) : (IntegerSet){0};
        mode_layers_prepare(panel, graph.modes, SHAPE_MARKER);
        for (const GridSeries *at = series; at < series + series_count; at++)
            if (at->column == i) {
                draw_series(panel, &graph, at, joined && !column->has_words);
                panel->notice = NULL;
            }
    }
    return figure;
}

/* As a share of the axis. A few wide bars that touched would claim the values between them. */
static double bar_width(const Panel *panel, const GridAxis *axis) {
    double width = WIDEST_BAR;
    for (int i = 1; i < axis->count; i++)
        width = fmin(width, axis_share(&panel->x, axis->values[i]) -
                                axis_share(&panel->x, axis->values[i - 1]));
    return axis->count > MOST_PARTED_BARS ? width : 0.7 * width;
}

/* The intervals of one point. Its equilibria stand side by side, so that none hides another. */
static void draw_bar(Panel *panel, double centre, double width, const GridInterval *intervals,
                     int count) {
    IntegerSet equilibria = {0};
    for (int i = 0; i < count; i++)
        integer_set_add(panel->arena, &equilibria, intervals[i].equilibrium);
    const double lane = width / equilibria.count, edge = axis_share(&panel->x, centre) - width / 2;
    for (const GridInterval *at = intervals; at < intervals + count; at++) {
        const double left = edge + lane * integer_set_rank(equilibria, at->equilibrium);
        layer_add_box(stability_layer(panel, at->stability, SHAPE_AREA),
                      (Span){axis_value(&panel->x, left), axis_value(&panel->x, left + lane)},
                      at->span);
    }
}

Figure *figure_sweep_intervals(Arena *arena, const char *title, const SweepGrid *grid,
                               const GridInterval *intervals, int count) {
    Figure *figure = figure_new(arena, title, 1);
    Panel *panel = add_panel(figure, grid, grid->columns);
    if (count == 0)
        return figure;
    const double width = bar_width(panel, grid->axes);
    Span height = span_empty();
    for (int first = 0, end = 0; first < count; first = end) {
        for (; end < count && intervals[end].point == intervals[first].point; end++) {
            span_include(&height, intervals[end].span.from);
            span_include(&height, intervals[end].span.to);
        }
        draw_bar(panel, grid->axes->values[intervals[first].point], width, intervals + first,
                 end - first);
    }
    const double left = axis_share(&panel->x, grid->axes->values[0]) - width / 2;
    const double right =
        axis_share(&panel->x, grid->axes->values[grid->axes->count - 1]) + width / 2;
    if (grid->axes->count > 1)
        panel->x.span = (Span){axis_value(&panel->x, left), axis_value(&panel->x, right)};
    panel->y.span = height;
    panel->notice = NULL;
    return figure;
}
